package dev.prefixmill.job.ingest.format;

import dev.prefixmill.job.ingest.format.SearchRequestFilter.LoggedRequest;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.util.List;
import java.util.Locale;

/** A line of a W3C extended log: CloudFront's, with tabs, or IIS's, with spaces. */
public final class W3cLogParser implements LineParser {
  public static final String FIELDS = "#Fields:";

  private final SearchRequestFilter requests;
  private final List<String> fields;
  private final boolean cloudFront;
  private final int date;
  private final int time;
  private final int method;
  private final int path;
  private final int parameters;
  private final int status;
  private final int agent;
  private final int address;
  private final int forwarded;

  W3cLogParser(List<String> fields, SearchRequestFilter requests) {
    this.requests = requests;
    this.fields = fields;
    cloudFront = fields.contains("x-edge-location");
    date = fields.indexOf("date");
    time = fields.indexOf("time");
    method = fields.indexOf("cs-method");
    path = fields.indexOf("cs-uri-stem");
    parameters = fields.indexOf("cs-uri-query");
    status = fields.indexOf("sc-status");
    agent = fields.indexOf("cs(user-agent)");
    address = fields.indexOf("c-ip");
    forwarded = Math.max(fields.indexOf("x-forwarded-for"), fields.indexOf("cs(x-forwarded-for)"));
    if (parameters < 0 || path < 0 || status < 0) {
      throw new UnreadableLogException(
          "lacks cs-uri-stem, cs-uri-query or sc-status in its #Fields line; have the server log"
              + " all three");
    }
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
    if (values[status].length() > 3) {
      row.skip(SkipReason.MALFORMED, "");
      return;
    }
    requests.fill(
        new LoggedRequest(
            method < 0 ? "GET" : values[method],
            values[path],
            values[parameters],
            values[status],
            agent < 0 ? "" : values[agent],
            date < 0 ? "" : values[date] + "T" + (time < 0 ? "00:00:00" : values[time]) + "Z",
            address < 0 ? "" : values[address],
            forwarded < 0 ? "" : values[forwarded]),
        cloudFront,
        row);
  }
}
