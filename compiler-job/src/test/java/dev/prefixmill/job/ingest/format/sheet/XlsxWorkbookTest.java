package dev.prefixmill.job.ingest.format.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.ingest.ReadResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class XlsxWorkbookTest {
  public static byte[] report() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      row(book.newWorksheet("About"), 0, "Made by", "the shop");
      Worksheet may = book.newWorksheet("May");
      row(may, 0, "Site search");
      row(may, 2, "Search term", "Searches", "Date");
      row(may, 3, "café table", 1200, LocalDateTime.of(2026, 5, 1, 10, 0));
      row(may, 5, 501, "1,100", "2026-05-02", "a remark");
      row(may, 6, "Total", 2300);
      row(may, 8, "Country", "Visitors");
      row(may, 9, "France", 9);
      Worksheet june = book.newWorksheet("June");
      row(june, 0, "Search term", "Searches", "Date");
      row(june, 1, "007", 7, 46174.5);
      Worksheet other = book.newWorksheet("Ads");
      row(other, 0, "Keyword", "Cost");
      row(other, 1, "sofa", 3);
    }
    return bytes.toByteArray();
  }

  private static void row(Worksheet sheet, int row, Object... cells) {
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] instanceof Number number) {
        sheet.value(row, i, number);
      } else if (cells[i] instanceof LocalDateTime time) {
        sheet.value(row, i, time);
        sheet.style(row, i).format("dd/mm/yyyy hh:mm").set();
      } else {
        sheet.value(row, i, (String) cells[i]);
      }
    }
  }

  @Test
  void everySheetWithTheSameHeaderIsRead() throws IOException {
    ReadResult read = ReadResult.of(report(), ReadResult.DEFAULTS);
    read.report().check();
    assertThat(read.counts()).containsExactly("café table=1200", "501=1100", "007=7");
    assertThat(read.times())
        .containsExactly("2026-05-01T10:00:00Z", "2026-05-02T00:00:00Z", "2026-06-01T12:00:00Z");
    assertThat(read.summary()).contains("xlsx, sheet 'May'", "xlsx, sheet 'June'");
    assertThat(read.warnings()).contains("sheet 'Ads', which is not read");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(<row) r=\"\\d+\"", "(<c|<row) r=\"\\w+\"", "(<row) r=\"[24]\""})
  void rowsAndCellsNeedNotStateTheirPlaces(String places, @TempDir Path folder) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Path file = Files.write(folder.resolve("report.xlsx"), covered("Search term"));
    try (ZipFile in = new ZipFile(file.toFile());
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry part : in.stream().toList()) {
        String xml = new String(in.getInputStream(part).readAllBytes(), UTF_8);
        out.putNextEntry(new ZipEntry(part.getName()));
        out.write(xml.replaceAll(places, "$1").getBytes(UTF_8));
      }
    }
    assertThat(ReadResult.of(bytes.toByteArray(), ReadResult.DEFAULTS).texts())
        .containsExactly("sofa", "lamp", "rug");
  }

  @Test
  void aSheetThatMayBeACoverIsNotReadSilently() throws IOException {
    assertThat(ReadResult.of(covered("Wanted"), ReadResult.DEFAULTS).warnings())
        .contains("sheet 'Summary', which may be a cover", "sheet 'Data'");
  }

  private static byte[] covered(String heading) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      Worksheet cover = book.newWorksheet("Summary");
      row(cover, 0, "Search terms");
      row(cover, 1, "All web site data");
      Worksheet data = book.newWorksheet("Data");
      row(data, 0, heading, "Exits");
      row(data, 1, "sofa", 3);
      row(data, 2, "lamp", 2);
      row(data, 3, "rug", 2);
    }
    return bytes.toByteArray();
  }

  @Test
  void otherArchivesAreRefused() throws IOException {
    byte[] zip = zip("Queries.csv", "query\nsofa\n");
    assertThatThrownBy(() -> ReadResult.of(zip, ReadResult.DEFAULTS))
        .hasMessageContaining("unpack it");
  }

  @Test
  void aHugeCellIsRefusedBeforeItIsParsed() throws IOException {
    byte[] zip = zip("xl/sharedStrings.xml", "<t>" + "x".repeat(4 << 20));
    assertThatThrownBy(() -> ReadResult.of(zip, ReadResult.DEFAULTS))
        .hasMessageContaining("past the limits");
  }

  private static byte[] zip(String name, String content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry(name));
      zip.write(content.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
