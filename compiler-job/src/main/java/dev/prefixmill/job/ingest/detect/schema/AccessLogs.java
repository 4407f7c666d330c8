package dev.prefixmill.job.ingest.detect.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.column.SampledRows;
import dev.prefixmill.job.ingest.detect.column.TimeColumns;
import dev.prefixmill.job.ingest.format.access.JsonAccessLog;
import dev.prefixmill.job.ingest.format.access.RequestLayout;
import dev.prefixmill.job.ingest.format.access.SearchPages;
import dev.prefixmill.job.ingest.format.access.SearchRequestFilter;
import dev.prefixmill.job.ingest.format.document.JsonCollection;
import dev.prefixmill.job.ingest.format.document.NestedFields;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.value.TimeParser;
import java.net.URL;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sets up the reading of an access log, and finds the parts of a request among the fields of a JSON
 * one.
 */
public final class AccessLogs {
  private static final Pattern URL = Pattern.compile("(?s)(?:[A-Z]{3,7} )?(?:https?://|/).*");
  private static final Pattern SEARCH =
      Pattern.compile(
          "(?s)(?:.*[?&])?(?:" + String.join("|", SearchRequestFilter.USUAL_PARAMS) + ")=.*");
  private static final Pattern ADDRESS = Pattern.compile("[\\p{XDigit}.:\\[\\]]{3,}");

  private final List<String> names;
  private final SampledRows sample;

  private AccessLogs(List<String> names, SampledRows sample) {
    this.names = names;
    this.sample = sample;
  }

  public static SniffedTable table(RowSource file, RequestLayout layout, ReadOptions options) {
    String given = options.param();
    List<String> params =
        given == null
            ? SearchRequestFilter.USUAL_PARAMS
            : List.of(given.strip().split(" *, *", -1));
    List<String> names =
        params.stream().map(param -> param.substring(param.indexOf('?') + 1)).distinct().toList();
    SearchPages pages = Objects.requireNonNullElse(SearchPages.namedIn(params), SearchPages.ALL);
    FormatSpec spec = new FormatSpec.AccessLog(layout, names, pages, options.encoding());
    List<String> headings = new ArrayList<>(SearchRequestFilter.HEADINGS);
    if (layout instanceof JsonAccessLog json) {
      headings.set(1, json.time().isEmpty() ? "" : headings.get(1));
      headings.set(2, (json.address() + json.forwardedFor()).isEmpty() ? "" : headings.get(2));
      headings.add(json.results().isEmpty() ? "" : "results");
      return new SniffedTable(file.with(spec), headings);
    }
    // An access log is ASCII, so --encoding describes the escaped bytes in its URLs.
    boolean ascii = !file.charset().startsWith("UTF-16") && !file.charset().startsWith("UTF-32");
    return new SniffedTable(
        RowSource.ofText(
                file.file(), file.gzipped(), ascii ? UTF_8 : Charset.forName(file.charset()))
            .with(spec),
        headings);
  }

  /** Returns null unless the records have a URL, and either a status or a search in that URL. */
  static @Nullable JsonAccessLog findFields(
      List<String> names,
      SampledRows sample,
      @Nullable JsonCollection records,
      ReadOptions options) {
    return new AccessLogs(names, sample).fields(records, options);
  }

  private @Nullable JsonAccessLog fields(@Nullable JsonCollection records, ReadOptions options) {
    // A referrer repeats the search on every page that the results lead to.
    String url =
        IntStream.range(0, names.size())
            .filter(
                column ->
                    !name(column).matches(".*(refer|location$|origin).*")
                        || name(column).endsWith("pagelocation"))
            .filter(column -> sample.mostlyMatch(column, URL))
            .boxed()
            .max(
                Comparator.<Integer>comparingLong(
                        column -> rowsWith(column, cell -> SEARCH.matcher(cell).matches()))
                    .thenComparingLong(column -> rowsWith(column, cell -> cell.contains("?")))
                    .thenComparing(column -> name(column).matches(".*(request|requesturi|url)")))
            .map(names::get)
            .orElse("");
    String parameters =
        find(
            "csuriquery",
            ".*(querystring|urlquery|requestquery|queryparams)",
            "args",
            "query",
            "qs");
    String status =
        find(
            "edgeresponsestatus",
            "scstatus",
            "status",
            "(http|response|httprequest|httpresponse|elb|res)?status(code)?",
            "(response|answer)?code");
    boolean searches =
        options.param() != null
            || Stream.of(url, parameters)
                .anyMatch(
                    name ->
                        rowsWith(
                                names.indexOf(name),
                                cell -> cell.contains("=") && SEARCH.matcher(cell).matches())
                            > 0);
    if (!searches && (url.isEmpty() || status.isEmpty())) {
      return null;
    }
    if (url.isEmpty() && parameters.isEmpty()) {
      return null;
    }
    String time =
        find(
            this::holdsTimes,
            "edgestarttimestamp",
            "timeiso8601",
            "timestamp(ms)?",
            "ts",
            "time",
            "timelocal",
            "msec",
            ".*(timestamp|time|date|createdat).*");
    String timeOfDay = find(column -> TimeColumns.isTimeOfDay(sample, column), "time");
    boolean apart = name(names.indexOf(time)).equals("date") && !timeOfDay.isEmpty();
    return new JsonAccessLog(
        url,
        parameters,
        find(".*method", "verb"),
        status,
        find(".*useragent(original)?", "(http)?agent", "ua"),
        apart ? time : "",
        apart ? timeOfDay : time,
        find(
            column -> sample.mostlyMatch(column, ADDRESS),
            ".*clientip",
            "cip",
            ".*remote(addr|address|ip|host)",
            "(client|source)(addr|address|host|ip)?",
            "ip(address)?"),
        find(".*forwardedfor", "xff"),
        find("(query)?nbhits"),
        records);
  }

  private boolean holdsTimes(int column) {
    return sample.values(column).stream().anyMatch(TimeParser.usual()::accepts);
  }

  private long rowsWith(int column, Predicate<String> test) {
    return sample.rows().stream().filter(row -> test.test(row.cell(column))).count();
  }

  private String find(String... patterns) {
    return find(column -> true, patterns);
  }

  /**
   * The field that matches the earliest pattern, by its whole name or else by its last part. It is
   * empty if none does.
   */
  private String find(IntPredicate suits, String... patterns) {
    for (boolean whole : new boolean[] {true, false}) {
      for (String pattern : patterns) {
        for (int column = 0; column < names.size(); column++) {
          String name = names.get(column);
          if (ColumnNames.normalize(whole ? name : NestedFields.lastPart(name)).matches(pattern)
              && suits.test(column)) {
            return name;
          }
        }
      }
    }
    return "";
  }

  private String name(int column) {
    return column < 0 ? "" : ColumnNames.normalize(names.get(column));
  }
}
