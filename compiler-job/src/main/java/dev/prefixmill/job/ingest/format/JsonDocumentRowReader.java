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

/** Reads JSON that is not one record a line: arrays of records, and pretty-printed objects. */
public final class JsonDocumentRowReader implements RowReader {
  private final EndAwareReader input;
  private final JsonParser parser;
  private final JsonRecordParser fields;
  private final long linesAbove;
  private boolean inArray;
  private boolean cutOff;
  private long records;

  private JsonDocumentRowReader(
      EndAwareReader input, JsonParser parser, JsonRecordParser fields, long linesAbove) {
    this.input = input;
    this.parser = parser;
    this.fields = fields;
    this.linesAbove = linesAbove;
  }

  public static JsonDocumentRowReader open(InputStream in, JsonRecordParser fields, long linesAbove)
      throws IOException {
    EndAwareReader input = new EndAwareReader(in);
    return new JsonDocumentRowReader(
        input, JsonRecordParser.FACTORY.createParser(input), fields, linesAbove);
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
          "has a value over 1 MB or 100 levels deep in " + location() + "; remove that record", e);
    } catch (JsonProcessingException e) {
      if (!input.ended) {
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
  public String location() {
    return "record " + records;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  /** Notes the end of the input, which tells a truncated file from a syntax error. */
  private static final class EndAwareReader extends InputStreamReader {
    private boolean ended;

    EndAwareReader(InputStream in) {
      super(in, UTF_8);
    }

    @Override
    public int read(char[] into, int from, int length) throws IOException {
      int read = super.read(into, from, length);
      ended = read < 0;
      return read;
    }
  }
}
