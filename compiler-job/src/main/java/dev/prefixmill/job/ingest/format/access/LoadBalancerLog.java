package dev.prefixmill.job.ingest.format.access;

import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.access.SearchRequestFilter.LoggedRequest;
import dev.prefixmill.job.ingest.format.text.LineParser;
import org.apache.commons.lang3.StringUtils;

/**
 * The access logs of AWS's application and classic load balancers.
 *
 * <pre>
 * [type] time name client:port target:port 3*seconds status target-status 2*bytes "request" "agent" ...
 * </pre>
 */
public record LoadBalancerLog() implements RequestLayout {
  private static final int FIELDS_FROM_TIME = 11;

  @Override
  public String describe() {
    return "AWS load balancer log";
  }

  @Override
  public LineParser parser(SearchRequestFilter requests) {
    return (bytes, from, to, row) -> parse(Encodings.raw(bytes, from, to), requests, row);
  }

  private static void parse(String line, SearchRequestFilter requests, RawRow row) {
    int request = line.indexOf(" \"") + 1;
    int requestEnd = request == 0 ? -1 : line.indexOf("\" \"", request);
    int agentEnd = requestEnd < 0 ? -1 : CombinedLog.closingQuote(line, requestEnd + 2);
    String[] fields = line.substring(0, Math.max(0, request - 1)).split(" ", FIELDS_FROM_TIME + 2);
    int time = fields.length - FIELDS_FROM_TIME;
    if (agentEnd < 0
        || requestEnd == request
        || time < 0
        || time > 1
        || !fields[time].endsWith("Z")
        || fields[time + 2].indexOf(':') < 0) {
      row.skip(SkipReason.MALFORMED);
      return;
    }
    String client = fields[time + 2];
    requests.fill(
        LoggedRequest.of(
            line.substring(request + 1, requestEnd),
            "",
            fields[time + 7],
            line.substring(requestEnd + 3, agentEnd),
            fields[time],
            StringUtils.strip(client.substring(0, client.lastIndexOf(':')), "[]"),
            ""),
        false,
        row);
  }
}
