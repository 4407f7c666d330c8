package dev.prefixmill.job.build;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import dev.prefixmill.job.ingest.Utf8Hash;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.text.Utf8;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The keys at which the shards begin. They are chosen from a sample, to make shards of about equal
 * size.
 *
 * @param starts rising, from the empty key
 */
public record ShardBoundaries(List<String> starts) implements Serializable {
  public static final int MAX_SHARDS = 4096;

  private static final long ENTRIES_PER_SHARD = 2_000_000;

  /** A shard this many times its fair size is badly out of balance. */
  private static final double MAX_IMBALANCE = 2;

  /** What an entry costs besides its key. */
  private static final int ENTRY_BYTES = 8;

  /** Shards for which there are no keys begin at private-use characters, from this one up. */
  private static final int FIRST_SPARE = 0x10_0000;

  public ShardBoundaries {
    starts = List.copyOf(starts);
  }

  /** How many shards to make. Near the usual size, the number stays as it was. */
  static int count(long entries, @Nullable Integer asked, @Nullable ShardBoundaries previous) {
    if (asked != null) {
      return asked;
    }
    if (previous != null) {
      long each = entries / previous.size();
      if (each >= ENTRIES_PER_SHARD / 4 && each <= ENTRIES_PER_SHARD * 3 / 2) {
        return previous.size();
      }
    }
    return (int) Math.min(MAX_SHARDS, (entries - 1) / ENTRIES_PER_SHARD + 1);
  }

  /**
   * Chooses the boundaries of a new base.
   *
   * @param entries the rows of the counts that it will hold
   * @param size how many of them there are
   * @param asked the number of shards, or null to go by the size
   */
  public static ShardBoundaries plan(
      Dataset<Row> entries, long size, @Nullable Integer asked, @Nullable Manifest live) {
    ShardBoundaries previous =
        live == null
            ? null
            : new ShardBoundaries(live.shards().stream().map(ShardFile::from).toList());
    int count = count(size, asked, previous);
    List<String> sample = count == 1 ? List.of() : sample(entries, size, count);
    ShardBoundaries chosen = choose(sample, count, previous);
    if (count == 1 || !chosen.equals(previous)) {
      return chosen;
    }
    ShardBoundaries kept = chosen.anchoredTo(chosen.firstKeys(entries));
    return kept != null ? kept : choose(sample, count, null);
  }

  /**
   * Makes each boundary a start of its shard's first key, without moving any key to another shard.
   * The manifest shows the boundaries, and an inherited one may spell a query that has since been
   * erased or blocked.
   *
   * @param firstKeys by shard, for those that have any
   * @return null if a shard has lost all its keys
   */
  @Nullable ShardBoundaries anchoredTo(Map<Integer, String> firstKeys) {
    List<String> anchored = new ArrayList<>();
    for (String start : starts) {
      String first = firstKeys.get(anchored.size());
      if (start.isEmpty() || isSpare(start) || (first != null && first.startsWith(start))) {
        anchored.add(start);
      } else if (first != null) {
        anchored.add(between(start, first));
      } else {
        return null;
      }
    }
    return new ShardBoundaries(anchored);
  }

  private Map<Integer, String> firstKeys(Dataset<Row> entries) {
    return entries
        .select("key")
        .javaRDD()
        .mapToPair(row -> new Tuple2<>(shardOf(row.getString(0)), row.getString(0)))
        .reduceByKey((a, b) -> Utf8.ORDER.compare(a, b) <= 0 ? a : b, 1)
        .collectAsMap();
  }

  private static boolean isSpare(String start) {
    return start.length() == 2 && start.codePointAt(0) >= FIRST_SPARE;
  }

  /**
   * The keys with the least hashes. They are spread evenly over all the keys, are the same under
   * any partitioning, and are enough for shards within a few percent of each other.
   */
  private static List<String> sample(Dataset<Row> entries, long size, int count) {
    int wanted = Math.max(20_000, 250 * count);
    UDF1<String, Long> hashOf = key -> Utf8Hash.of(key) >>> 1;
    // Without this bound, every task would send the driver a whole sample of its own.
    long bound = (long) (2.0 * wanted / (double) size * (double) Long.MAX_VALUE);
    return entries
        .select(udf(hashOf, DataTypes.LongType).apply(col("key")).as("hash"), col("key"))
        .filter(col("hash").leq(bound))
        .orderBy("hash", "key")
        .limit(wanted)
        .collectAsList()
        .stream()
        .map(row -> row.getString(1))
        .toList();
  }

  /** Keeps the previous boundaries if it can, so that partial servers may swap one at a time. */
  static ShardBoundaries choose(
      List<String> sample, int count, @Nullable ShardBoundaries previous) {
    if (previous != null && previous.size() == count && previous.balances(sample)) {
      return previous;
    }
    List<String> sorted = new ArrayList<>(sample);
    sorted.sort(Utf8.ORDER);
    long total = sorted.stream().mapToLong(ShardBoundaries::bytes).sum();
    List<String> starts = new ArrayList<>(List.of(""));
    String last = "";
    long before = 0;
    for (String key : sorted) {
      if (starts.size() < count && before * count >= total * starts.size() && !key.equals(last)) {
        starts.add(between(last, key));
      }
      before += bytes(key);
      last = key;
    }
    // With more shards than keys, the rest are empty.
    for (int spare = 0; starts.size() < count; spare++) {
      starts.add(Character.toString(FIRST_SPARE + spare));
    }
    starts.sort(Utf8.ORDER);
    return new ShardBoundaries(starts.stream().distinct().toList());
  }

  public int size() {
    return starts.size();
  }

  int shardOf(String key) {
    int at = Collections.binarySearch(starts, key, Utf8.ORDER);
    return at >= 0 ? at : -at - 2;
  }

  private boolean balances(List<String> sample) {
    long[] sizes = new long[size()];
    sample.forEach(key -> sizes[shardOf(key)] += bytes(key));
    double largest = (double) Arrays.stream(sizes).max().orElse(0);
    double total = (double) Arrays.stream(sizes).sum();
    // One of two shards can never be over twice its share, hence the second test.
    return size() == 1 || (largest <= MAX_IMBALANCE * total / size() && largest <= 0.8 * total);
  }

  /** The shortest prefix of a key that is above the key before it. */
  private static String between(String lower, String key) {
    int end = 0;
    do {
      end = key.offsetByCodePoints(end, 1);
    } while (lower.startsWith(key.substring(0, end)) || key.charAt(end - 1) == ' ');
    return key.substring(0, end);
  }

  private static long bytes(String key) {
    return ENTRY_BYTES + (long) Utf8.length(key);
  }
}
