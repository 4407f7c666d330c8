package dev.prefixmill.job.ingest.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.prefixmill.job.ingest.format.CombinedLogParser;
import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.JsonRecordParser;
import dev.prefixmill.job.ingest.format.LineParser;
import dev.prefixmill.job.ingest.format.LineReader;
import dev.prefixmill.job.ingest.format.LineRowReader;
import dev.prefixmill.job.ingest.format.LogFormat;
import dev.prefixmill.job.ingest.format.PlainLineParser;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.format.SearchPages;
import dev.prefixmill.job.ingest.format.SearchRequestFilter;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.UniqLineParser;
import dev.prefixmill.job.ingest.format.W3cLogParser;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Detects the format of a text from its first lines, and finds where its rows start. */
public final class FormatSniffer {

  private record SampledLine(String text, long offset, long linesAbove) {}

  private static final int SAMPLED_LINES = 200;
  private static final byte[] DELIMITERS = {'\t', ';', ',', '|'};
  private static final Pattern JSON_START =
      Pattern.compile("\\[?\\s*(\\{\\s*)?(\"|$)|\\[\\s*]|\\{}");
  private static final Pattern COUNTED = Pattern.compile(" *[1-9]\\d*([ \t]|$)");
  private static final Pattern TABLE_NAME = Pattern.compile("(?i).*\\.(csv|tsv)(\\.gz)?");
  private static final Pattern NOT_A_QUERY =
      Pattern.compile(
          "^\\W?\\d{4}-\\d\\d-\\d\\d|\\d:\\d\\d:\\d\\d| HTTP/\\d|^\\s*<[a-zA-Z/?!]|^\\{");

  private final RowSource file;
  private final byte[] head;
  private final ReadOptions options;
  private final List<SampledLine> lines;

  private FormatSniffer(RowSource file, byte[] head, List<SampledLine> lines, ReadOptions options) {
    this.file = file;
    this.head = head;
    this.lines = lines;
    this.options = options;
  }

  /**
   * Returns the table in a text, or null if the text is blank.
   *
   * @param head the start of the file's content, in UTF-8
   */
  public static @Nullable SniffedTable sniff(RowSource file, byte[] head, ReadOptions options)
      throws IOException {
    List<SampledLine> lines = sampleLines(head);
    return lines.isEmpty() ? null : new FormatSniffer(file, head, lines, options).findTable();
  }

  /** The first lines that are not blank. An overlong line is kept with an empty text. */
  private static List<SampledLine> sampleLines(byte[] head) throws IOException {
    List<SampledLine> lines = new ArrayList<>();
    LineReader all = linesOf(head);
    for (long at = 0; lines.size() < SAMPLED_LINES && all.next(); at = all.offset()) {
      String text = all.text();
      if (all.isOverlong() || !(text.isBlank() || text.startsWith("```"))) {
        lines.add(new SampledLine(StringUtils.left(text, 8192), at, all.number() - 1));
      }
    }
    return lines;
  }

  private static LineReader linesOf(byte[] head) {
    return new LineReader(new ByteArrayInputStream(head), 0, 0);
  }

  private SniffedTable findTable() throws IOException {
    LogFormat format = options.format();
    if (format == null) {
      return guessFormat();
    }
    return switch (format) {
      case CSV -> table(DELIMITERS, true);
      case TSV -> table(new byte[] {'\t'}, true);
      case JSON -> json();
      case LINES -> plainText(false);
      case UNIQ -> plainText(true);
      case ACCESS -> accessLog(List.of());
      case W3C -> accessLog(w3cFields(true));
      case PARQUET, XLSX ->
          throw new UnreadableLogException(
              "is text, not " + format + "; leave out --format or correct it");
    };
  }

  private SniffedTable guessFormat() throws IOException {
    if (!w3cFields(false).isEmpty()) {
      return accessLog(w3cFields(false));
    }
    if (isJson()) {
      return json();
    }
    if (shareParsedBy(
            new CombinedLogParser(new SearchRequestFilter(List.of(), SearchPages.ALL, null)))
        > 0.5) {
      return accessLog(List.of());
    }
    List<SampledLine> counted =
        lines.stream().filter(l -> COUNTED.matcher(l.text).lookingAt()).toList();
    boolean numbered = counted.size() >= 0.8 * lines.size();
    if (numbered && counted.stream().anyMatch(line -> line.text.startsWith(" "))) {
      return plainText(true);
    }
    SniffedTable found = table(DELIMITERS, TABLE_NAME.matcher(file.file().uri()).matches());
    if (found.headings().stream().anyMatch(h -> !h.isEmpty()) && found.source().start() > 0) {
      return found;
    }
    if (found.headings().size() == 1
        && numbered
        && counted.stream().anyMatch(l -> l.text.contains(" "))) {
      throw new UnreadableLogException(
          "has a number at the start of its lines; give --format uniq if that is a count, or"
              + " --format lines if it is part of the query");
    }
    long unlikeQueries =
        lines.stream().filter(l -> l.text.isEmpty() || NOT_A_QUERY.matcher(l.text).find()).count();
    if (found.headings().size() == 1 && unlikeQueries * 2 > lines.size()) {
      throw new UnreadableLogException(
          lines.get(0).text.isEmpty()
              ? "has lines over 1 MB; save it with one record a line"
              : "is in no known log format; name one with --format (lines, if each line is one"
                  + " query)");
    }
    return found;
  }

