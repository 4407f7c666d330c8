package dev.prefixmill.job.ingest.format.document;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.prefixmill.job.ingest.source.SafeText;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Where the records of a JSON document are.
 *
 * @param path the fields that lead to them, in which {@link #ANY_DATE} stands for each field that
 *     is named by a date
 * @param key if they are the entries of an object, the field that each one's key becomes; otherwise
 *     empty
 */
public record JsonCollection(List<String> path, String key) implements Serializable {
  public static final String ANY_DATE = "*";

  /** The values at the top, and the elements of those that are arrays. */
  public static final JsonCollection TOP = new JsonCollection(List.of(), "");

  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d(-\\d\\d)?");
  private static final int MAX_DEPTH = 4;
  private static final int ENOUGH_TOKENS = 200_000;

  static boolean isDate(String field) {
    return DATE.matcher(field).matches();
  }

  public String describe() {
    return (path.isEmpty() ? "" : ", records in " + SafeText.quote(String.join(".", path)))
        + (key.isEmpty() ? "" : ", keyed by " + key);
  }

  /** The arrays and objects in a document that may hold records. */
  public record Survey(List<JsonCollection> largestFirst, boolean singleValue) {}

  /** Looks through the start of a document whose first value is an object. */
  public static Survey survey(InputStream in) throws IOException {
    Surveyor surveyor = new Surveyor();
    boolean single = false;
    try (JsonParser parser =
        JsonRecordParser.FACTORY.createParser(new JsonDocumentRowReader.EndAwareReader(in))) {
      if (parser.nextToken() == JsonToken.START_OBJECT) {
        surveyor.visit(parser, List.of());
        single = surveyor.tokens > ENOUGH_TOKENS || parser.nextToken() == null;
      }
    } catch (JsonProcessingException e) {
      // Reading the records reports the damage.
      single = surveyor.sizes.values().stream().anyMatch(size -> size > 10);
    }
    return new Survey(
        surveyor.sizes.entrySet().stream()
            .sorted(Map.Entry.<JsonCollection, Integer>comparingByValue().reversed())
            .map(Map.Entry::getKey)
            .limit(10)
            .toList(),
        single);
  }

  private static final class Surveyor {
    private final Map<JsonCollection, Integer> sizes = new LinkedHashMap<>();
    private int tokens;

    /**
     * Counts an array's records, and an object's entries if all of them are numbers or all are
     * objects.
     */
    void visit(JsonParser parser, List<String> path) throws IOException {
      boolean array = parser.currentToken() == JsonToken.START_ARRAY;
      JsonCollection collection = new JsonCollection(path, array ? "" : "key");
      JsonToken kind = null;
      boolean alike = true;
      for (JsonToken token = parser.nextToken();
          token != null && !token.isStructEnd();
          token = tokens++ > ENOUGH_TOKENS ? null : parser.nextToken()) {
        String name = array ? "" : parser.currentName();
        JsonToken value = array ? token : parser.nextToken();
        value = value == JsonToken.VALUE_NUMBER_FLOAT ? JsonToken.VALUE_NUMBER_INT : value;
        kind = kind == null ? value : kind;
        alike &=
            value == kind
                && !isDate(name)
                && (value == JsonToken.START_OBJECT
                    || value == (array ? JsonToken.VALUE_STRING : JsonToken.VALUE_NUMBER_INT));
        if (!alike) {
          sizes.remove(collection);
        } else if (sizes.size() < 1000 || sizes.containsKey(collection)) {
          sizes.merge(collection, 1, Integer::sum);
        }
        // An object with many like entries is the collection, and what is inside them is not.
        if (!array
            && value != null
            && value.isStructStart()
            && path.size() < MAX_DEPTH
            && sizes.getOrDefault(collection, 0) < 20) {
          visit(
              parser,
              Stream.concat(path.stream(), Stream.of(isDate(name) ? ANY_DATE : name)).toList());
        } else {
          parser.skipChildren();
        }
      }
    }
  }
}
