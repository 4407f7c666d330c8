package dev.prefixmill.job.phrase;

import static dev.prefixmill.job.runtime.InternalRowRelation.rowsOf;
import static org.apache.spark.sql.functions.not;

import dev.prefixmill.job.build.HeadSelection;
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

  /** Takes what {@link PhraseCounter#shown} gives. */
  public static PhraseSelection of(Dataset<Row> counted) {
    return of(counted.filter(not(Phrase.isPair())), MAX_PHRASES);
  }

  static PhraseSelection of(Dataset<Row> all, int most) {
    long size = rowsOf(all.select("weight")).count();
    return size <= most
        ? new PhraseSelection(all, size)
        : new PhraseSelection(HeadSelection.of(all, most).entries(), most);
  }
}