  /** Finds a table with one of these delimiters, or else takes each line as a query. */
  private SniffedTable table(byte[] delimiters, boolean surelyTable) throws IOException {
    List<String> texts = lines.stream().map(SampledLine::text).toList();
    boolean startsWithQuote = head[textStart(lines.get(0))] == '"';
    SniffedTable table =
        new CsvSniffer(file, head, startsWithQuote, options)
            .findTable(texts, delimiters, surelyTable);
    return table == null ? plainText(false) : table;
  }

  private SniffedTable plainText(boolean counted) {
    return new SniffedTable(
        file.with(new FormatSpec.PlainText(counted)),
        counted ? UniqLineParser.HEADINGS : PlainLineParser.HEADINGS);
  }

  private SniffedTable accessLog(List<String> fields) {
    String given = options.param();
    List<String> params =
        given == null
            ? SearchRequestFilter.USUAL_PARAMS
            : List.of(given.strip().split(" *, *", -1));
    // An access log is ASCII, so --encoding describes the escaped bytes in its URLs.
    boolean ascii = !file.charset().startsWith("UTF-16") && !file.charset().startsWith("UTF-32");
    List<String> names =
        params.stream().map(param -> param.substring(param.indexOf('?') + 1)).distinct().toList();
    SearchPages pages = Objects.requireNonNullElse(SearchPages.namedIn(params), SearchPages.ALL);
    FormatSpec spec = new FormatSpec.AccessLog(fields, names, pages, options.encoding());
    return new SniffedTable(
        new RowSource(file.file(), file.gzipped(), ascii ? "UTF-8" : file.charset(), spec, 0, 0),
        SearchRequestFilter.HEADINGS);
  }

  private List<String> w3cFields(boolean required) {
    for (SampledLine line : lines) {
      if (line.text.startsWith(W3cLogParser.FIELDS) && (required || line.text.contains("cs-"))) {
        return W3cLogParser.fields(line.text);
      }
    }
    if (required) {
      throw new UnreadableLogException(
          "has no #Fields line, as a W3C log must; leave out --format");
    }
    return List.of();
  }

  /** The share of the first lines that are in a parser's format. */
  private double shareParsedBy(LineParser parser) throws IOException {
    LineRowReader rows = new LineRowReader(linesOf(head), parser);
    RawRow row = new RawRow();
    int seen = 0;
    int good = 0;
    while (seen < 20 && rows.next(row)) {
      boolean counts = !row.isBlank() && row.skipReason() != SkipReason.LONG_LINE;
      seen += counts ? 1 : 0;
      good += counts && row.skipReason() != SkipReason.MALFORMED ? 1 : 0;
    }
    return seen == 0 ? 0 : (double) good / seen;
  }

  /** The first line that is not a comment. */
  private SampledLine firstOfJson() {
    return lines.stream()
        .filter(line -> !line.text.startsWith("//") && !line.text.startsWith("#"))
        .findFirst()
        .orElse(lines.get(0));
  }

  /** The offset of a line's first character, past any byte-order mark or indent. */
  private int textStart(SampledLine line) {
    int at = (int) line.offset;
    at += head[at] == (byte) 0xEF ? 3 : 0;
    while (at < head.length - 1 && (head[at] == ' ' || head[at] == '\t')) {
      at++;
    }
    return Math.min(at, head.length - 1);
  }

  private boolean isJson() throws IOException {
    int at = textStart(firstOfJson());
    String start = new String(head, at, Math.min(100, head.length - at), UTF_8);
    return ((head[at] == '{' || head[at] == '[') && JSON_START.matcher(start).lookingAt())
        || shareParsedBy(JsonRecordParser.ofFields(List.of())) > 0.5;
  }

  private SniffedTable json() throws IOException {
    SampledLine first = firstOfJson();
    int at = textStart(first);
    String text = first.text.strip();
    boolean opensOnly =
        head[at] == '{'
            && !text.isEmpty()
            && !text.endsWith("}")
            && !text.endsWith("},")
            && lines.size() > 1
            && shareParsedBy(JsonRecordParser.ofFields(List.of())) < 0.5;
    boolean runTogether =
        text.contains("}{\"") && shareParsedBy(JsonRecordParser.ofFields(List.of())) == 0;
    return new SniffedTable(
        head[at] == '[' || opensOnly || runTogether
            ? file.startingAt(new FormatSpec.JsonDocument(List.of()), at, first.linesAbove)
            : file.with(new FormatSpec.JsonLines(List.of())),
        List.of());
  }
}
