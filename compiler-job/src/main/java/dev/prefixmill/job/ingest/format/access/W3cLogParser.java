package dev.prefixmill.job.ingest.format.access;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.access.SearchRequestFilter.LoggedRequest;
import dev.prefixmill.job.ingest.format.text.LineParser;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.util.List;
import java.util.Locale;

/** Parses a W3C extended log, which CloudFront separates with tabs and IIS with spaces. */
public final class W3cLogParser implements LineParser {
  public static final String FIELDS = "#Fields:";

  private final SearchRequestFilter requests;
  private final List<String> fields;
  private final boolean cloudFront;
  private final FieldIndexes index;

  /** Where each value stands in a line, or -1 if the log lacks it. */
  private record FieldIndexes(
      int date,
      int time,
      int method,
      int path,
      int parameters,
      int status,
      int agent,
      int address,
      int forwarded) {}

  private W3cLogParser(
      List<String> fields, FieldIndexes index, boolean cloudFront, SearchRequestFilter requests) {
    this.fields = fields;
    this.index = index;
    this.cloudFront = cloudFront;
    this.requests = requests;
  }

  static W3cLogParser ofFields(List<String> fields, SearchRequestFilter requests) {
    FieldIndexes index =
        new FieldIndexes(
            fields.indexOf("date"),
            fields.indexOf("time"),
            fields.indexOf("cs-method"),
            fields.indexOf("cs-uri-stem"),
            fields.indexOf("cs-uri-query"),
            fields.indexOf("sc-status"),
            fields.indexOf("cs(user-agent)"),
            fields.indexOf("c-ip"),
            Math.max(fields.indexOf("x-forwarded-for"), fields.indexOf("cs(x-forwarded-for)")));
    if (index.parameters < 0 || index.path < 0 || index.status < 0) {
      throw new UnreadableLogException(
          "lacks cs-uri-stem, cs-uri-query or sc-status in its #Fields line; have the server log"
              + " all three");
    }
    return new W3cLogParser(fields, index, fields.contains("x-edge-location"), requests);
  }

  /** The names in a #Fields line. */
  public static List<String> fields(String directive) {
    String names = directive.substring(FIELDS.length()).strip().toLowerCase(Locale.ROOT);
    return List.of(names.split("\\s+", -1));
  }

  @Override
  public void parse(byte[] bytes, int from, int to, RawRow row) {
    String line = SearchRequestFilter.raw(bytes, from, to).stripTrailing();
    if (line.startsWith("#")) {
      if (line.startsWith(FIELDS) && !fields(line).equals(fields)) {
        throw new UnreadableLogException(
            "changes its columns at a second #Fields line; split it into two files there");
      }
      return;
    }
    String[] values = line.indexOf('\t') >= 0 ? line.split("\t", -1) : line.split(" ", -1);
    if (values.length != fields.size()) {
      row.skip(SkipReason.WRONG_WIDTH, "");
      return;
    }
    if (values[index.status].length() > 3) {
      row.skip(SkipReason.MALFORMED, "");
      return;
    }
    String date = valueAt(values, index.date, "");
    requests.fill(
        new LoggedRequest(
            valueAt(values, index.method, "GET"),
            values[index.path],
            values[index.parameters],
            values[index.status],
            valueAt(values, index.agent, ""),
            index.date < 0 ? "" : date + "T" + valueAt(values, index.time, "00:00:00") + "Z",
            valueAt(values, index.address, ""),
            valueAt(values, index.forwarded, "")),
        cloudFront,
        row);
  }

  private static String valueAt(String[] values, int index, String otherwise) {
    return index < 0 ? otherwise : values[index];
  }
}
