package dev.prefixmill.job.clean;

import static dev.prefixmill.job.runtime.InternalRowRelation.rowsOf;
import static org.apache.spark.sql.functions.col;

import dev.prefixmill.job.runtime.InternalRowRelation;
import dev.prefixmill.job.runtime.Partitions;
import dev.prefixmill.job.runtime.Saturating;
import dev.prefixmill.job.spelling.Finding;
import dev.prefixmill.job.spelling.LogSample;
import dev.prefixmill.job.spelling.RestOfLog;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Makes the comparisons of {@link PopularQueries} for a log that is larger than its sample, on the
 * executors. Each query goes to two partitions: to its twins by its sketch, and by its first word
 * to the queries that go on from it or differ in an inner word.
 */
final class RareQueries {
  /** The driver and every server get the findings, so they have a limit. */
  private static final int MAX_FINDINGS = 1_000_000;

  private static final StructType SCHEMA =
      StructType.fromDDL("slice int, key string, votes bigint, weight double, published boolean");

  /** A typed query, under its key after the spelling is corrected. */
  record Corrected(String key, long votes, double weight, boolean published) {}

  /** Those of the most votes come first, and of one query's the first to be looked for. */
  private record Found(String key, long votes, int step, Finding finding)
      implements Serializable, Comparable<Found> {
    private static final Comparator<Found> ORDER =
        Comparator.comparingLong(Found::votes)
            .reversed()
            .thenComparing(Found::key)
            .thenComparing(Found::step);

    @Override
    public int compareTo(Found other) {
      return ORDER.compare(this, other);
    }
  }

  private RareQueries() {}

  /**
   * Returns the findings by key.
   *
   * @param spelling rules that have the corrections of words, and no others yet
   */
  static Map<String, Finding> compare(
      RestOfLog log, CleaningRules spelling, boolean mergesTwins, boolean fixesSpelling) {
    JavaRDD<LogSample.Query> queries = log.withSample();
    if (queries == null || !(mergesTwins || fixesSpelling)) {
      return Map.of();
    }
    int slices = log.partitions();
    Broadcast<CleaningRules> rules =
        JavaSparkContext.fromSparkContext(queries.context()).broadcast(spelling);
    JavaRDD<InternalRow> rows =
        queries.flatMap(
            query -> {
              String key = rules.value().rewriter().rewrite(query.key(), query.text()).key();
              List<InternalRow> copies = new ArrayList<>(2);
              if (mergesTwins && !key.isEmpty()) {
                copies.add(row(Math.floorMod(PopularQueries.sketchOf(key), slices), key, query));
              }
              if (fixesSpelling && key.indexOf(' ') > 0) {
                copies.add(
                    row(
                        slices
                            + Math.floorMod(
                                StringUtils.substringBefore(key, ' ').hashCode(), slices),
                        key,
                        query));
              }
              return copies.iterator();
            });
    Map<String, Finding> findings = new HashMap<>();
    rowsOf(
            InternalRowRelation.toDataFrame(log.spark(), rows.rdd(), SCHEMA)
                .repartition(2 * slices, Partitions.hashingTo(col("slice"), 2 * slices)))
        .mapPartitionsWithIndex((slice, some) -> compare(some, slice < slices), false)
        .takeOrdered(MAX_FINDINGS)
        .forEach(found -> findings.putIfAbsent(found.key, found.finding));
    return findings;
  }

  private static Iterator<Found> compare(Iterator<InternalRow> rows, boolean bySketch) {
    List<Corrected> queries = new ArrayList<>();
    rows.forEachRemaining(
        row ->
            queries.add(
                new Corrected(
                    row.getString(1), row.getLong(2), row.getDouble(3), row.getBoolean(4))));
    PopularQueries compared = PopularQueries.ofCorrected(queries);
    if (bySketch) {
      compared.findTwins();
    } else {
      compared.findUnfinished();
      compared.findSlipsInside();
    }
    Map<String, Long> votes = new HashMap<>();
    queries.stream()
        .filter(query -> compared.findings().containsKey(query.key))
        .forEach(query -> votes.merge(query.key, query.votes, Saturating::add));
    return compared.findings().entrySet().stream()
        .map(
            each ->
                new Found(
                    each.getKey(),
                    votes.getOrDefault(each.getKey(), 0L),
                    each.getValue().instead().isEmpty() ? 0 : bySketch ? 1 : 2,
                    each.getValue()))
        .iterator();
  }

  private static InternalRow row(int slice, String key, LogSample.Query query) {
    return new GenericInternalRow(
        new Object[] {
          slice, UTF8String.fromString(key), query.votes(), query.weight(), query.published()
        });
  }
}
