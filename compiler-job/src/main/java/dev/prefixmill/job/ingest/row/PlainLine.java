package dev.prefixmill.job.ingest.row;

import java.util.List;

/** A line that is a query and nothing else. */
public final class PlainLine implements LineParser {
  public static final List<String> HEADINGS = List.of("query");

  @Override
  public void parse(byte[] bytes, int from, int to, Row row) {
    row.add(bytes, from, to, Row.Kind.TEXT);
  }
}
