package dev.prefixmill.job.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.row.DelimitedRows;
import dev.prefixmill.job.ingest.row.JsonDocumentRows;
import dev.prefixmill.job.ingest.row.JsonFields;
import dev.prefixmill.job.ingest.row.LineRows;
import dev.prefixmill.job.ingest.row.Lines;
import dev.prefixmill.job.ingest.row.Rows;
import dev.prefixmill.job.ingest.row.Workbook;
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
 * @param start where the first row below the header is, as {@link Rows#offset} counts; in text it
 *     is an offset into the content after unpacking and conversion to UTF-8
 * @param linesAbove how many lines come before that
 */
record Source(
    LogFile file, boolean gzipped, String charset, Syntax syntax, long start, long linesAbove)
    implements Serializable {

  Source with(Syntax other) {
    return startingAt(other, start, linesAbove);
  }

  Source startingAt(Syntax other, long offset, long lines) {
    return new Source(file, gzipped, charset, other, offset, lines);
  }

  boolean isUtf8() {
    return charset.equals(UTF_8.name());
  }

  /** Whether reading can begin in the middle of the file. */
  boolean isSplittable() {
    return !gzipped
        && isUtf8()
        && (syntax instanceof Syntax.Delimited || syntax instanceof Syntax.ByLine);
  }

  /** Whether titles, totals and other tables may stand around the rows. */
  boolean isTable() {
    return syntax instanceof Syntax.Delimited || syntax instanceof Syntax.Sheet;
  }

  String describe() {
    return syntax.describe() + (isUtf8() ? "" : ", " + charset) + (gzipped ? ", gzipped" : "");
  }

  /** The file's content, unpacked, from an offset that is 0 unless the file is splittable. */
  InputStream content(Opener opener, long offset) throws IOException {
    InputStream in = opener.open(file, offset);
    return gzipped ? new Gunzipped(in) : in;
  }

  /** Content from its first byte, as UTF-8. */
  InputStream inUtf8(InputStream content) throws IOException {
    return isUtf8()
        ? content
        : ReaderInputStream.builder()
            .setReader(new InputStreamReader(content, Charset.forName(charset)))
            .setCharset(UTF_8)
            .get();
  }

  /** The rows in content that starts at the file's first byte. */
  Rows rows(InputStream content) throws IOException {
    if (syntax instanceof Syntax.Sheet sheet) {
      return new Workbook(content).rows(sheet.index(), start);
    }
    InputStream text = atStart(content);
    return syntax instanceof Syntax.JsonDocument document
        ? new JsonDocumentRows(text, new JsonFields(document.fields()), linesAbove)
        : rows(new Lines(text, start, linesAbove));
  }

  /** Content from its first byte, as UTF-8 from the first row on. */
  InputStream atStart(InputStream content) throws IOException {
    InputStream text = inUtf8(content);
    IOUtils.skip(text, start);
    return text;
  }

  Rows rows(Lines lines) {
    return syntax instanceof Syntax.Delimited table
        ? new DelimitedRows(lines, table.delimiter(), table.quoting(), table.width())
        : new LineRows(lines, ((Syntax.ByLine) syntax).parser());
  }
}
