package dev.prefixmill.job.ingest.format.engine;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ObjectUtils;

/** Tells the words that a visitor typed from a query that a program wrote in Lucene's syntax. */
final class LuceneSyntax {
  private static final Pattern TEXT_FIELD =
      Pattern.compile(
          "(?i)(?:_?text_?|_all|title|name|content|body|keywords?|fulltext|search)(?:_[a-z]{1,4})?:(?:\\((.*)\\)|(\"[^\"]*\")|([^ ]+))");

  /** A field, a range, a wildcard, a boost, fuzziness, an operator or a nested query. */
  private static final Pattern SYNTAX =
      Pattern.compile(
          "(?<!\\\\)(?:(?<=[A-Za-z_*]):(?! |$)|\\*|\\^\\d|~|\\{!|&&|\\|\\|)| (?:AND|OR|NOT|TO) ");

  private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");

  private LuceneSyntax() {}

  /** Adds the query's text to the row, or marks the row as skipped. Returns whether it added it. */
  static boolean addText(String query, RawRow row) {
    String text = query.strip();
    if (text.isEmpty()
        || text.equals("*")
        || text.replace("(", "").replace(")", "").equals("*:*")) {
      row.skip(SkipReason.MATCH_ALL);
      return false;
    }
    Matcher field = TEXT_FIELD.matcher(text);
    if (field.matches()) {
      text = ObjectUtils.firstNonNull(field.group(1), field.group(2), field.group(3));
    }
    if (SYNTAX.matcher(text).find()) {
      row.skip(SkipReason.NOT_PLAIN_TEXT);
      return false;
    }
    boolean phrase =
        text.length() > 2 && text.startsWith("\"") && text.indexOf('"', 1) == text.length() - 1;
    row.add(ESCAPE.matcher(phrase ? text.substring(1, text.length() - 1) : text).replaceAll("$1"));
    return true;
  }
}
