package dev.prefixmill.job.ingest.format.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.List;
import org.apache.commons.io.input.BOMInputStream;

/**
 * Reads JSON that is not one record a line: pretty-printed objects, and a {@link JsonCollection} of
 * records.
 */
public final class JsonDocumentRowReader implements RowReader {
  private final EndAwareReader input;
  private final JsonParser parser;
  private final JsonRecordParser fields;
  private final long linesAbove;
  private final JsonCollection collection;

  /** How many objects on the way to the collection are open. */
  private int depth;

  private boolean inside;
  private String date = "";
  private boolean cutOff;
  private long records;

  public JsonDocumentRowReader(
      InputStream in, JsonRecordParser fields, JsonCollection collection, long linesAbove)
      throws IOException {
    this.input = new EndAwareReader(in);
    this.parser = JsonRecordParser.FACTORY.createParser(input);
    this.fields = fields;
    this.collection = collection;
    this.linesAbove = linesAbove;
  }

  @Override
  public boolean next(RawRow row) throws IOException {
    if (cutOff) {
      return false;
    }
    row.clear();
    records++;
    try {
      if (!toNextRecord()) {
        return false;
      }
      if (collection.key().isEmpty()) {
        fields.record(parser, row);
      } else {
        String key = parser.currentName();
        parser.nextToken();
        fields.entry(parser, row);
        fields.set(collection.key(), key, row);
      }
      if (!date.isEmpty()) {
        fields.set("date", date, row);
      }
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
      row.skip(SkipReason.CUT_OFF);
    }
    return true;
  }

  /** Moves to the start of a record, or to its key. Returns false at the end of the input. */
  private boolean toNextRecord() throws IOException {
    List<String> path = collection.path();
    JsonToken opener = collection.key().isEmpty() ? JsonToken.START_ARRAY : JsonToken.START_OBJECT;
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      if (inside) {
        inside = !token.isStructEnd();
        if (inside) {
          return true;
        }
      } else if (token == JsonToken.END_OBJECT) {
        depth--;
      } else if (token == JsonToken.FIELD_NAME) {
        boolean dated =
            path.get(depth - 1).equals(JsonCollection.ANY_DATE)
                && JsonCollection.isDate(parser.currentName());
        date = dated ? parser.currentName() : date;
        if (!dated && !path.get(depth - 1).equals(parser.currentName())) {
          parser.nextToken();
          parser.skipChildren();
        }
      } else if (depth == path.size() && token == opener) {
        inside = true;
      } else if (depth < path.size() && token == JsonToken.START_OBJECT) {
        depth++;
      } else if (collection.equals(JsonCollection.TOP)) {
        return true;
      } else {
        parser.skipChildren();
      }
    }
    return false;
  }

  @Override
  public String location() {
    return "record " + records;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  /**
   * Decodes UTF-8 past any byte-order mark, and notes the end of the input, which tells a truncated
   * file from a syntax error.
   */
  static final class EndAwareReader extends InputStreamReader {
    private boolean ended;

    EndAwareReader(InputStream in) throws IOException {
      super(BOMInputStream.builder().setInputStream(in).get(), UTF_8);
    }

    @Override
    public int read(char[] into, int from, int length) throws IOException {
      int read = super.read(into, from, length);
      ended = read < 0;
      return read;
    }
  }
}
