package dev.prefixmill.job.ingest.format.engine;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.document.JsonRecordParser;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;

/** Finds the text that a visitor typed in a search request of Elasticsearch or OpenSearch. */
final class QueryDsl {
  /**
   * Clauses that name their fields apart from the text. They are the likeliest to hold what was
   * typed.
   */
  private static final Set<String> WIDE =
      Set.of("multi_match", "query_string", "simple_query_string", "combined_fields");

  private static final Set<String> BY_FIELD =
      Set.of("match", "match_phrase", "match_phrase_prefix", "match_bool_prefix");
  private static final Set<String> NOT_TYPED =
      Set.of("filter", "must_not", "negative", "functions");

  private final Set<String> wide = new HashSet<>();
  private final Set<String> byField = new HashSet<>();
  private boolean hasQuery;
  private boolean queryRead;
  private boolean laterPage;
  private boolean inLuceneSyntax;

  private QueryDsl() {}

  /** Adds the text to the row, or marks the row as skipped. Returns whether it added it. */
  static boolean addText(String request, RawRow row) {
    QueryDsl found = new QueryDsl();
    // Some releases escape the request once more than its place in the log needs.
    String json =
        request.startsWith("{\\\"")
            ? request.replace("\\\\", "\0").replace("\\\"", "\"").replace('\0', '\\')
            : request;
    try (JsonParser parser = JsonRecordParser.FACTORY.createParser(json)) {
      parser.nextToken();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        if (name.equals("query")) {
          found.walk(parser, "", name);
          found.queryRead = true;
        } else {
          found.laterPage |= asksForLaterPage(name, parser);
          parser.skipChildren();
        }
      }
    } catch (IOException truncated) {
      // The engine cuts a long request short, which does no harm once the query is whole.
      if (!found.queryRead) {
        row.skip(SkipReason.NOT_PLAIN_TEXT);
        return false;
      }
    }
    if (found.laterPage) {
      row.skip(SkipReason.LATER_PAGE);
      return false;
    }
    Set<String> texts = found.wide.isEmpty() ? found.byField : found.wide;
    if (texts.size() != 1) {
      row.skip(found.hasQuery ? SkipReason.NOT_PLAIN_TEXT : SkipReason.MATCH_ALL);
      return false;
    }
    if (found.inLuceneSyntax) {
      return LuceneSyntax.addText(texts.iterator().next(), row);
    }
    row.add(texts.iterator().next());
    return true;
  }

  private static boolean asksForLaterPage(String name, JsonParser value) throws IOException {
    return (name.equals("from") && value.getValueAsLong() > 0)
        || (name.equals("search_after") && value.currentToken() == JsonToken.START_ARRAY);
  }

  /**
   * Visits a value that has this name, within a clause of a kind, which is empty outside any text
   * clause.
   */
  private void walk(JsonParser parser, String clause, String name) throws IOException {
    JsonToken token = parser.currentToken();
    if (NOT_TYPED.contains(name) || name.equals("match_all")) {
      parser.skipChildren();
    } else if (token == JsonToken.START_ARRAY) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        walk(parser, clause, "");
      }
    } else if (token == JsonToken.START_OBJECT) {
      boolean opens = clause.isEmpty() && (WIDE.contains(name) || BY_FIELD.contains(name));
      for (String inner = parser.nextFieldName(); inner != null; inner = parser.nextFieldName()) {
        // The short form of a clause is {"match": {"title": "text"}}.
        boolean shortForm =
            parser.nextToken() == JsonToken.VALUE_STRING && opens && BY_FIELD.contains(name);
        walk(parser, opens ? name : clause, shortForm ? "query" : inner);
      }
    } else if (token == JsonToken.VALUE_STRING) {
      hasQuery = true;
      if (name.equals("query") && !clause.isEmpty()) {
        (WIDE.contains(clause) ? wide : byField).add(parser.getText());
        inLuceneSyntax |= clause.endsWith("query_string");
      }
    }
  }
}
