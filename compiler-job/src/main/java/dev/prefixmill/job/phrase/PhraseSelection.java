package dev.prefixmill.job.phrase;

import static dev.prefixmill.job.runtime.InternalRowRelation.rowsOf;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.not;

import dev.prefixmill.job.build.HeadSelection;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The phrases that a base stores. Every server maps them all, so their number has a limit, past
 * which the lightest are left out.
 *
 * @param size about how many there are
 */
public record PhraseSelection(Dataset<Row> phrases, long size) {
  private static final int MAX_PHRASES = 4_000_000;

  /**
   * Most phrases of a large log are some words of just one published query. Infix matching finds
   * that query by them, so they add least.
   */
  private static final int MAX_OF_ONE_QUERY = 100_000;

  /** Takes what {@link PhraseCounter#shown} gives. */
  public static PhraseSelection of(Dataset<Row> counted) {
    return of(counted.filter(not(Phrase.isPair())), MAX_PHRASES, MAX_OF_ONE_QUERY);
  }

  static PhraseSelection of(Dataset<Row> all, int most, int mostOfOneQuery) {
    Column ofOneQuery = col("of_one_query").and(not(col("is_word")));
    long[] counts =
        rowsOf(all.select(ofOneQuery))
            .mapPartitions(
                rows -> {
                  long[] sums = new long[2];
                  rows.forEachRemaining(row -> sums[row.getBoolean(0) ? 1 : 0]++);
                  return List.of(sums).iterator();
                })
            .fold(new long[2], (a, b) -> new long[] {a[0] + b[0], a[1] + b[1]});
    long shared = counts[0];
    if (shared >= most) {
      return new PhraseSelection(
          HeadSelection.of(all.filter(not(ofOneQuery)), most).entries(), most);
    }
    int room = (int) Math.min(mostOfOneQuery, most - shared);
    if (counts[1] <= room) {
      return new PhraseSelection(all, shared + counts[1]);
    }
    return new PhraseSelection(
        all.filter(not(ofOneQuery).or(HeadSelection.of(all.filter(ofOneQuery), room).isTaken())),
        shared + room);
  }
}
