package dev.prefixmill.job.ingest.format.text;

import dev.prefixmill.job.ingest.format.RawRow;
import java.util.List;

/** Takes a whole line as the query. */
public final class PlainLineParser implements LineParser {
  public static final List<String> HEADINGS = List.of("query");

  @Override
  public void parse(byte[] bytes, int from, int to, RawRow row) {
    row.add(bytes, from, to, RawRow.CellKind.TEXT);
  }
}
