package dev.prefixmill.job.ingest.format;

import static java.nio.charset.StandardCharsets.UTF_8;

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

/**
 * Where the rows of a log are, and how to get at them.
 *
 * @param start where the first row below the header is, as {@link RowReader#offset} counts; in text
 *     it is an offset into the content after unpacking and conversion to UTF-8
 * @param linesAbove how many lines come before that
 */
public record RowSource(
    LogFile file, boolean gzipped, String charset, FormatSpec syntax, long start, long linesAbove)
    implements Serializable {

  public RowSource with(FormatSpec other) {
    return startingAt(other, start, linesAbove);
  }

  public RowSource startingAt(FormatSpec other, long offset, long lines) {
    return new RowSource(file, gzipped, charset, other, offset, lines);
  }

  public boolean isUtf8() {
    return charset.equals(UTF_8.name());
  }

  /** Whether reading can begin in the middle of the file. */
  public boolean isSplittable() {
    return !gzipped
        && isUtf8()
        && (syntax instanceof FormatSpec.Csv || syntax instanceof FormatSpec.LineBased);
  }

  /** Whether titles, totals and other tables may stand around the rows. */
  public boolean isTable() {
    return syntax instanceof FormatSpec.Csv || syntax instanceof FormatSpec.XlsxSheet;
  }

  public String describe() {
    return syntax.describe() + (isUtf8() ? "" : ", " + charset) + (gzipped ? ", gzipped" : "");
  }

  /** The file's content, unpacked, from an offset that is 0 unless the file is splittable. */
  public InputStream content(LogOpener opener, long offset) throws IOException {
    InputStream in = opener.open(file, offset);
    return gzipped ? new GunzipStream(in) : in;
  }

  /** Content from its first byte, as UTF-8. */
  public InputStream inUtf8(InputStream content) throws IOException {
    return isUtf8()
        ? content
        : ReaderInputStream.builder()
            .setReader(new InputStreamReader(content, Charset.forName(charset)))
            .setCharset(UTF_8)
            .get();
  }

  /** The rows in content that starts at the file's first byte. */
  public RowReader rows(InputStream content) throws IOException {
    if (syntax instanceof FormatSpec.XlsxSheet sheet) {
      return new XlsxWorkbook(content).rows(sheet.index(), start);
    }
    InputStream text = atStart(content);
    return syntax instanceof FormatSpec.JsonDocument document
        ? new JsonDocumentRowReader(text, new JsonRecordParser(document.fields()), linesAbove)
        : rows(new LineReader(text, start, linesAbove));
  }

  /** Content from its first byte, as UTF-8 from the first row on. */
  public InputStream atStart(InputStream content) throws IOException {
    InputStream text = inUtf8(content);
    IOUtils.skip(text, start);
    return text;
  }

  public RowReader rows(LineReader lines) {
    return syntax instanceof FormatSpec.Csv table
        ? new CsvRowReader(lines, table.delimiter(), table.quoting(), table.width())
        : new LineRowReader(lines, ((FormatSpec.LineBased) syntax).parser());
  }
}
