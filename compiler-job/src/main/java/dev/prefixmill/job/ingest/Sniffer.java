package dev.prefixmill.job.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.row.AccessLine;
import dev.prefixmill.job.ingest.row.CountedLine;
import dev.prefixmill.job.ingest.row.DelimitedRows;
import dev.prefixmill.job.ingest.row.JsonFields;
import dev.prefixmill.job.ingest.row.LineParser;
import dev.prefixmill.job.ingest.row.LineRows;
import dev.prefixmill.job.ingest.row.Lines;
import dev.prefixmill.job.ingest.row.PlainLine;
import dev.prefixmill.job.ingest.row.Requests;
import dev.prefixmill.job.ingest.row.Row;
import dev.prefixmill.job.ingest.row.Skip;
import dev.prefixmill.job.ingest.row.UnreadableLog;
import dev.prefixmill.job.ingest.row.W3cLine;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells a text's format from its first lines, and finds where its rows start. */
final class Sniffer {
  /** A source and the names of its columns. Those of JSON are not known yet. */
  record Found(Source source, List<String> headings) {}

  private record Line(String text, long offset, long linesAbove) {}

  private record Table(byte delimiter, Header header, Found found) {}

  private static final int SAMPLED_LINES = 200;
  private static final byte[] DELIMITERS = {'\t', ';', ',', '|'};
  private static final Pattern JSON_START =
      Pattern.compile("\\[?\\s*(\\{\\s*)?(\"|$)|\\[\\s*]|\\{}");
  private static final Pattern COUNTED = Pattern.compile(" *[1-9]\\d*([ \t]|$)");
  private static final Pattern TABLE_NAME = Pattern.compile("(?i).*\\.(csv|tsv)(\\.gz)?");
  private static final Pattern NOT_A_QUERY =
      Pattern.compile(
          "^\\W?\\d{4}-\\d\\d-\\d\\d|\\d:\\d\\d:\\d\\d| HTTP/\\d|^\\s*<[a-zA-Z/?!]|^\\{");

  private final Source file;
  private final byte[] head;
  private final ReadOptions options;
  private final List<Line> lines = new ArrayList<>();

  /** The head is the start of the file's content in UTF-8. */
  Sniffer(Source file, byte[] head, ReadOptions options) throws IOException {
    this.file = file;
    this.head = head;
    this.options = options;
    Lines all = open();
    for (long at = 0; lines.size() < SAMPLED_LINES && all.next(); at = all.offset()) {
      String text = all.text();
      if (!text.isBlank() && !text.startsWith("```")) {
        lines.add(new Line(text.substring(0, Math.min(text.length(), 8192)), at, all.number() - 1));
      } else if (all.isOverlong()) {
        lines.add(new Line("", at, all.number() - 1));
      }
    }
  }

  private Lines open() {
    return new Lines(new ByteArrayInputStream(head), 0, 0);
  }

