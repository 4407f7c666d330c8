package dev.prefixmill.job.ingest.format.engine;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.access.UrlParameters;
import dev.prefixmill.job.ingest.format.document.JsonRecordParser;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** What a logged request asks of Solr, in its parameters or in the JSON of its {@code json} one. */
final class SolrRequest {
  /** Solr's own parser lets quotes be single or missing. */
  private static final JsonFactory RELAXED =
      JsonRecordParser.FACTORY
          .rebuild()
          .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .enable(JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
          .build();

  private static final Pattern LOCAL_PARAMS =
      Pattern.compile("\\{!(?:type=)?(?:e?dismax|lucene|simple|(?=[\\w.]+=))([^}]*)}(.*)");
  private static final Pattern VALUE =
      Pattern.compile("\\bv=(?:\\$([\\w.]+)|'([^']*)'|\"([^\"]*)\")");
  private static final Pattern MACRO = Pattern.compile("\\$\\{([\\w.]+)(?::[^}]*)?}");
  private static final Pattern POSITIVE = Pattern.compile("0*[1-9]\\d*");

  /** The query parsers that are made for what a visitor types. */
  private static final Set<String> TYPED_PARSERS = Set.of("edismax", "dismax", "simple");

  /** The keys of a JSON query below which the typed text may lie. */
  private static final Set<String> LEADS_TO_TEXT =
      Set.of("query", "v", "bool", "must", "should", "boost", "lucene");

  private final String params;
  private final RawRow row;
  private final Map<String, String> jsonParams = new HashMap<>();
  private final Set<String> typed = new HashSet<>();
  private final Set<String> otherTexts = new HashSet<>();
  private boolean hasJsonQuery;
  private String offset = "";

  private SolrRequest(String params, RawRow row) {
    this.params = params;
    this.row = row;
  }

  /** Adds the typed text to the row, or marks the row as skipped. Returns whether it added it. */
  static boolean addText(String params, RawRow row) {
    SolrRequest request = new SolrRequest(params, row);
    try {
      request.readJson();
    } catch (IOException notJson) {
      row.skip(SkipReason.NOT_PLAIN_TEXT);
      return false;
    }
    String query = request.query();
    if (query == null || request.isLaterPage()) {
      row.skip(query == null ? SkipReason.NOT_PLAIN_TEXT : SkipReason.LATER_PAGE);
      return false;
    }
    return LuceneSyntax.addText(request.resolve(query), row);
  }

  private void readJson() throws IOException {
    String logged = UrlParameters.find(params, "json");
    if (logged == null) {
      return;
    }
    // These backslashes are the JSON's own, and not a web server's escapes.
    String json = UrlParameters.decode(logged.replace("\\", "%5C"), false, null, row);
    try (JsonParser parser = RELAXED.createParser(json)) {
      parser.nextToken();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        switch (name) {
          case "query" -> {
            hasJsonQuery = true;
            collectTexts(parser, otherTexts);
          }
          case "offset" -> offset = parser.getValueAsString("");
          case "params" -> readParams(parser);
          default -> {}
        }
        parser.skipChildren();
      }
    }
  }

  private void readParams(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        jsonParams.put(name, parser.getValueAsString(""));
        parser.skipChildren();
      }
    }
  }

  private void collectTexts(JsonParser parser, Set<String> texts) throws IOException {
    if (parser.currentToken() == JsonToken.VALUE_STRING) {
      texts.add(parser.getText());
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        collectTexts(parser, texts);
      }
    } else if (parser.currentToken() == JsonToken.START_OBJECT) {
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        if (TYPED_PARSERS.contains(name) || LEADS_TO_TEXT.contains(name)) {
          collectTexts(parser, TYPED_PARSERS.contains(name) ? typed : texts);
        }
        parser.skipChildren();
      }
    }
  }

  /** Returns null for a JSON query that has no text, or several. */
  private @Nullable String query() {
    if (!hasJsonQuery) {
      return StringUtils.defaultIfEmpty(parameter("json.query"), parameter("q"));
    }
    Set<String> texts = typed.isEmpty() ? otherTexts : typed;
    return texts.size() == 1 ? texts.iterator().next() : null;
  }

  private boolean isLaterPage() {
    String cursor = parameter("cursorMark");
    return !(cursor.isEmpty() || cursor.equals("*"))
        || Stream.of(offset, parameter("json.offset"), parameter("start"))
            .anyMatch(POSITIVE.asMatchPredicate());
  }

  /** Follows a query to the parameter that it points to, as in {@code {!edismax v=$typed}}. */
  private String resolve(String written) {
    String query =
        MACRO.matcher(written).replaceAll(m -> Matcher.quoteReplacement(parameter(m.group(1))));
    Matcher local = LOCAL_PARAMS.matcher(query);
    if (!local.matches()) {
      return query;
    }
    Matcher value = VALUE.matcher(local.group(1));
    return !value.find()
        ? local.group(2)
        : value.group(1) != null
            ? parameter(value.group(1))
            : Objects.requireNonNullElse(value.group(2), value.group(3));
  }

  private String parameter(String name) {
    String value = UrlParameters.find(params, name);
    return value == null
        ? jsonParams.getOrDefault(name, "")
        : UrlParameters.decode(value, false, null, row);
  }
}
