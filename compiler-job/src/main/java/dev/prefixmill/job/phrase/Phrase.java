package dev.prefixmill.job.phrase;

import static org.apache.spark.sql.functions.col;

import dev.prefixmill.text.WordTokenizer;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * A phrase or a pair of words that may be stored.
 *
 * @param hash from {@link PhraseSplitter}
 * @param queries how many have it, of which {@code endings} end with it
 */
public record Phrase(
    long hash, String context, String key, String text, double weight, long queries, long endings) {
  /** The text is null where it equals the key. */
  public static final StructType SCHEMA =
      StructType.fromDDL(
          "hash bigint, context string, key string, text string, weight double, queries bigint, endings bigint,"
              + " is_word boolean");

  /** Weights keep this many bits, since their ranks take a good part of the files. */
  private static final int WEIGHT_BITS = 4;

  /** A row of the dormant queries' phrases, as a part of tonight's sums. */
  static PhraseSums dormant(InternalRow row, double fading) {
    PhraseSums sums = new PhraseSums(row.getLong(0), row.getString(1), row.getString(2));
    sums.spell(row.isNullAt(3) ? sums.key : row.getString(3), 0);
    sums.support = PhraseSums.ENOUGH_SUPPORT;
    sums.dormantWeight = row.getDouble(4) * fading;
    sums.dormantQueries = row.getLong(5);
    sums.dormantEndings = row.getLong(6);
    return sums;
  }

  public static Column isPair() {
    return col("context").equalTo(PhraseSums.PAIRS);
  }

  /** Whether it is a single word of a script with spaces. A server cannot split the others. */
  static boolean isWord(String key) {
    return key.indexOf(' ') < 0 && !WordTokenizer.hasUnspaced(key);
  }

  Phrase rounded() {
    double step = Math.scalb(1.0, Math.getExponent(weight) - WEIGHT_BITS);
    return new Phrase(hash, context, key, text, Math.rint(weight / step) * step, queries, endings);
  }

  public InternalRow toRow() {
    return new GenericInternalRow(
        new @Nullable Object[] {
          hash,
          UTF8String.fromString(context),
          UTF8String.fromString(key),
          text.equals(key) ? null : UTF8String.fromString(text),
          weight,
          queries,
          endings,
          isWord(key)
        });
  }
}
