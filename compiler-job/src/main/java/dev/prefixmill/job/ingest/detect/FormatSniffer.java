package dev.prefixmill.job.ingest.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.format.CombinedLogParser;
import dev.prefixmill.job.ingest.format.CsvRowReader;
import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.JsonRecordParser;
import dev.prefixmill.job.ingest.format.LineParser;
import dev.prefixmill.job.ingest.format.LineReader;
import dev.prefixmill.job.ingest.format.LineRowReader;
import dev.prefixmill.job.ingest.format.LogFormat;
import dev.prefixmill.job.ingest.format.PlainLineParser;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.format.SearchRequestFilter;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.UniqLineParser;
import dev.prefixmill.job.ingest.format.W3cLogParser;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells a text's format from its first lines, and finds where its rows start. */
public final class FormatSniffer {
  /** A source and the names of its columns. Those of JSON are not known yet. */
  public record SniffedTable(RowSource source, List<String> headings) {}

  private record SampledLine(String text, long offset, long linesAbove) {}

  private record CsvCandidate(byte delimiter, TableHeader header, SniffedTable found) {}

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
  private final List<SampledLine> lines = new ArrayList<>();

  /** The head is the start of the file's content in UTF-8. */
  public FormatSniffer(RowSource file, byte[] head, ReadOptions options) throws IOException {
    this.file = file;
    this.head = head;
    this.options = options;
    LineReader all = open();
    for (long at = 0; lines.size() < SAMPLED_LINES && all.next(); at = all.offset()) {
      String text = all.text();
      if (!text.isBlank() && !text.startsWith("```")) {
        lines.add(
            new SampledLine(
                text.substring(0, Math.min(text.length(), 8192)), at, all.number() - 1));
      } else if (all.isOverlong()) {
        lines.add(new SampledLine("", at, all.number() - 1));
      }
    }
  }

  private LineReader open() {
    return new LineReader(new ByteArrayInputStream(head), 0, 0);
  }

  /** Null for a text with nothing in it. */
  public @Nullable SniffedTable find() throws IOException {
    if (lines.isEmpty()) {
      return null;
    }
    LogFormat format = options.format();
    if (format == null) {
      return guess();
    }
    return switch (format) {
      case CSV -> table(DELIMITERS, true);
      case TSV -> table(new byte[] {'\t'}, true);
      case JSON -> json();
      case LINES -> plain(false);
      case UNIQ -> plain(true);
      case ACCESS -> access(List.of());
      case W3C -> access(w3cFields(true));
      case PARQUET, XLSX ->
          throw new UnreadableLogException(
              "is text, not " + format + "; leave out --format or correct it");
    };
  }

  private SniffedTable guess() throws IOException {
    if (!w3cFields(false).isEmpty()) {
      return access(w3cFields(false));
    }
    if (isJson()) {
      return json();
    }
    if (share(new CombinedLogParser(new SearchRequestFilter(List.of(), null))) > 0.5) {
      return access(List.of());
    }
    List<SampledLine> counted =
        lines.stream().filter(l -> COUNTED.matcher(l.text).lookingAt()).toList();
    boolean numbered = counted.size() >= 0.8 * lines.size();
    if (numbered && counted.stream().anyMatch(line -> line.text.startsWith(" "))) {
      return plain(true);
    }
    SniffedTable found = table(DELIMITERS, TABLE_NAME.matcher(file.file().uri()).matches());
    if (found.headings.stream().anyMatch(h -> !h.isEmpty()) && found.source.start() > 0) {
      return found;
    }
    if (found.headings.size() == 1
        && numbered
        && counted.stream().anyMatch(l -> l.text.contains(" "))) {
      throw new UnreadableLogException(
          "has a number at the start of its lines; give --format uniq if that is a count, or"
              + " --format lines if it is part of the query");
    }
    long odd =
        lines.stream().filter(l -> l.text.isEmpty() || NOT_A_QUERY.matcher(l.text).find()).count();
    if (found.headings.size() == 1 && odd * 2 > lines.size()) {
      throw new UnreadableLogException(
          lines.get(0).text.isEmpty()
              ? "has lines over 1 MB; save it with one record a line"
              : "is in no known log format; name one with --format (lines, if each line is one"
                  + " query)");
    }
    return found;
  }

  private SniffedTable plain(boolean counted) {
    return new SniffedTable(
        file.with(new FormatSpec.PlainText(counted)),
        counted ? UniqLineParser.HEADINGS : PlainLineParser.HEADINGS);
  }

