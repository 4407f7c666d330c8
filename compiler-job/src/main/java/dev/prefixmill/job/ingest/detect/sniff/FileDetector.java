package dev.prefixmill.job.ingest.detect.sniff;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.detect.schema.SchemaSampler;
import dev.prefixmill.job.ingest.detect.schema.SniffedTable;
import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.LogFormat;
import dev.prefixmill.job.ingest.format.sheet.MarkupWorkbook;
import dev.prefixmill.job.ingest.format.spec.RowSource;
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

/** Infers the schema of one file from its content: compression, encoding, format and columns. */
public final class FileDetector {
  /**
   * The result of detection.
   *
   * @param schemas one for a text, one for each sheet to read in a workbook, and none for an empty
   *     file, a vendor's test file or Parquet
   * @param failure why the file cannot be read. It is returned and not thrown, so that a run
   *     reports the same file whichever task fails first.
   */
  public record DetectedFile(
      LogFile file,
      List<LogSchema> schemas,
      boolean parquet,
      List<String> warnings,
      @Nullable String failure)
      implements Serializable {}

  private static final int HEAD_BYTES = 1 << 18;
  private static final int MAX_HEAD_BYTES = 1 << 23;

  /** The first bytes of formats that are recognized only to be refused by name. */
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
      List<LogSchema> schemas = detector.detectSchemas();
      List<String> warnings =
          detector.warnings.stream().map(w -> SafeText.warning(file, w)).toList();
      return new DetectedFile(file, schemas, detector.parquet, warnings, null);
    } catch (IOException | UncheckedIOException | UnreadableLogException e) {
      return new DetectedFile(
          file, List.of(), false, List.of(), SafeText.readFailure(file, e).getMessage());
    }
  }

  private List<LogSchema> detectSchemas() throws IOException {
    byte[] raw;
    try (InputStream in = opener.open(file, 0)) {
      raw = in.readNBytes(HEAD_BYTES);
    }
    if (raw.length < HEAD_BYTES) {
      // Detection reads a file several times, so a small one is kept in memory.
      opener = (same, offset) -> new ByteArrayInputStream(raw, (int) offset, raw.length);
    }
    parquet = isParquet(raw);
    if (parquet) {
      return List.of();
    }
    boolean gzipped = Encodings.startsWith(raw, 0, 0x1F, 0x8B);
    byte[] head = head(RowSource.ofText(file, gzipped, UTF_8));
    if (DeliveryProbes.isProbe(file, head)) {
      return List.of();
    }
    List<SniffedTable> tables = findTables(gzipped, head);
    if (tables.isEmpty()) {
      warnings.add("is empty");
    }
    List<LogSchema> schemas = new ArrayList<>();
    for (SniffedTable table : tables) {
      LogSchema schema = SchemaSampler.infer(table, options, opener, warnings);
      if (schema != null) {
        schemas.add(schema);
      }
    }
    return schemas;
  }

  /**
   * A text could start with "PAR1" too, so the first byte of a page header or the name must agree.
   */
  private boolean isParquet(byte[] raw) {
    return Encodings.startsWith(raw, 0, 'P', 'A', 'R', '1', 0x15)
        || (file.uri().endsWith(".parquet") && Encodings.startsWith(raw, 0, 'P', 'A', 'R'));
  }

  private List<SniffedTable> findTables(boolean gzipped, byte[] content) throws IOException {
    RowSource source = RowSource.ofText(file, gzipped, UTF_8);
    boolean zip = Encodings.startsWith(content, 0, 'P', 'K', 3, 4);
    if (zip) {
      return SheetSelector.select(source, true, opener, options, warnings);
    }
    source = RowSource.ofText(file, gzipped, charset(content));
    byte[] head = source.isUtf8() ? content : head(source);
    if (options.catalog() && XmlFeeds.isFeed(head)) {
      return List.of(XmlFeeds.table(source, opener, options));
    }
    if (options.format() != LogFormat.LINES && MarkupWorkbook.isMarkup(head)) {
      return SheetSelector.select(source, false, opener, options, warnings);
    }
    SniffedTable table = FormatSniffer.sniff(source, head, options);
    if (table == null) {
      return List.of();
    }
    if (options.encoding() == null && table.source().charset().equals("windows-1252")) {
      warnings.add("is not UTF-8 and was read as Windows-1252; --encoding names another encoding");
    }
    return List.of(table);
  }

  /** The start of the content in UTF-8: enough to hold some whole lines, even after long ones. */
  private byte[] head(RowSource source) throws IOException {
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    try (InputStream in = source.text(opener)) {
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
    String given =
        options.encoding() == null && options.catalog()
            ? XmlFeeds.declaredEncoding(head)
            : options.encoding();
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

  /**
   * Whether the head has many control bytes or is a tar archive. Leading NULs are ignored, because
   * a text log that was rotated by truncation starts with them.
   */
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
}
