package dev.prefixmill.job.ingest.format.sheet;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RawRow.CellKind;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.text.LineReader;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Reads the visible sheets of an xlsx file. The file and its shared strings are held in memory. */
public final class XlsxWorkbook implements Workbook {
  private static final int MAX_BYTES = 100 << 20;
  private static final long MAX_UNPACKED_SHEET = 1 << 30;

  /** The parts of a number format that are not codes: "text", [colours] and escaped characters. */
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*\\]|[\\\\_*].");

  private static final Pattern DATE_CODE = Pattern.compile("(?i)[ydh]");

  private final ReadableWorkbook book;
  private final List<Sheet> sheets;
  private final Map<String, Boolean> dateFormats = new HashMap<>();

  private XlsxWorkbook(ReadableWorkbook book, List<Sheet> sheets) {
    this.book = book;
    this.sheets = sheets;
  }

  public static XlsxWorkbook read(InputStream in) throws IOException {
    byte[] file = in.readNBytes(MAX_BYTES + 1);
    if (file.length > MAX_BYTES) {
      throw tooLarge();
    }
    try {
      // The library refuses to read number formats from a workbook that has no styles.
      boolean styled =
          checkUnpackedSize(file).stream().anyMatch(part -> part.endsWith("styles.xml"));
      var book =
          new ReadableWorkbook(new ByteArrayInputStream(file), new ReadingOptions(styled, true));
      List<Sheet> visible =
          book.getSheets()
              .filter(sheet -> sheet.getVisibility() != SheetVisibility.HIDDEN)
              .filter(sheet -> sheet.getVisibility() != SheetVisibility.VERY_HIDDEN)
              .toList();
      return new XlsxWorkbook(book, visible);
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  /**
   * Refuses a zip bomb, and returns the names of the parts. The parts are unpacked to be measured,
   * since their size fields may lie.
   */
  @SuppressWarnings("deprecation") // The commons-compress of Spark 3.5 lacks ZipFile.builder.
  private static List<String> checkUnpackedSize(byte[] file) throws IOException {
    try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(file))) {
      byte[] buffer = new byte[1 << 16];
      long sheetBytes = 0;
      long otherBytes = 0;
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        boolean sheet = entry.getName().contains("worksheets/");
        boolean xml = entry.getName().endsWith(".xml");
        long sinceTag = 0;
        try (InputStream part = zip.getInputStream(entry)) {
          for (int read = part.read(buffer); read >= 0; read = part.read(buffer)) {
            int lastTag = read - 1;
            while (lastTag >= 0 && buffer[lastTag] != '<') {
              lastTag--;
            }
            sinceTag = lastTag < 0 ? sinceTag + read : read - lastTag;
            sheetBytes += sheet ? read : 0;
            otherBytes += sheet ? 0 : read;
            if (sheetBytes > MAX_UNPACKED_SHEET
                || otherBytes > MAX_BYTES
                || (xml && sinceTag > LineReader.MAX_BYTES)) {
              throw tooLarge();
            }
          }
        }
      }
      return Collections.list(zip.getEntries()).stream().map(ZipArchiveEntry::getName).toList();
    }
  }

  private static UnreadableLogException tooLarge() {
    return new UnreadableLogException(
        "is past the limits for a workbook (100 MB, 1 GB unpacked, 1 MB a cell); save it as CSV");
  }

  private static UnreadableLogException damaged(Exception cause) {
    return cause instanceof UnreadableLogException known
        ? known
        : new UnreadableLogException(
            "is a zip archive but not a readable xlsx workbook; unpack it, or save it as CSV",
            cause);
  }

  @Override
  public List<String> sheetNames() {
    return sheets.stream().map(sheet -> String.valueOf(sheet.getName())).toList();
  }

  /** A run of empty rows is read as one blank row. */
  @Override
  public RowReader rows(int sheet, long rowsAbove) {
    try {
      return new SheetRowReader(sheets.get(sheet).openStream().iterator(), rowsAbove);
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  private void copyCell(Cell cell, int column, RawRow row) {
    if (!(cell.getValue() instanceof BigDecimal number) || Math.abs(number.scale()) > 100) {
      row.set(column, cell.getValue() == null ? "" : cell.getText(), CellKind.TEXT);
    } else if (isDate(cell) && number.signum() >= 0 && number.doubleValue() < 3e6) {
      LocalDateTime time =
          LocalDateTime.of(1899, 12, 30, 0, 0)
              .plusDays(book.isDate1904() ? 1462 : 0)
              .plus(Math.round(number.doubleValue() * 86_400_000), ChronoUnit.MILLIS);
      boolean midnight = time.toLocalTime().equals(LocalTime.MIDNIGHT);
      Object shown =
          number.doubleValue() < 1 ? time.toLocalTime() : midnight ? time.toLocalDate() : time;
      row.set(column, shown.toString(), CellKind.TEXT);
    } else {
      // A sheet stores 17 digits and shows 15: 1.1 is saved as 1.1000000000000001.
      BigDecimal shown = number.scale() > 0 ? number.round(new MathContext(15)) : number;
      row.set(column, shown.stripTrailingZeros().toPlainString(), CellKind.NUMBER);
    }
  }

  private boolean isDate(Cell cell) {
    Integer id = cell.getDataFormatId();
    String format = cell.getDataFormatString();
    return (id != null && id >= 14 && id <= 22)
        || (format != null
            && dateFormats.computeIfAbsent(
                format, f -> DATE_CODE.matcher(LITERALS.matcher(f).replaceAll("")).find()));
  }

  @Override
  public void close() throws IOException {
    book.close();
  }

  private final class SheetRowReader implements RowReader {
    private final Iterator<Row> source;
    private @Nullable Row pending;
    private long pendingNumber;
    private long number;

    SheetRowReader(Iterator<Row> source, long rowsAbove) {
      this.source = source;
      this.number = rowsAbove;
    }

    @Override
    public boolean next(RawRow row) {
      row.clear();
      try {
        var next = pending;
        while (next == null || pendingNumber <= number) {
          if (!source.hasNext()) {
            return false;
          }
          next = source.next();
          // A row need not state its number, and the library counts those that do not from 0.
          pendingNumber = Math.max(pendingNumber + 1, next.getRowNum());
        }
        pending = next;
        if (pendingNumber > number + 1) {
          number = pendingNumber - 1;
          return true;
        }
        number++;
        for (int i = 0; i < Math.min(next.getCellCount(), RawRow.MAX_CELLS); i++) {
          Cell cell = next.getCell(i);
          if (cell != null && cell.getValue() != null) {
            copyCell(cell, i, row);
          }
        }
        return true;
      } catch (RuntimeException e) {
        throw damaged(e);
      }
    }

    @Override
    public String location() {
      return "row " + number;
    }

    @Override
    public long offset() {
      return number;
    }
  }
}
