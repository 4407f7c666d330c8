package dev.prefixmill.job.ingest.format.access;

import dev.prefixmill.job.ingest.format.text.LineParser;
import java.io.Serializable;

/** How an access log writes a request. */
public sealed interface RequestLayout extends Serializable
    permits CombinedLog, JsonAccessLog, LoadBalancerLog, W3cLog {
  String describe();

  LineParser parser(SearchRequestFilter requests);
}
