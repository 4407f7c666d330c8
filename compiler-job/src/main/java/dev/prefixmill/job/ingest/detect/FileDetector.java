package dev.prefixmill.job.ingest.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.format.XlsxWorkbook;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds out what one file is from its content: packing, encoding, format and columns. */
public final class FileDetector {
  /**
   * What a file turned out to be.
   *
   * @param layouts none for an empty file or Parquet; for a workbook, one for each sheet to read
   * @param failure why the file cannot be read, as a value, so that a run always reports the first
   */
  public record DetectedFile(
      LogFile file,
      List<LogSchema> layouts,
      boolean parquet,
      List<String> warnings,
      @Nullable String failure)
      implements Serializable {}

  private static final int HEAD_BYTES = 1 << 18;
  private static final int MAX_HEAD_BYTES = 1 << 23;
  private static final Map<String, int[]> UNSUPPORTED =
      Map.of(
          "bzip2", new int[] {'B', 'Z', 'h', '9', '1'},
          "xz", new int[] {0xFD, '7', 'z', 'X', 'Z'},
          "Zstandard", new int[] {0x28, 0xB5, 0x2F, 0xFD},
          "7-Zip", new int[] {'7', 'z', 0xBC, 0xAF},
          "old or encrypted Excel", new int[] {0xD0, 0xCF, 0x11, 0xE0},
          "PDF", new int[] {'%', 'P', 'D', 'F', '-'});

  private final LogFile file;
  private final ReadOptions options;
  private final List<String> warnings = new ArrayList<>();
  private LogOpener opener;
  private boolean parquet;

  private FileDetector(LogFile file, ReadOptions options, LogOpener opener) {
    this.file = file;
    this.options = options;
    this.opener = opener;
  }

  public static DetectedFile detect(LogFile file, ReadOptions options, LogOpener opener) {
    FileDetector detector = new FileDetector(file, options, opener);
    try {
      List<LogSchema> layouts = detector.layouts();
      List<String> warnings =
          detector.warnings.stream().map(w -> SafeText.name(file) + " " + w + ".").toList();
      return new DetectedFile(file, layouts, detector.parquet, warnings, null);
    } catch (IOException | UncheckedIOException | UnreadableLogException e) {
      return new DetectedFile(
          file, List.of(), false, List.of(), SafeText.failure(file, e).getMessage());
    }
  }

  private List<LogSchema> layouts() throws IOException {
    byte[] raw;
    try (InputStream in = opener.open(file, 0)) {
      raw = in.readNBytes(HEAD_BYTES);
    }
    if (raw.length < HEAD_BYTES) {
      // A small file is fetched once, however often detection goes through it.
      opener = (same, offset) -> new ByteArrayInputStream(raw, (int) offset, raw.length);
    }
    parquet = Encodings.startsWith(raw, 0, 'P', 'A', 'R', '1') && raw.length > 4 && raw[4] == 0x15;
    parquet |= file.uri().endsWith(".parquet") && Encodings.startsWith(raw, 0, 'P', 'A', 'R');
    if (parquet) {
      return List.of();
    }
    boolean gzipped = Encodings.startsWith(raw, 0, 0x1F, 0x8B);
    RowSource source =
        new RowSource(file, gzipped, UTF_8.name(), new FormatSpec.PlainText(false), 0, 0);
    byte[] head = head(source);
    if (Encodings.startsWith(head, 0, 'P', 'K', 3, 4)) {
      return sheets(source);
    }
    source = new RowSource(file, gzipped, charset(head).name(), source.syntax(), 0, 0);
    head = source.isUtf8() ? head : head(source);
    FormatSniffer.SniffedTable found = new FormatSniffer(source, head, options).find();
    if (found == null) {
      warnings.add("is empty");
      return List.of();
    }
    if (options.encoding() == null && found.source().charset().equals("windows-1252")) {
      warnings.add("is not UTF-8 and was read as Windows-1252; --encoding names another encoding");
    }
    LogSchema layout =
        new SchemaSampler(found.source(), options, opener, warnings).layout(found.headings());
    return layout == null ? List.of() : List.of(layout);
  }

  /** The start of the content in UTF-8: enough to hold some whole lines, even after long ones. */
  private byte[] head(RowSource source) throws IOException {
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    try (InputStream in = source.inUtf8(source.content(opener, 0))) {
      int lineEnds = 0;
      byte[] more;
      do {
        more = in.readNBytes(HEAD_BYTES);
        head.writeBytes(more);
        for (byte b : more) {
          lineEnds += b == '\n' || b == '\r' ? 1 : 0;
        }
      } while (more.length == HEAD_BYTES && lineEnds < 20 && head.size() < MAX_HEAD_BYTES);
    }
    return head.toByteArray();
  }

