package dev.prefixmill.job.ingest.format.spec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.access.JsonAccessLog;
import dev.prefixmill.job.ingest.format.document.JsonCollection;
import dev.prefixmill.job.ingest.format.document.JsonDocumentRowReader;
import dev.prefixmill.job.ingest.format.document.JsonRecordParser;
import dev.prefixmill.job.ingest.format.document.XmlRowReader;
import dev.prefixmill.job.ingest.format.sheet.MarkupWorkbook;
import dev.prefixmill.job.ingest.format.sheet.Workbook;
import dev.prefixmill.job.ingest.format.sheet.XlsxWorkbook;
import dev.prefixmill.job.ingest.format.text.CsvRowReader;
import dev.prefixmill.job.ingest.format.text.LineReader;
import dev.prefixmill.job.ingest.format.text.LineRowReader;
import dev.prefixmill.job.ingest.source.GunzipStream;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogOpener;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.charset.Charset;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the rows of a log are, and how to decode them.
 *
 * @param start the position of the first row below the header, as {@link RowReader#offset} counts
 *     it. In text, that is a byte offset into the content after decompression and conversion to
 *     UTF-8.
 * @param linesAbove how many lines come before that row
 * @param resumeAt the rows that start before this position are already counted
 */
public record RowSource(
    LogFile file,
    boolean gzipped,
    String charset,
    FormatSpec spec,
    long start,
    long linesAbove,
    long resumeAt)
    implements Serializable {

  /** The whole of a file as lines of text, which is what detection starts from. */
  public static RowSource ofText(LogFile file, boolean gzipped, Charset charset) {
    return new RowSource(file, gzipped, charset.name(), new FormatSpec.PlainText(false), 0, 0, 0);
  }

  public RowSource with(FormatSpec other) {
    return startingAt(other, start, linesAbove);
  }

  public RowSource startingAt(FormatSpec other, long offset, long lines) {
    return new RowSource(file, gzipped, charset, other, offset, lines, resumeAt);
  }

  public RowSource resumingAt(long position) {
    return new RowSource(file, gzipped, charset, spec, start, linesAbove, position);
  }

  /** Where the first row to be read may start. */
  public long firstUnread() {
    return Math.max(start, resumeAt);
  }

  public boolean isUtf8() {
    return charset.equals(UTF_8.name());
  }

  /** Whether reading can begin in the middle of the file. */
  public boolean isSplittable() {
    // A slow log has a line for each shard of a search, and those must be read together.
    return !gzipped && isUtf8() && isAppendable() && !(spec instanceof FormatSpec.SlowLog);
  }

  /** Whether rows can be added at the end, and so whether {@link RowReader#offset} counts bytes. */
  public boolean isAppendable() {
    return spec instanceof FormatSpec.Csv
        || (spec instanceof FormatSpec.LineBased && requestsInDocument() == null);
  }

  private @Nullable JsonCollection requestsInDocument() {
    return spec instanceof FormatSpec.AccessLog log && log.layout() instanceof JsonAccessLog json
        ? json.records()
        : null;
  }

  /** Whether titles, totals and other tables may stand around the rows. */
  public boolean isTable() {
    return spec instanceof FormatSpec.Csv || spec instanceof FormatSpec.Sheet;
  }

  public String describe() {
    return spec.describe() + (isUtf8() ? "" : ", " + charset) + (gzipped ? ", gzipped" : "");
  }

  /** Opens the file's decompressed content. The offset must be 0 unless the file is splittable. */
  public InputStream content(LogOpener opener, long offset) throws IOException {
    InputStream in = opener.open(file, offset);
    return gzipped ? new GunzipStream(in) : in;
  }

  /** Converts content that starts at the first byte of the file to UTF-8. */
  private InputStream toUtf8(InputStream content) throws IOException {
    return isUtf8()
        ? content
        : ReaderInputStream.builder()
            .setReader(new InputStreamReader(content, Charset.forName(charset)))
            .setCharset(UTF_8)
            .get();
  }

  /** Reads the rows of content that starts at the file's first byte. */
  public RowReader rows(InputStream content) throws IOException {
    if (spec instanceof FormatSpec.Sheet sheet) {
      return workbook(content, sheet.xlsx()).rows(sheet.index(), start);
    }
    InputStream text = skipToFirstRow(content);
    if (spec instanceof FormatSpec.XmlRecords xml) {
      return new XmlRowReader(text, xml.path(), xml.fields());
    }
    if (spec instanceof FormatSpec.JsonDocument document) {
      return new JsonDocumentRowReader(
          text, JsonRecordParser.ofFields(document.fields()), document.records(), linesAbove);
    }
    JsonCollection requests = requestsInDocument();
    return requests == null
        ? rows(new LineReader(text, start, linesAbove))
        : new JsonDocumentRowReader(
            text, (JsonRecordParser) ((FormatSpec.LineBased) spec).parser(), requests, linesAbove);
  }

  /** Opens the file in UTF-8, at its first row. */
  public InputStream text(LogOpener opener) throws IOException {
    return skipToFirstRow(content(opener, 0));
  }

  private InputStream skipToFirstRow(InputStream content) throws IOException {
    InputStream text = toUtf8(content);
    IOUtils.skip(text, start);
    return text;
  }

  public RowReader rows(LineReader lines) {
    return spec instanceof FormatSpec.Csv table
        ? new CsvRowReader(lines, table.delimiter(), table.quoting(), table.width())
        : new LineRowReader(lines, ((FormatSpec.LineBased) spec).parser());
  }

  public Workbook workbook(InputStream content, boolean xlsx) throws IOException {
    return xlsx ? XlsxWorkbook.read(content) : MarkupWorkbook.read(toUtf8(content));
  }
}
