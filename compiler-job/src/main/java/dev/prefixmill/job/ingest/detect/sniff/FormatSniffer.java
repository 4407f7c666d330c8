package dev.prefixmill.job.ingest.detect.sniff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.schema.AccessLogs;
import dev.prefixmill.job.ingest.detect.schema.SniffedTable;
import dev.prefixmill.job.ingest.format.LogFormat;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.access.CombinedLog;
import dev.prefixmill.job.ingest.format.access.LoadBalancerLog;
import dev.prefixmill.job.ingest.format.access.RequestLayout;
import dev.prefixmill.job.ingest.format.access.SearchPages;
import dev.prefixmill.job.ingest.format.access.SearchRequestFilter;
import dev.prefixmill.job.ingest.format.access.W3cLog;
import dev.prefixmill.job.ingest.format.document.JsonCollection;
import dev.prefixmill.job.ingest.format.document.JsonRecordParser;
import dev.prefixmill.job.ingest.format.engine.SlowLogParser;
import dev.prefixmill.job.ingest.format.engine.SolrLogParser;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.format.text.LineParser;
import dev.prefixmill.job.ingest.format.text.LineReader;
import dev.prefixmill.job.ingest.format.text.LineRowReader;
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
  private static final int CHECKED_LINES = 1000;
  private static final byte[] DELIMITERS = {'\t', ';', ',', '|'};
  private static final Pattern JSON_START =
      Pattern.compile("\\[?\\s*(\\{\\s*)?(\"|$)|\\[\\s*]|\\{}");
  private static final Pattern COUNTED = Pattern.compile(" *[1-9]\\d*([ \t]|$)");
  private static final Pattern TABLE_NAME = Pattern.compile("(?i).*\\.(csv|tsv)(\\.gz)?");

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
    List<SampledLine> lines = sampleLines(head, SAMPLED_LINES);
    return lines.isEmpty() ? null : new FormatSniffer(file, head, lines, options).findTable();
  }

  /** The first lines that are not blank. An overlong line is kept with an empty text. */
  private static List<SampledLine> sampleLines(byte[] head, int most) throws IOException {
    List<SampledLine> lines = new ArrayList<>();
    LineReader all = linesOf(head);
    for (long at = 0; lines.size() < most && all.next(); at = all.offset()) {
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
    if (options.catalog()) {
      return isJson() ? json() : table(DELIMITERS, TABLE_NAME.matcher(file.file().uri()).matches());
    }
    if (format == null) {
      return guessFormat();
    }
    return switch (format) {
      case CSV -> table(DELIMITERS, true);
      case TSV -> table(new byte[] {'\t'}, true);
      case JSON -> json();
      case LINES -> plainText(false);
      case UNIQ -> plainText(true);
      case ACCESS ->
          isJson()
              ? json()
              : accessLog(Objects.requireNonNullElse(textLayout(), new CombinedLog()));
      case W3C -> accessLog(new W3cLog(w3cFields(true)));
      case SOLR -> engineLog(new FormatSpec.SolrLog());
      case SLOWLOG -> engineLog(new FormatSpec.SlowLog());
      case PARQUET, XLSX ->
          throw new UnreadableLogException(
              "is text, not " + format + "; leave out --format or correct it");
    };
  }

  private SniffedTable guessFormat() throws IOException {
    if (!w3cFields(false).isEmpty()) {
      return accessLog(new W3cLog(w3cFields(false)));
    }
    if (has(SlowLogParser.SIGN, "took_millis") || has(SlowLogParser.SIGN, "slowlog")) {
      return engineLog(new FormatSpec.SlowLog());
    }
    if (isJson()) {
      return json();
    }
    RequestLayout layout = textLayout();
    if (layout != null) {
      return accessLog(layout);
    }
    if (has(SolrLogParser.SIGN, "QTime=") || has(SolrLogParser.SIGN, " o.a.s.")) {
      return engineLog(new FormatSpec.SolrLog());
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
    List<String> texts = sampleLines(head, CHECKED_LINES).stream().map(SampledLine::text).toList();
    // The comma before a logger's milliseconds makes its lines look like a table.
    if (found.headings().size() == 1 || LinesCheck.isLoggerOutput(texts)) {
      LinesCheck.check(texts);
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
        counted ? List.of("count", "query") : List.of("query"));
  }

  private SniffedTable accessLog(RequestLayout layout) {
    return AccessLogs.table(file, layout, options);
  }

  private @Nullable RequestLayout textLayout() throws IOException {
    for (RequestLayout layout : List.of(new CombinedLog(), new LoadBalancerLog())) {
      if (shareParsedBy(layout.parser(new SearchRequestFilter(List.of(), SearchPages.ALL, null)))
          > 0.5) {
        return layout;
      }
    }
    return null;
  }

  private SniffedTable engineLog(FormatSpec spec) {
    return new SniffedTable(file.with(spec), SolrLogParser.HEADINGS);
  }

  /**
   * Whether any line of the head with a word in it has a sign. An engine's requests may lie far
   * down among its other lines.
   */
  private boolean has(Pattern sign, String word) {
    String text = new String(head, ISO_8859_1);
    return text.contains(word)
        && text.lines()
            .filter(line -> line.contains(word))
            .limit(SAMPLED_LINES)
            .anyMatch(line -> sign.matcher(StringUtils.left(line, 8192)).find());
  }

  private List<String> w3cFields(boolean required) {
    for (SampledLine line : lines) {
      if (line.text.startsWith(W3cLog.FIELDS) && (required || line.text.contains("cs-"))) {
        return W3cLog.fieldsIn(line.text);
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

  private double shareOfJsonLines() throws IOException {
    return shareParsedBy(JsonRecordParser.ofFields(List.of()));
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
        || shareOfJsonLines() > 0.5;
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
            && shareOfJsonLines() < 0.5;
    boolean runTogether = text.contains("}{\"") && shareOfJsonLines() == 0;
    return new SniffedTable(
        head[at] == '[' || opensOnly || runTogether
            ? file.startingAt(
                new FormatSpec.JsonDocument(List.of(), JsonCollection.TOP), at, first.linesAbove)
            : file.with(new FormatSpec.JsonLines(List.of())),
        List.of());
  }
}
