package dev.prefixmill.job.ingest.format.text;

import dev.prefixmill.job.ingest.format.RawRow;

/** Parses a format that has one record on each line. */
public interface LineParser {
  /**
   * Fills a cleared row from a line of UTF-8. A row that is left blank is ignored, and not counted
   * as skipped.
   */
  void parse(byte[] bytes, int from, int to, RawRow row);
}
