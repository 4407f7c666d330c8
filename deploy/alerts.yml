# Prometheus alert rules. They expect the servers to be scraped as job="prefixmill".
groups:
  - name: prefixmill
    rules:
      - alert: PrefixmillDown
        expr: up{job="prefixmill"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: The server does not answer scrapes.

      - alert: PrefixmillNotReady
        expr: prefixmill_ready == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The server has nothing to answer from. /readyz says why.

      - alert: PrefixmillErrors
        expr: >
          sum by (instance) (rate(prefixmill_requests_total{status=~"5.."}[5m]))
          / sum by (instance) (rate(prefixmill_requests_total[5m])) > 0.01
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: More than 1% of requests fail.

      - alert: PrefixmillRulesStale
        expr: prefixmill_layer_stale{layer="rules"} == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The latest blocks may not be applied. /v1/status names the file and the cause.

      - alert: PrefixmillReloadFailed
        expr: prefixmill_layer_stale{layer!="rules"} == 1 or increase(prefixmill_failed_reloads_total[15m]) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: A version was refused, or a cache holds its pointer. /v1/status names the file and the cause.

      - alert: PrefixmillBaseOld
        expr: prefixmill_layer_age_seconds{layer="base"} > 36 * 3600
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The base is over 36 hours old. Did compile fail, or hold its result back?

      - alert: PrefixmillOverlayOld
        expr: prefixmill_layer_age_seconds{layer="overlay"} > 20 * 60
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: No trends have been published for 20 minutes.

      - alert: PrefixmillStoreUnreachable
        expr: prefixmill_mirror_ok == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A layer cannot be fetched from the store's host. /v1/status says why.

      - alert: PrefixmillReplicasDisagree
        expr: count by (job, site, layer) (count by (job, site, layer, version) (prefixmill_layer_version{layer!="overlay"})) > 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Replicas serve different versions of a layer.

      # Only a router has prefixmill_keys_covered. Its lookups wait for the network, so it gets longer.
      - alert: PrefixmillSlow
        expr: >
          histogram_quantile(0.99,
            sum by (instance, le) (rate(prefixmill_request_duration_seconds_bucket[5m]))) > 0.01
          unless on (instance) prefixmill_keys_covered
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The slowest 1% of lookups take over 10 ms. Does the index still fit in memory?

      - alert: PrefixmillRouterSlow
        expr: >
          histogram_quantile(0.99,
            sum by (instance, le) (rate(prefixmill_request_duration_seconds_bucket[5m]))) > 0.1
          and on (instance) prefixmill_keys_covered
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The slowest 1% of routed lookups take over 100 ms. Check the parts and the network.

      - alert: PrefixmillPartDown
        expr: prefixmill_part_up == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A router cannot use a part. Its /v1/status says why.

      - alert: PrefixmillEmptyAnswers
        expr: >
          sum by (job) (rate(prefixmill_empty_answers_total[30m]))
          / sum by (job) (rate(prefixmill_requests_total{route=~"suggest|opensearch", status=~"200|304"}[30m])) > 0.5
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: Most lookups find nothing. Check the latest base and the blocks.

      - alert: PrefixmillPartialAnswers
        expr: rate(prefixmill_partial_answers_total[2m]) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Answers lack some shards. The router's /v1/status says which part is missing.

      - alert: PrefixmillConnectionsFull
        expr: increase(prefixmill_evicted_connections_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: The server reached its connection limit and closed quiet connections.

      # This one needs the node exporter's textfile collector to read the store's folder metrics.
      - alert: PrefixmillJobFailed
        expr: prefixmill_job_success == 0 or prefixmill_job_published{command="compile"} == 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: The last run of a job failed, or its base was held back.
