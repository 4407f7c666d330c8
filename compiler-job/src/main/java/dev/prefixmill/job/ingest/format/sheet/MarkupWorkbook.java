package dev.prefixmill.job.ingest.format.sheet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RawRow.CellKind;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/**
 * The tables of an HTML page or of Excel's XML of 2003, which many programs export under the name
 * .xls.
 */
public final class MarkupWorkbook implements Workbook {
  private static final int MAX_BYTES = 32 << 20;
  private static final int MAX_TAGS = 2_000_000;
  private static final int MAX_TABLES = 200;
  private static final Pattern START = Pattern.compile("(?is)\\A[\\s\\uFEFF]*+<[a-z!?]");
  private static final Pattern TABLE = Pattern.compile("(?i)<(ss:)?table[\\s>]");

  private final List<Element> tables;

  private MarkupWorkbook(List<Element> tables) {
    this.tables = tables;
  }

  /** Whether the start of a text, in UTF-8, is markup with a table. */
  public static boolean isMarkup(byte[] head) {
    return START.matcher(new String(head, 0, Math.min(head.length, 1000), UTF_8)).find()
        && TABLE.matcher(new String(head, ISO_8859_1)).find();
  }

  /** Reads UTF-8. No entity or link is ever fetched. */
  public static MarkupWorkbook read(InputStream in) throws IOException {
    byte[] file = in.readNBytes(MAX_BYTES + 1);
    String text = new String(file, UTF_8);
    if (file.length > MAX_BYTES || StringUtils.countMatches(text, '<') > MAX_TAGS) {
      throw new UnreadableLogException(
          "is past the limits for an HTML or XML table (32 MB, 2 million tags); save it as CSV");
    }
    boolean excel =
        text.contains("urn:schemas-microsoft-com:office:spreadsheet")
            && text.contains("Worksheet ");
    Document document = excel ? Jsoup.parse(text, Parser.xmlParser()) : Jsoup.parse(text);
    return new MarkupWorkbook(
        document.stream().filter(element -> is(element, "table")).limit(MAX_TABLES).toList());
  }

  @Override
  public List<String> sheetNames() {
    return IntStream.rangeClosed(1, tables.size()).mapToObj(number -> "table " + number).toList();
  }

  @Override
  public RowReader rows(int sheet, long rowsAbove) {
    Iterator<Element> rows =
        tables.get(sheet).children().stream()
            .flatMap(
                child ->
                    is(child, "thead", "tbody", "tfoot")
                        ? child.children().stream()
                        : Stream.of(child))
            .filter(row -> is(row, "tr", "row"))
            .toList()
            .iterator();
    return new RowReader() {
      /** For each column, how many more rows a cell above spans, and its text. */
      private final Map<Integer, Map.Entry<Integer, String>> spanning = new HashMap<>();

      private long number;

      @Override
      public boolean next(RawRow row) {
        do {
          if (!rows.hasNext()) {
            return false;
          }
          fill(row, rows.next(), spanning);
        } while (++number <= rowsAbove);
        return true;
      }

      @Override
      public String location() {
        return "row " + number;
      }

      @Override
      public long offset() {
        return number;
      }
    };
  }

  private static void fill(
      RawRow row, Element source, Map<Integer, Map.Entry<Integer, String>> spanning) {
    row.clear();
    Set<Integer> taken = new HashSet<>(spanning.keySet());
    spanning.forEach((column, span) -> row.set(column, span.getValue(), CellKind.TEXT));
    spanning.replaceAll((column, span) -> Map.entry(span.getKey() - 1, span.getValue()));
    spanning.values().removeIf(span -> span.getKey() == 0);
    int column = 0;
    for (Element cell : source.children()) {
      column = Math.max(column, number(cell, "ss:Index") - 1);
      while (taken.contains(column)) {
        column++;
      }
      if (is(cell, "td", "th", "cell") && column < RawRow.MAX_CELLS) {
        Element data = cell.firstElementChild();

        String text = data != null && is(data, "data") ? data.text() : cell.text();
        row.set(
            column,
            text,
            data != null && data.attr("ss:Type").equals("Number")
                ? CellKind.NUMBER
                : CellKind.TEXT);
        if (number(cell, "rowspan") > 1 && spanning.size() < 100) {
          spanning.put(column, Map.entry(number(cell, "rowspan") - 1, text));
        }
        column += Math.max(1, number(cell, "colspan")) + number(cell, "ss:MergeAcross");
      }
    }
  }

  private static int number(Element cell, String attribute) {
    String value = cell.attr(attribute);
    return !value.isEmpty() && value.matches("\\d{1,4}") ? Integer.parseInt(value) : 0;
  }

  private static boolean is(Element element, String... names) {
    String name = element.normalName();
    return Arrays.asList(names).contains(name.substring(name.indexOf(':') + 1));
  }

  @Override
  public void close() {}
}
