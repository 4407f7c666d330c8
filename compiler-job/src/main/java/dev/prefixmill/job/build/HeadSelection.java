package dev.prefixmill.job.build;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.xxhash64;

import dev.prefixmill.shard.Weights;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/**
 * Chooses the heaviest entries, such as those of a {@link Head}, from a histogram of their weights,
 * so that nothing is sorted. Among the entries that weigh just the floor, a hash decides.
 *
 * @param floor as in {@link Head#floor}
 */
public record HeadSelection(Dataset<Row> all, Column isTaken, double floor) {

  /** This leaves room under the limit of a table, because the size is met only roughly. */
  public static final int MAX_SIZE = 7_000_000;

  private static final long HASHES = 1L << 32;

  /** Takes about {@code size} of the rows that a {@link ShardBuilder} would. */
  public static HeadSelection of(Dataset<Row> entries, int size) {
    Column weight =
        udf((UDF1<Double, Double>) Weights::round, DataTypes.DoubleType).apply(col("weight"));
    List<Row> histogram = new ArrayList<>(entries.groupBy(weight).count().collectAsList());
    histogram.sort(Comparator.comparingDouble(row -> -row.getDouble(0)));
    long room = size;
    for (Row equal : histogram) {
      if (equal.getLong(1) > room) {
        double floor = equal.getDouble(0);
        Column drawn = pmod(xxhash64(col("key")), lit(HASHES)).lt(HASHES * room / equal.getLong(1));
        return new HeadSelection(
            entries, weight.gt(floor).or(weight.equalTo(floor).and(drawn)), floor);
      }
      room -= equal.getLong(1);
    }
    return new HeadSelection(entries, lit(true), 0);
  }

  public Dataset<Row> entries() {
    return all.filter(isTaken);
  }
}