  /** Null for a text with nothing in it. */
  @Nullable Found find() throws IOException {
    if (lines.isEmpty()) {
      return null;
    }
    Format format = options.format();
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
          throw new UnreadableLog("is text, not " + format + "; leave out --format or correct it");
    };
  }

  private Found guess() throws IOException {
    if (!w3cFields(false).isEmpty()) {
      return access(w3cFields(false));
    }
    if (isJson()) {
      return json();
    }
    if (share(new AccessLine(new Requests(List.of(), null))) > 0.5) {
      return access(List.of());
    }
    List<Line> counted = lines.stream().filter(l -> COUNTED.matcher(l.text).lookingAt()).toList();
    boolean numbered = counted.size() >= 0.8 * lines.size();
    if (numbered && counted.stream().anyMatch(line -> line.text.startsWith(" "))) {
      return plain(true);
    }
    Found found = table(DELIMITERS, TABLE_NAME.matcher(file.file().uri()).matches());
    if (found.headings.stream().anyMatch(h -> !h.isEmpty()) && found.source.start() > 0) {
      return found;
    }
    if (found.headings.size() == 1
        && numbered
        && counted.stream().anyMatch(l -> l.text.contains(" "))) {
      throw new UnreadableLog(
          "has a number at the start of its lines; give --format uniq if that is a count, or"
              + " --format lines if it is part of the query");
    }
    long odd =
        lines.stream().filter(l -> l.text.isEmpty() || NOT_A_QUERY.matcher(l.text).find()).count();
    if (found.headings.size() == 1 && odd * 2 > lines.size()) {
      throw new UnreadableLog(
          lines.get(0).text.isEmpty()
              ? "has lines over 1 MB; save it with one record a line"
              : "is in no known log format; name one with --format (lines, if each line is one"
                  + " query)");
    }
    return found;
  }

  private Found plain(boolean counted) {
    return new Found(
        file.with(new Syntax.Plain(counted)), counted ? CountedLine.HEADINGS : PlainLine.HEADINGS);
  }

  private Found access(List<String> fields) {
    String given = options.param();
    List<String> params =
        given == null ? Requests.USUAL_PARAMS : List.of(given.strip().split(" *, *", -1));
    // The encoding is that of the escapes in URLs, and the log itself is ASCII.
    boolean ascii = !file.charset().startsWith("UTF-16") && !file.charset().startsWith("UTF-32");
    Syntax syntax = new Syntax.Access(fields, params, options.encoding());
    return new Found(
        new Source(file.file(), file.gzipped(), ascii ? "UTF-8" : file.charset(), syntax, 0, 0),
        Requests.HEADINGS);
  }

  private List<String> w3cFields(boolean required) {
    for (Line line : lines) {
      if (line.text.startsWith(W3cLine.FIELDS) && (required || line.text.contains("cs-"))) {
        return W3cLine.fields(line.text);
      }
    }
    if (required) {
      throw new UnreadableLog("has no #Fields line, as a W3C log must; leave out --format");
    }
    return List.of();
  }

  /** The share of the first lines that are in a parser's format. */
  private double share(LineParser parser) throws IOException {
    LineRows rows = new LineRows(open(), parser);
    Row row = new Row();
    int seen = 0;
    int good = 0;
    while (seen < 20 && rows.next(row)) {
      boolean counts = !row.isBlank() && row.skipped() != Skip.LONG_LINE;
      seen += counts ? 1 : 0;
      good += counts && row.skipped() != Skip.MALFORMED ? 1 : 0;
    }
    return seen == 0 ? 0 : (double) good / seen;
  }

  /** The first line that is not a comment. */
  private Line firstOfJson() {
    return lines.stream()
        .filter(line -> !line.text.startsWith("//") && !line.text.startsWith("#"))
        .findFirst()
        .orElse(lines.get(0));
  }

  /** The offset of a line's first character, past any byte-order mark or indent. */
  private int textStart(Line line) {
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
        || share(new JsonFields(List.of())) > 0.5;
  }

  private Found json() throws IOException {
    Line first = firstOfJson();
    int at = textStart(first);
    String text = first.text.strip();
    boolean opensOnly =
        head[at] == '{'
            && !text.isEmpty()
            && !text.endsWith("}")
            && !text.endsWith("},")
            && lines.size() > 1
            && share(new JsonFields(List.of())) < 0.5;
    boolean runTogether = text.contains("}{\"") && share(new JsonFields(List.of())) == 0;
    return new Found(
        head[at] == '[' || opensOnly || runTogether
            ? file.startingAt(new Syntax.JsonDocument(List.of()), at, first.linesAbove)
            : file.with(new Syntax.JsonLines(List.of())),
        List.of());
  }

  /** A table with one of these delimiters; failing that, a single column. */
  private Found table(byte[] delimiters, boolean surelyTable) throws IOException {
    String first = lines.get(0).text.strip().replace("\"", "");
    // Excel's hint: sep=;
    boolean hinted = first.length() == 5 && first.startsWith("sep=") && first.charAt(4) < 0x7F;
    Table named = null;
    Table unnamed = null;
    for (byte delimiter : hinted ? new byte[] {(byte) first.charAt(4)} : delimiters) {
      if (lines.stream().noneMatch(line -> line.text.indexOf(delimiter) >= 0)) {
        continue;
      }
      Sample sample = new Sample(delimiter);
      named = better(named, sample.table(Header.named(sample.rows, options)));
      unnamed = better(unnamed, sample.table(Header.unnamed(sample.rows)));
    }
    if (named != null) {
      return named.found;
    }
    Sample column = new Sample(DelimitedRows.NO_DELIMITER);
    Header single = Header.single(column.rows, options, surelyTable);
    // "Paris, France" under the heading "query" is one query; below a title it is two columns.
    boolean title =
        single != null
            && single.rowsAbove() < column.rows.size()
            && column.rows.get(single.rowsAbove()).isBlank();
    if (unnamed != null && (single == null || title || unnamed.delimiter == '\t')) {
      return unnamed.found;
    }
    Table table =
        column.table(single == null && surelyTable ? new Header(0, List.of("query"), 0) : single);
    return table == null ? plain(false) : table.found;
  }

  private static @Nullable Table better(@Nullable Table best, @Nullable Table other) {
    return best == null || (other != null && other.header.score() > best.header.score())
        ? other
        : best;
  }

  /** The first rows, as one delimiter cuts them. */
  private final class Sample {
    private final byte delimiter;
    private final List<Row> rows = new ArrayList<>();
    private final List<Line> starts = new ArrayList<>(List.of(new Line("", 0, 0)));
    private final boolean quoting;

    Sample(byte delimiter) throws IOException {
      this.delimiter = delimiter;
      Lines text = open();
      DelimitedRows cut = new DelimitedRows(text, delimiter, true, 0);
      Row row = new Row();
      boolean quotedStart = false;
      while (rows.size() < Header.MAX_ROWS_ABOVE + 20 && cut.next(row)) {
        quotedStart |= rows.isEmpty() && head[textStart(lines.get(0))] == '"';
        rows.add(row.copy());
        starts.add(new Line("", text.offset(), text.number()));
      }
      while (delimiter == '\t' && cut.next(row)) {
        row.clear(); // the whole head is evidence of how quotes are meant
      }
      quoting = delimiter != '\t' || quotedStart || !cut.quotesLookLiteral();
    }

    @Nullable Table table(@Nullable Header header) {
      if (header == null) {
        return null;
      }
      Line start = starts.get(header.rowsAbove());
      Syntax syntax = new Syntax.Delimited(delimiter, quoting, header.headings().size());
      Source source = file.startingAt(syntax, start.offset, start.linesAbove);
      return new Table(delimiter, header, new Found(source, header.headings()));
    }
  }
}
