package dev.prefixmill.job.aggregate;

import static org.apache.spark.sql.functions.shiftright;
import static org.apache.spark.sql.functions.shiftrightunsigned;
import static org.apache.spark.sql.functions.xxhash64;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Says where a key lies in the counts: the top 40 bits of Spark's {@code xxhash64(key)}. Each
 * partition holds one range of hashes in order, so {@code query --explain} finds a query by reading
 * one page of a file.
 */
public final class KeyHash {
  public static final int BITS = 40;

  /** Every hash is below this. */
  public static final long END = 1L << BITS;

  private static final long SPARK_SEED = 42;

  private KeyHash() {}

  public static long of(String key) {
    return of(UTF8String.fromString(key));
  }

  static long of(UTF8String key) {
    return XXH64.hashUTF8String(key, SPARK_SEED) >>> (Long.SIZE - BITS);
  }

  static Column of(Column key) {
    return shiftrightunsigned(xxhash64(key), Long.SIZE - BITS);
  }

  public static int partition(long hash, int partitions) {
    return (int) ((hash * partitions) >>> BITS);
  }

  static Column partition(Column hash, int partitions) {
    return shiftright(hash.multiply(partitions), BITS);
  }

  /** The least hash of a partition, or {@link #END} for the one after the last. */
  public static long startOf(int partition, int partitions) {
    return (END * partition + partitions - 1) / partitions;
  }
}