  private SniffedTable access(List<String> fields) {
    String given = options.param();
    List<String> params =
        given == null
            ? SearchRequestFilter.USUAL_PARAMS
            : List.of(given.strip().split(" *, *", -1));
    // The encoding is that of the escapes in URLs, and the log itself is ASCII.
    boolean ascii = !file.charset().startsWith("UTF-16") && !file.charset().startsWith("UTF-32");
    FormatSpec syntax = new FormatSpec.AccessLog(fields, params, options.encoding());
    return new SniffedTable(
        new RowSource(file.file(), file.gzipped(), ascii ? "UTF-8" : file.charset(), syntax, 0, 0),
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
  private double share(LineParser parser) throws IOException {
    LineRowReader rows = new LineRowReader(open(), parser);
    RawRow row = new RawRow();
    int seen = 0;
    int good = 0;
    while (seen < 20 && rows.next(row)) {
      boolean counts = !row.isBlank() && row.skipped() != SkipReason.LONG_LINE;
      seen += counts ? 1 : 0;
      good += counts && row.skipped() != SkipReason.MALFORMED ? 1 : 0;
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
        || share(new JsonRecordParser(List.of())) > 0.5;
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
            && share(new JsonRecordParser(List.of())) < 0.5;
    boolean runTogether = text.contains("}{\"") && share(new JsonRecordParser(List.of())) == 0;
    return new SniffedTable(
        head[at] == '[' || opensOnly || runTogether
            ? file.startingAt(new FormatSpec.JsonDocument(List.of()), at, first.linesAbove)
            : file.with(new FormatSpec.JsonLines(List.of())),
        List.of());
  }

  /** A table with one of these delimiters; failing that, a single column. */
  private SniffedTable table(byte[] delimiters, boolean surelyTable) throws IOException {
    String first = lines.get(0).text.strip().replace("\"", "");
    // Excel's hint: sep=;
    boolean hinted = first.length() == 5 && first.startsWith("sep=") && first.charAt(4) < 0x7F;
    CsvCandidate named = null;
    CsvCandidate unnamed = null;
    for (byte delimiter : hinted ? new byte[] {(byte) first.charAt(4)} : delimiters) {
      if (lines.stream().noneMatch(line -> line.text.indexOf(delimiter) >= 0)) {
        continue;
      }
      DelimiterTrial sample = new DelimiterTrial(delimiter);
      named = better(named, sample.table(TableHeader.named(sample.rows, options)));
      unnamed = better(unnamed, sample.table(TableHeader.unnamed(sample.rows)));
    }
    if (named != null) {
      return named.found;
    }
    DelimiterTrial column = new DelimiterTrial(CsvRowReader.NO_DELIMITER);
    TableHeader single = TableHeader.single(column.rows, options, surelyTable);
    // "Paris, France" under the heading "query" is one query; below a title it is two columns.
    boolean title =
        single != null
            && single.rowsAbove() < column.rows.size()
            && column.rows.get(single.rowsAbove()).isBlank();
    if (unnamed != null && (single == null || title || unnamed.delimiter == '\t')) {
      return unnamed.found;
    }
    CsvCandidate table =
        column.table(
            single == null && surelyTable ? new TableHeader(0, List.of("query"), 0) : single);
    return table == null ? plain(false) : table.found;
  }

  private static @Nullable CsvCandidate better(
      @Nullable CsvCandidate best, @Nullable CsvCandidate other) {
    return best == null || (other != null && other.header.score() > best.header.score())
        ? other
        : best;
  }

  /** The first rows, as one delimiter cuts them. */
  private final class DelimiterTrial {
    private final byte delimiter;
    private final List<RawRow> rows = new ArrayList<>();
    private final List<SampledLine> starts = new ArrayList<>(List.of(new SampledLine("", 0, 0)));
    private final boolean quoting;

    DelimiterTrial(byte delimiter) throws IOException {
      this.delimiter = delimiter;
      LineReader text = open();
      CsvRowReader cut = new CsvRowReader(text, delimiter, true, 0);
      RawRow row = new RawRow();
      boolean quotedStart = false;
      while (rows.size() < TableHeader.MAX_ROWS_ABOVE + 20 && cut.next(row)) {
        quotedStart |= rows.isEmpty() && head[textStart(lines.get(0))] == '"';
        rows.add(row.copy());
        starts.add(new SampledLine("", text.offset(), text.number()));
      }
      while (delimiter == '\t' && cut.next(row)) {
        row.clear(); // the whole head is evidence of how quotes are meant
      }
      quoting = delimiter != '\t' || quotedStart || !cut.quotesLookLiteral();
    }

    @Nullable CsvCandidate table(@Nullable TableHeader header) {
      if (header == null) {
        return null;
      }
      SampledLine start = starts.get(header.rowsAbove());
      FormatSpec syntax = new FormatSpec.Csv(delimiter, quoting, header.headings().size());
      RowSource source = file.startingAt(syntax, start.offset, start.linesAbove);
      return new CsvCandidate(delimiter, header, new SniffedTable(source, header.headings()));
    }
  }
}
