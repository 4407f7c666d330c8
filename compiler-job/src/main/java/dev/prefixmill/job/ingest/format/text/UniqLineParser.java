package dev.prefixmill.job.ingest.format.text;

import static dev.prefixmill.text.WordTokenizer.isDigit;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;

/** Parses a line of {@code uniq -c} output: a count, a space and a query. */
public final class UniqLineParser implements LineParser {
  @Override
  public void parse(byte[] bytes, int from, int to, RawRow row) {
    int i = from;
    while (i < to && isDigit(bytes[i])) {
      i++;
    }
    if (i == from || (i < to && bytes[i] != ' ' && bytes[i] != '\t')) {
      row.skip(SkipReason.MALFORMED);
      return;
    }
    row.add(bytes, from, i, RawRow.CellKind.TEXT);
    row.add(bytes, i, to, RawRow.CellKind.TEXT);
  }
}