  private Charset charset(byte[] head) {
    UNSUPPORTED.forEach(
        (kind, magic) -> {
          if (Encodings.startsWith(head, 0, magic)) {
            throw new UnreadableLogException(
                "is in the " + kind + " format; save it as plain or gzipped text, or as xlsx");
          }
        });
    String given = options.encoding();
    Charset charset = Encodings.detect(head, given == null ? null : Charset.forName(given));
    boolean wide = charset != null && charset.name().matches("UTF-(16|32).*");
    if (!wide && isBinary(head)) {
      throw new UnreadableLogException(
          "is not text, xlsx or plain Parquet; unpack or convert it, or leave it out");
    }
    if (charset == null) {
      throw new UnreadableLogException(
          "is not in UTF-8, UTF-16 or Windows-1252; name its encoding, as in --encoding GBK,"
              + " Shift_JIS or windows-1251");
    }
    return charset;
  }

  /** A log that was rotated by truncation starts with NULs, and is text all the same. */
  private static boolean isBinary(byte[] head) {
    int from = 0;
    while (from < head.length && head[from] == 0) {
      from++;
    }
    int controls = 0;
    for (int i = from; i < head.length; i++) {
      byte b = head[i];
      controls += b >= 0 && b < ' ' && b != 0x1B && (b < '\t' || b > '\r') ? 1 : 0;
    }
    return (from == head.length && from > 0)
        || (controls > 8 && controls * 20L > head.length - from)
        || Encodings.startsWith(head, 257, 'u', 's', 't', 'a', 'r');
  }

  /** The first sheet with a query column, and any others that have the same header. */
  private List<LogSchema> sheets(RowSource source) throws IOException {
    List<FormatSniffer.SniffedTable> tables = new ArrayList<>();
    FormatSniffer.SniffedTable fallback = null;
    try (InputStream in = source.content(opener, 0);
        XlsxWorkbook book = new XlsxWorkbook(in)) {
      List<String> names = book.sheetNames();
      for (int i = 0; i < names.size(); i++) {
        List<RawRow> rows = new ArrayList<>();
        List<Long> starts = new ArrayList<>(List.of(0L));
        firstRows(book.rows(i, 0), rows, starts);
        TableHeader named = TableHeader.named(rows, options);
        TableHeader unnamed = TableHeader.unnamed(rows);
        named = named == null && unnamed == null ? TableHeader.single(rows, options, true) : named;
        TableHeader header = named != null ? named : unnamed;
        if (header == null && rows.stream().allMatch(RawRow::isBlank)) {
          continue;
        }
        header = header == null ? new TableHeader(0, List.of(""), 0) : header;
        long start = starts.get(header.rowsAbove());
        RowSource sheet = source.startingAt(new FormatSpec.XlsxSheet(i, names.get(i)), start, 0);
        FormatSniffer.SniffedTable found =
            new FormatSniffer.SniffedTable(sheet, unpadded(header, named != null));
        if (named == null) {
          fallback = fallback == null ? found : fallback;
        } else if (tables.isEmpty() || tables.get(0).headings().equals(found.headings())) {
          tables.add(found);
        } else {
          warnings.add(
              "has another table of queries on sheet "
                  + SafeText.value(names.get(i))
                  + ", which is not read; save it as a file of its own if it should be");
        }
      }
    }
    if (tables.isEmpty() && fallback == null) {
      warnings.add("is empty");
    }
    List<LogSchema> layouts = new ArrayList<>();
    for (FormatSniffer.SniffedTable table :
        tables.isEmpty() && fallback != null ? List.of(fallback) : tables) {
      LogSchema layout =
          new SchemaSampler(table.source(), options, opener, warnings).layout(table.headings());
      if (layout != null) {
        layouts.add(layout);
      }
    }
    return layouts;
  }

  private static List<String> unpadded(TableHeader header, boolean named) {
    int width = header.headings().size();
    while (named && header.headings().get(width - 1).isEmpty()) {
      width--;
    }
    return List.copyOf(header.headings().subList(0, width));
  }

  /** Pads the rows to one width, since a sheet leaves out the empty cells at a row's end. */
  private static void firstRows(RowReader sheet, List<RawRow> rows, List<Long> starts)
      throws IOException {
    RawRow row = new RawRow();
    while (rows.size() < TableHeader.MAX_ROWS_ABOVE + 20 && sheet.next(row)) {
      rows.add(row.copy());
      starts.add(sheet.offset());
    }
    int width = rows.stream().mapToInt(RawRow::size).max().orElse(0);
    for (RawRow each : rows) {
      while (each.size() < width) {
        each.add("");
      }
    }
  }
}
