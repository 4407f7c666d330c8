package dev.prefixmill.job.ingest.format.document;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RawRow.CellKind;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.text.LineParser;
import dev.prefixmill.job.ingest.format.text.LineReader;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Flattens JSON records into rows, with nested fields under dotted names. It streams through each
 * record and builds no tree, so a field that is not used costs only its scan.
 */
public final class JsonRecordParser implements LineParser {
  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(LineReader.MAX_BYTES)
                  .maxNestingDepth(100)
                  .build())
          .build();

  private static final int MAX_FIELDS = 1000;
  private static final int MAX_NAME = 200;
  private static final String LIST = "[]";
  private static final Set<String> BULK_ACTIONS = Set.of("index", "create", "update", "delete");
  private static final Set<String> SEARCH_ACTIONS = Set.of("search", "on_search", "query");

  private final Map<String, Integer> columns = new LinkedHashMap<>();

  /** The objects and lists that enclose wanted fields. Any other is skipped whole. */
  private final Set<String> wantedPaths = new HashSet<>();

  /** The fields that the user named, which may be keys in a list of parameters. */
  private Collection<String> asked = List.of();

  private final boolean discovering;

  /** Whether the values in a list are wanted, and not its length. */
  private boolean opensLists;

  private boolean otherEvent;

  /** Makes a search of the parts of a request. It is null for any log but an access log. */
  private @Nullable Consumer<RawRow> toSearch;

  private JsonRecordParser(boolean discovering) {
    this.discovering = discovering;
  }

  /** Returns a parser that gives a new column to every field that it meets. */
  public static JsonRecordParser ofAllFields(Collection<String> asked) {
    JsonRecordParser parser = new JsonRecordParser(true);
    parser.asked = asked;
    return parser;
  }

  /** Makes it name the values in a list, as in {@code images[].src}, and give them all one cell. */
  public JsonRecordParser openingLists(boolean opens) {
    opensLists = opens;
    return this;
  }

  /**
   * Returns a parser that reads each named field into the column of its index, and ignores empty
   * names.
   */
  public static JsonRecordParser ofFields(List<String> names) {
    JsonRecordParser parser = new JsonRecordParser(false);
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      if (!name.isEmpty()) {
        parser.columns.put(name, i);
        for (int dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
          parser.wantedPaths.add(name.substring(0, dot));
        }
        for (int list = name.indexOf(LIST); list >= 0; list = name.indexOf(LIST, list + 1)) {
          parser.wantedPaths.add(name.substring(0, list + LIST.length()));
          parser.opensLists = true;
        }
      }
    }
    return parser;
  }

  /**
   * Returns a parser of an access log. It reads the first value of an array, which is how headers
   * are logged.
   */
  public static JsonRecordParser ofRequests(List<String> names, Consumer<RawRow> toSearch) {
    JsonRecordParser parser = ofFields(names);
    parser.toSearch = toSearch;
    return parser;
  }

  /** The fields met so far, in the order of their columns. */
  public List<String> names() {
    return List.copyOf(columns.keySet());
  }

  @Override
  public void parse(byte[] bytes, int from, int to, RawRow row) {
    if (bytes[from] != '{') {
      boolean comment = bytes[from] == '#' || Encodings.startsWith(bytes, from, '/', '/');
      if (!comment) {
        row.skip(SkipReason.MALFORMED);
      }
      return;
    }
    int end = to;
    while (bytes[end - 1] == ',' || (bytes[end - 1] >= 0 && bytes[end - 1] <= ' ')) {
      end--;
    }
    try (JsonParser parser = FACTORY.createParser(bytes, from, end - from)) {
      line(parser, row);
    } catch (IOException e) {
      // The cause may be a stray byte, perhaps in a field that is not even used.
      row.clear();
      try (JsonParser parser = FACTORY.createParser(row.decode(bytes, from, end))) {
        line(parser, row);
      } catch (IOException again) {
        row.skip(SkipReason.MALFORMED);
      }
    }
  }

  private void line(JsonParser parser, RawRow row) throws IOException {
    parser.nextToken();
    record(parser, row);
    if (parser.nextToken() != null) {
      row.skip(SkipReason.MALFORMED);
    }
  }

  /** Reads the value that the parser is at: an object, or a bare query in a list of them. */
  void record(JsonParser parser, RawRow row) throws IOException {
    if (parser.currentToken() == JsonToken.VALUE_STRING) {
      value(parser, "query", row);
    } else if (parser.currentToken() != JsonToken.START_OBJECT) {
      parser.skipChildren();
      row.skip(SkipReason.MALFORMED);
      return;
    } else {
      otherEvent = false;
      int fields = 0;
      boolean bulkAction = false;
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        bulkAction = parser.nextToken() == JsonToken.START_OBJECT && BULK_ACTIONS.contains(name);
        field(parser, name, row);
        fields++;
      }
      if (fields == 1 && bulkAction && (discovering || row.isBlank())) {
        row.clear(); // the line before each document in an OpenSearch bulk file
        return;
      }
      if (otherEvent) {
        row.skip(SkipReason.NOT_A_SEARCH);
      }
    }
    if (toSearch != null) {
      toSearch.accept(row);
    } else if (row.isBlank()) {
      row.skip(SkipReason.NO_QUERY);
    }
  }

  /** Reads the value of an entry in an object that is keyed by term: a record, or a bare count. */
  void entry(JsonParser parser, RawRow row) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      record(parser, row);
    } else {
      value(parser, "count", row);
    }
  }

  /** Sets a field that the record's place gives it. */
  void set(String name, String text, RawRow row) {
    Integer column =
        discovering ? columns.computeIfAbsent(name, absent -> columns.size()) : columns.get(name);
    if (column != null && row.isEmpty(column)) {
      row.set(column, text, CellKind.TEXT);
    }
    if (row.skipReason() == SkipReason.NO_QUERY) {
      row.unskip();
    }
  }

  private void field(JsonParser parser, String name, RawRow row) throws IOException {
    if (name.equals(NestedFields.DOCUMENT) && parser.currentToken() == JsonToken.START_OBJECT) {
      for (String inner = parser.nextFieldName(); inner != null; inner = parser.nextFieldName()) {
        parser.nextToken();
        field(parser, inner, row);
      }
      return;
    }
    // User Behavior Insights (UBI) logs repeat the query in clicks and other events, which are not
    // searches.
    if (name.equals("action_name") && parser.currentToken() == JsonToken.VALUE_STRING) {
      otherEvent = !SEARCH_ACTIONS.contains(parser.getText().toLowerCase(Locale.ROOT));
    }
    value(parser, name, row);
  }

  private void value(JsonParser parser, String name, RawRow row) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      boolean wanted = wantedPaths.contains(name) || columns.containsKey(name);
      if (discovering ? name.length() > MAX_NAME : !wanted) {
        parser.skipChildren();
        return;
      }
      for (String inner = parser.nextFieldName(); inner != null; inner = parser.nextFieldName()) {
        parser.nextToken();
        // MongoDB exports wrap a value in its type: {"$date": ...}.
        boolean wrapper =
            inner.equals("$date") || inner.equals("$oid") || inner.startsWith("$number");
        value(parser, wrapper ? name : name + "." + inner, row);
      }
      return;
    }
    if (token == JsonToken.START_ARRAY
        && opensLists
        && (discovering || wantedPaths.contains(name + LIST))) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        value(parser, name + LIST, row);
      }
      return;
    }
    if (token == JsonToken.START_ARRAY && holdsWantedKeys(name)) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        parameter(parser, name, row);
      }
      return;
    }
    Integer column = column(name);
    if (column == null || token == null || token == JsonToken.VALUE_NULL) {
      parser.skipChildren();
    } else if (token == JsonToken.START_ARRAY && toSearch != null) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        if (row.isEmpty(column) && parser.currentToken().isScalarValue()) {
          row.set(column, parser.getText(), CellKind.TEXT);
        }
        parser.skipChildren();
      }
    } else if (token == JsonToken.START_ARRAY) {
      int length = 0;
      for (; parser.nextToken() != JsonToken.END_ARRAY; length++) {
        parser.skipChildren();
      }
      row.set(column, Integer.toString(length), CellKind.LENGTH);
    } else if (opensLists && name.contains(LIST)) {
      row.append(column, parser.getText());
    } else {
      row.set(column, parser.getText(), token.isNumeric() ? CellKind.NUMBER : CellKind.TEXT);
    }
  }

  private @Nullable Integer column(String name) {
    if (discovering && columns.size() < MAX_FIELDS && name.length() <= MAX_NAME) {
      columns.putIfAbsent(name, columns.size());
    }
    return columns.get(name);
  }

  /** A key gets its column before it is met, because searches can be rare among events. */
  private boolean holdsWantedKeys(String list) {
    if (!discovering) {
      return wantedPaths.contains(list) && !columns.containsKey(list);
    }
    List<String> keys = NestedFields.keysOf(list, asked);
    keys.forEach(key -> column(list + "." + key));
    return !keys.isEmpty();
  }

  /** Reads an entry such as {"key": "a", "value": {"string_value": "b", "int_value": null}}. */
  private void parameter(JsonParser parser, String list, RawRow row) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      parser.skipChildren();
      return;
    }
    String key = "";
    String value = "";
    for (String part = parser.nextFieldName(); part != null; part = parser.nextFieldName()) {
      parser.nextToken();
      if (part.equals(NestedFields.KEY)) {
        key = parser.getValueAsString("");
      } else if (part.equals(NestedFields.VALUE)) {
        value = firstText(parser);
      }
      parser.skipChildren();
    }
    Integer column = columns.get(list + "." + key);
    if (column != null) {
      row.set(column, value, CellKind.TEXT);
    }
  }

  /** The scalar that the parser is at, or the first that is filled in the object that it is at. */
  private static String firstText(JsonParser parser) throws IOException {
    String text = parser.getValueAsString("");
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      while (parser.nextFieldName() != null) {
        parser.nextToken();
        text = text.isEmpty() ? parser.getValueAsString("") : text;
        parser.skipChildren();
      }
    }
    return text;
  }
}
