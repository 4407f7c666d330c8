package dev.prefixmill.job.ingest.detect.sniff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Vocabulary;
import dev.prefixmill.job.ingest.detect.column.CatalogColumns;
import dev.prefixmill.job.ingest.detect.column.SampledRows;
import dev.prefixmill.job.ingest.detect.schema.SniffedTable;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.document.XmlRowReader;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the records of a catalogue in XML: a product feed, a sitemap or a plain list of elements.
 */
final class XmlFeeds {
  private static final Pattern ROOT =
      Pattern.compile(
          "(?is)[\\s\\uFEFF]*+(?:(?:<\\?.*?\\?>|<!--.*?-->|<!DOCTYPE[^>\\[]*+(?:\\[.*?]\\s*)?>)\\s*+){0,20}+<(?:[\\w.-]+:)?([\\p{L}_][\\p{L}\\w.-]*+)[\\s/>]");
  private static final Pattern ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");

  /** These start a page or a spreadsheet, which are read as tables. */
  private static final Set<String> TABLE_ROOTS =
      Set.of("html", "head", "meta", "style", "body", "div", "table", "workbook");

  /** These have a title of their own, which is no item's. */
  private static final Set<String> CHANNELS = Set.of("rss", "channel", "feed", "urlset");

  private static final Set<String> RECORDS = Vocabulary.headings("xml record");
  private static final int SAMPLED_RECORDS = 10_000;
  private static final int MAX_TRIED = 8;

  private XmlFeeds() {}

  /** Takes the start of a file, in UTF-8. */
  static boolean isFeed(byte[] head) {
    Matcher root = ROOT.matcher(new String(head, UTF_8));
    return root.lookingAt() && !TABLE_ROOTS.contains(ColumnNames.normalize(root.group(1)));
  }

  /** The encoding that a declaration names, unless it is one that is detected anyway. */
  static @Nullable String declaredEncoding(byte[] head) {
    Matcher named = ENCODING.matcher(new String(head, 0, Math.min(head.length, 200), ISO_8859_1));
    return named.lookingAt()
            && !named.group(1).matches("(?i)utf.*|iso-8859-1|.*ascii")
            && Charset.isSupported(named.group(1))
        ? named.group(1)
        : null;
  }

  /** Of the elements that have titles, it takes one named like a record, or else a repeated one. */
  static SniffedTable table(RowSource file, LogOpener opener, ReadOptions options)
      throws IOException {
    Map<List<String>, Integer> counts;
    try (InputStream in = file.text(opener)) {
      counts = XmlRowReader.survey(in);
    }
    if (counts.keySet().stream().anyMatch(path -> path.get(0).equals("sitemapindex"))) {
      throw new UnreadableLogException(
          "only lists other sitemaps, which are never fetched; download those and name them instead");
    }
    List<List<String>> likeliest =
        counts.keySet().stream()
            .filter(path -> !CHANNELS.contains(last(path)))
            .filter(path -> !CHANNELS.contains(path.get(0)) || RECORDS.contains(last(path)))
            .sorted(
                Comparator.comparing((List<String> path) -> path.size() == 1)
                    .thenComparing(path -> !RECORDS.contains(last(path)))
                    .thenComparing(
                        path -> !RECORDS.contains(last(path)) && counts.getOrDefault(path, 0) == 1)
                    .thenComparing(List::size)
                    .thenComparing(path -> -counts.getOrDefault(path, 0)))
            .limit(MAX_TRIED)
            .toList();
    UnreadableLogException first = null;
    for (List<String> path : likeliest) {
      List<String> fields = fields(file, opener, path);
      try {
        CatalogColumns.map(fields, new SampledRows(List.of()), options, new ArrayList<>());
        return new SniffedTable(file.with(new FormatSpec.XmlRecords(path, fields)), fields);
      } catch (UnreadableLogException noTitles) {
        if (path.get(0).equals("urlset")) {
          throw new UnreadableLogException(
              "is a sitemap without titles, and its pages are never fetched; export the products instead",
              noTitles);
        }
        first = first == null ? noTitles : first;
      }
    }
    throw first != null ? first : new UnreadableLogException("is XML with no items in it");
  }

  private static List<String> fields(RowSource file, LogOpener opener, List<String> path)
      throws IOException {
    try (XmlRowReader rows = new XmlRowReader(file.text(opener), path, List.of())) {
      RawRow row = new RawRow();
      int read = 0;
      while (read < SAMPLED_RECORDS && rows.next(row)) {
        read++;
      }
      return rows.names();
    }
  }

  private static String last(List<String> path) {
    return ColumnNames.normalize(path.get(path.size() - 1));
  }
}
