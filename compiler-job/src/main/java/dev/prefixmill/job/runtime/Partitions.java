package dev.prefixmill.job.runtime;

import static org.apache.spark.sql.functions.element_at;
import static org.apache.spark.sql.functions.lit;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.unsafe.hash.Murmur3_x86_32;

/** Chooses how many partitions a shuffle has, and sends rows to the partition that they name. */
public final class Partitions {
  private static final long BYTES_PER_PARTITION = 64 << 20;
  private static final long BYTES_WORTH_A_CORE = 2 << 20;
  private static final int MAX_PARTITIONS = 20_000;

  /** The seed of the Murmur3 hash by which Spark partitions and buckets rows. */
  private static final int SPARK_SEED = 42;

  private Partitions() {}

  /** How many partitions suit so many bytes of plain logs. */
  public static int forBytes(SparkSession spark, long bytes) {
    long cores =
        Math.min(spark.sparkContext().defaultParallelism(), bytes / BYTES_WORTH_A_CORE + 1);
    return (int) Math.min(MAX_PARTITIONS, Math.max(cores, bytes / BYTES_PER_PARTITION + 1));
  }

  /**
   * The value to repartition by, so that each row goes to the partition whose number, from 0, a
   * column gives. Spark 3.5 can only partition by a hash or by sampled ranges, so this is a value
   * that Spark hashes to that partition.
   */
  public static Column hashingTo(Column number, int partitions) {
    int[] values = new int[partitions];
    for (int value = 1, found = 0; found < partitions; value++) {
      int partition = Math.floorMod(Murmur3_x86_32.hashInt(value, SPARK_SEED), partitions);
      if (values[partition] == 0) {
        values[partition] = value;
        found++;
      }
    }
    return element_at(lit(values), number.cast("int").plus(1));
  }
}
