package dev.prefixmill.job.aggregate;

import static org.apache.spark.sql.functions.shiftright;

import dev.prefixmill.job.ingest.Utf8Hash;
import org.apache.spark.sql.Column;

/**
 * Says where a key lies in the counts. Each partition holds one range of hashes in order, so {@code
 * query --explain} finds a query by reading one page of one file.
 */
public final class KeyHash {
  private static final int BITS = 40;

  private KeyHash() {}

  public static long of(String key) {
    return Utf8Hash.of(key) >>> (Long.SIZE - BITS);
  }

  public static int partition(long hash, int partitions) {
    return (int) ((hash * partitions) >>> BITS);
  }

  static Column partition(Column hash, int partitions) {
    return shiftright(hash.multiply(partitions), BITS);
  }
}
