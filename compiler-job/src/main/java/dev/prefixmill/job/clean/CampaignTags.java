package dev.prefixmill.job.clean;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import dev.prefixmill.job.spelling.LogSample;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/**
 * Recognises the labels that a site's own links put in the place of a query, such as {@code
 * Spring_Sale_2026}. They are words joined by underscores, with a date or with the capitals of a
 * heading. People do type names such as {@code snake_case} and {@code ERR_TIMED_OUT}, which have
 * neither.
 */
public final class CampaignTags {
  private static final Pattern YEAR = Pattern.compile("199[0-9]|20[0-3][0-9]");
  private static final Pattern DATE = Pattern.compile("20[0-3][0-9](0[1-9]|1[0-2])([0-3][0-9])?");
  private static final Pattern HEADING = Pattern.compile("\\p{Lu}\\p{Ll}.*");
  private static final Pattern CAMEL_CASE = Pattern.compile("(\\p{Lu}\\p{Ll}+){2,}");

  /** Where more than this share of the queries look like tags, that is how the site writes. */
  private static final double MAX_SHARE = 0.3;

  private static final int ALWAYS_FEW = 10;

  private CampaignTags() {}

  static boolean areDebris(List<LogSample.Query> queries) {
    long tags = queries.stream().filter(query -> matches(query.text())).count();
    return tags < Math.max(1, queries.size())
        && tags <= Math.max(ALWAYS_FEW, MAX_SHARE * queries.size());
  }

  /** {@link #matches} for the rows of the counts. */
  public static Column isTag() {
    UDF1<String, Boolean> test = CampaignTags::matches;
    return col("text").contains("_").and(udf(test, DataTypes.BooleanType).apply(col("text")));
  }

  public static boolean matches(String text) {
    if (text.indexOf('_') <= 0 || text.indexOf(' ') >= 0) {
      return false;
    }
    String[] parts = text.split("_", -1);
    long headings = count(parts, HEADING);
    return count(parts, DATE) > 0
        || (parts.length > 2 && count(parts, YEAR) > 0)
        || (headings > 0 && count(parts, YEAR) > 0)
        || headings > 2
        || (headings > 1 && count(parts, CAMEL_CASE) > 0);
  }

  private static long count(String[] parts, Pattern pattern) {
    return Arrays.stream(parts).filter(pattern.asMatchPredicate()).count();
  }
}
