package dev.prefixmill.job.ingest.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;

/** JSON whose records do not keep to a line each: arrays, and objects printed over many lines. */
public final class JsonDocumentRowReader implements RowReader {
  private final JsonParser parser;
  private final JsonRecordParser fields;
  private final long linesAbove;
  private boolean inputEnded;
  private boolean inArray;
  private boolean cutOff;
  private long records;

  public JsonDocumentRowReader(InputStream in, JsonRecordParser fields, long linesAbove)
      throws IOException {
    this.fields = fields;
    this.linesAbove = linesAbove;
    this.parser =
        JsonRecordParser.FACTORY.createParser(
            new InputStreamReader(in, UTF_8) {
              @Override
              public int read(char[] into, int from, int length) throws IOException {
                int read = super.read(into, from, length);
                inputEnded = read < 0;
                return read;
              }
            });
  }

  @Override
  public boolean next(RawRow row) throws IOException {
    if (cutOff) {
      return false;
    }
    row.clear();
    records++;
    try {
      JsonToken token = parser.nextToken();
      while (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
        inArray = !inArray;
        token = parser.nextToken();
      }
      if (token == null) {
        return false;
      }
      fields.record(parser, row);
    } catch (StreamConstraintsException e) {
      throw new UnreadableLogException(
          "has a value over 1 MB or 100 levels deep in " + place() + "; remove that record", e);
    } catch (JsonProcessingException e) {
      if (!inputEnded) {
        // There is no telling where the next record starts, so the rest would be lost unseen.
        long line = linesAbove + parser.currentLocation().getLineNr();
        throw new UnreadableLogException(
            "is not valid JSON at line " + line + "; mend it, or save it as JSON Lines", e);
      }
      cutOff = true;
      row.skip(SkipReason.CUT_OFF, "");
    }
    return true;
  }

  @Override
  public String place() {
    return "record " + records;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }
}
