package dev.prefixmill.job.ingest.format;

/** A format in which every line stands alone. */
public interface LineParser {
  /** Fills a cleared row from a line of UTF-8. A row left blank is passed over without a count. */
  void parse(byte[] bytes, int from, int to, RawRow row);
}
