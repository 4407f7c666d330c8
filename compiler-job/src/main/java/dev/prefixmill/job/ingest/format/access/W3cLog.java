package dev.prefixmill.job.ingest.format.access;

import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.access.SearchRequestFilter.LoggedRequest;
import dev.prefixmill.job.ingest.format.text.LineParser;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A W3C extended log, which CloudFront separates with tabs and IIS with spaces.
 *
 * @param fields the names in its #Fields line
 */
public record W3cLog(List<String> fields) implements RequestLayout {
  public static final String FIELDS = "#Fields:";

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

  @Override
  public String describe() {
    return "W3C access log";
  }

  @Override
  public LineParser parser(SearchRequestFilter requests) {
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
    boolean cloudFront = fields.contains("x-edge-location");
    return (bytes, from, to, row) -> {
      LoggedRequest request = parse(Encodings.raw(bytes, from, to).stripTrailing(), index, row);
      if (request != null) {
        requests.fill(request, cloudFront, row);
      }
    };
  }

  /** The names in a #Fields line. */
  public static List<String> fieldsIn(String directive) {
    String names = directive.substring(FIELDS.length()).strip().toLowerCase(Locale.ROOT);
    return List.of(names.split("\\s+", -1));
  }

  /** Returns null for a directive, and for a line that it marks as skipped. */
  private @Nullable LoggedRequest parse(String line, FieldIndexes index, RawRow row) {
    if (line.startsWith("#")) {
      if (line.startsWith(FIELDS) && !fieldsIn(line).equals(fields)) {
        throw new UnreadableLogException(
            "changes its columns at a second #Fields line; split it into two files there");
      }
      return null;
    }
    String[] values = line.indexOf('\t') >= 0 ? line.split("\t", -1) : line.split(" ", -1);
    if (values.length != fields.size()) {
      row.skip(SkipReason.WRONG_WIDTH);
      return null;
    }
    if (values[index.status].length() > 3) {
      row.skip(SkipReason.MALFORMED);
      return null;
    }
    String date = valueAt(values, index.date, "");
    return new LoggedRequest(
        valueAt(values, index.method, "GET"),
        values[index.path],
        values[index.parameters],
        values[index.status],
        valueAt(values, index.agent, ""),
        index.date < 0 ? "" : date + "T" + valueAt(values, index.time, "00:00:00") + "Z",
        valueAt(values, index.address, ""),
        valueAt(values, index.forwarded, ""));
  }

  private static String valueAt(String[] values, int index, String otherwise) {
    return index < 0 ? otherwise : values[index];
  }
}
