package dev.prefixmill.job.filter;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.udf;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.text.NearDuplicateDetector;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Leaves out the near-duplicates that a blocked or offensive query would have hidden. That query is
 * in no shard, so a lookup cannot know of them, and its commonest misspelling would take its place.
 *
 * <p>Near-duplicates have the same {@link NearDuplicateDetector#sketch}, or would have if a
 * character were taken from one or both. So the blocked queries are indexed by those sketches.
 */
public final class BlockedTwins implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The most blocked queries that come to the driver. The lightest hide least. */
  private static final int MAX_HIDERS = 50_000;

  /** Nobody chose to hide "witches" with an obscenity, so its twins must also start as it does. */
  private static final int SHARED_WITH_OFFENSIVE = 3;

  private record Hider(String context, String key, double weight, int sharedStart)
      implements Serializable {}

  private final List<Hider> hiders;
  private final String policy;
  private final TextFilter filter;
  private transient volatile @Nullable Map<Integer, List<Hider>> bySketch;

  private BlockedTwins(List<Hider> hiders, String policy, TextFilter filter) {
    this.hiders = hiders;
    this.policy = policy;
    this.filter = filter;
  }

  /** Whether a row of scored queries is one that lists would have shown, but for its words. */
  public static Column isHider(int minUsers) {
    return col("verdict")
        .isin(Verdict.BLOCKED.name(), Verdict.OFFENSIVE.name())
        .and(col("people").geq(minUsers));
  }

  /** The condition that a row of some scored queries is the twin of none of their hiders. */
  public static Column isNoTwin(
      Dataset<Row> scored, CountPolicy policy, NearDuplicatePolicy nearDuplicates) {
    if (nearDuplicates.rule() == NearDuplicatePolicy.Rule.KEEP) {
      return lit(true);
    }
    List<Hider> hiders = new ArrayList<>();
    for (Row row :
        scored
            .filter(isHider(policy.minUsers()))
            .select("context", "key", "weight", "verdict")
            .orderBy(col("weight").desc(), col("context"), col("key"))
            .limit(MAX_HIDERS)
            .collectAsList()) {
      int shared = row.getString(3).equals(Verdict.OFFENSIVE.name()) ? SHARED_WITH_OFFENSIVE : 0;
      hiders.add(new Hider(row.getString(0), row.getString(1), row.getDouble(2), shared));
    }
    Broadcast<BlockedTwins> twins =
        JavaSparkContext.fromSparkContext(scored.sparkSession().sparkContext())
            .broadcast(
                new BlockedTwins(
                    hiders,
                    nearDuplicates.toString(),
                    new TextFilter(policy.lists(), policy.folding())));
    UDF3<String, String, Double, Boolean> isTwin =
        (context, key, weight) -> twins.value().isTwin(context, key, weight);
    return not(
        udf(isTwin, DataTypes.BooleanType)
            .withName("is_twin")
            .apply(col("context"), col("key"), col("weight")));
  }

  private boolean isTwin(String context, String key, double weight) {
    Map<Integer, List<Hider>> index = index();
    for (int sketch : sketches(key)) {
      for (Hider hider : index.getOrDefault(sketch, List.of())) {
        if (hider.context().equals(context)
            && hider.weight() >= weight
            && key.regionMatches(0, hider.key(), 0, hider.sharedStart())
            && new NearDuplicateDetector(NearDuplicatePolicy.parse(policy))
                .hides(hider.key(), hider.weight(), key, weight)) {
          return !filter.isAllowed(key);
        }
      }
    }
    return false;
  }

  private Map<Integer, List<Hider>> index() {
    Map<Integer, List<Hider>> index = bySketch;
    if (index == null) {
      index = new HashMap<>();
      for (Hider hider : hiders) {
        for (int sketch : IntStream.of(sketches(hider.key())).distinct().toArray()) {
          index.computeIfAbsent(sketch, unused -> new ArrayList<>(1)).add(hider);
        }
      }
      bySketch = index;
    }
    return index;
  }

  /** The sketch of a key without each of its characters, and last that of the whole key. */
  private static int[] sketches(String key) {
    byte[] bytes = Utf8.bytes(key);
    int[] sketches = new int[key.codePointCount(0, key.length()) + 1];
    Arrays.fill(sketches, NearDuplicateDetector.sketch(bytes, 0, bytes.length));
    for (int at = 0, i = 0; at < bytes.length; at += Utf8.width(bytes[at])) {
      sketches[i++] -= NearDuplicateDetector.sketch(bytes, at, at + Utf8.width(bytes[at]));
    }
    return sketches;
  }
}
