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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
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
  public static final int MAX_HIDERS = 50_000;

  /** Nobody chose to hide "witches" with an obscenity, so its twins must also start as it does. */
  private static final int SHARED_WITH_OFFENSIVE = 3;

  /** A query that lists would have shown, but for its words. */
  public record Hider(String context, String key, double weight, Verdict verdict)
      implements Serializable {
    int sharedStart() {
      return verdict == Verdict.OFFENSIVE ? SHARED_WITH_OFFENSIVE : 0;
    }
  }

  private final List<Hider> hiders;
  private final String policy;
  private final TextFilter filter;
  private transient volatile @Nullable Map<Integer, List<Hider>> bySketch;

  private BlockedTwins(List<Hider> hiders, String policy, TextFilter filter) {
    this.hiders = hiders;
    this.policy = policy;
    this.filter = filter;
  }

  /**
   * Indexes the banned queries that have passed the floor.
   *
   * @param banned the heaviest {@link #MAX_HIDERS} of them
   */
  public static BlockedTwins of(
      List<Hider> banned, CountPolicy policy, NearDuplicatePolicy nearDuplicates) {
    return new BlockedTwins(
        nearDuplicates.rule() == NearDuplicatePolicy.Rule.KEEP ? List.of() : List.copyOf(banned),
        nearDuplicates.toString(),
        new TextFilter(policy.lists(), policy.folding()));
  }

  /** The condition that a row of some scored queries is the twin of none of their banned ones. */
  public static Column isNoTwin(
      Dataset<Row> scored, CountPolicy policy, NearDuplicatePolicy nearDuplicates) {
    if (nearDuplicates.rule() == NearDuplicatePolicy.Rule.KEEP) {
      return lit(true);
    }
    List<Hider> banned =
        scored
            .filter(col("verdict").isin(Verdict.BLOCKED.name(), Verdict.OFFENSIVE.name()))
            .filter(col("people").geq(policy.minUsers()))
            .select("context", "key", "weight", "verdict")
            .orderBy(col("weight").desc(), col("context"), col("key"))
            .limit(MAX_HIDERS)
            .collectAsList()
            .stream()
            .map(
                row ->
                    new Hider(
                        row.getString(0),
                        row.getString(1),
                        row.getDouble(2),
                        Verdict.valueOf(row.getString(3))))
            .toList();
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(scored.sparkSession().sparkContext());
    Broadcast<BlockedTwins> twins = context.broadcast(of(banned, policy, nearDuplicates));
    // Later steps scan the queries several times, and the few twins are cheaper to look up.
    Broadcast<Set<List<String>>> found =
        context.broadcast(
            new HashSet<>(
                scored
                    .filter(PublishFilter.isPublished())
                    .select("context", "key", "weight")
                    .javaRDD()
                    .filter(
                        row ->
                            twins
                                .value()
                                .isTwin(row.getString(0), row.getString(1), row.getDouble(2)))
                    .map(row -> Arrays.asList(row.getString(0), row.getString(1)))
                    .collect()));
    UDF2<String, String, Boolean> isTwin =
        (list, key) -> found.value().contains(List.of(list, key));
    return found.value().isEmpty()
        ? lit(true)
        : not(
            udf(isTwin, DataTypes.BooleanType)
                .withName("is_twin")
                .apply(col("context"), col("key")));
  }

  public boolean isTwin(String context, String key, double weight) {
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
