package dev.prefixmill.job.evaluate;

import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.sum;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.runtime.JobMetrics;
import dev.prefixmill.job.runtime.Partitions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.job.state.CountsDirectory;
import dev.prefixmill.json.Json;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.MatchKind;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Sums equal searches on Spark, and replays them against the live store a partition at a time.
 *
 * @param from null to replay every row
 */
public record EvaluateJob(
    List<String> logs, ReadOptions reading, @Nullable Instant from, Set<MatchKind> kinds) {

  /** The file among the metrics from which a report takes the last scores. */
  public static final String LAST_SCORES = "evaluate.json";

  private static final int BATCH_SIZE = 1 << 15;

  public Scorecard run(SparkRuntime spark, Store store) {
    // The store's metrics and last scores are those of what is live.
    if (store.isPreview()) {
      return evaluate(spark, store);
    }
    return JobMetrics.measure(
        store,
        "evaluate",
        scores -> Map.of(JobMetrics.Figure.MRR, scores.mrr()),
        steps -> evaluate(spark, store));
  }

  private Scorecard evaluate(SparkRuntime spark, Store store) {
    try (Version base = store.openCurrent(Layer.BASE);
        Version overlay = soundOverlay(spark, store)) {
      if (base == null) {
        throw noBase(store);
      }
      Replay replay = Replay.of(base, overlay, store.rules(), kinds);
      Scorecard scores = spark.run(() -> replay(spark, replay, base));
      judgeLinks(spark, store, base, scores);
      Map<String, Object> saved = scores.toJson();
      saved.putAll(
          Json.object(
              "base",
              base.manifest().version(),
              "time",
              Instant.now().truncatedTo(ChronoUnit.SECONDS).toString()));
      if (!store.isPreview()) {
        JobMetrics.write(store, LAST_SCORES, Json.write(saved));
      }
      return scores;
    }
  }

  private static void judgeLinks(SparkRuntime spark, Store store, Version base, Scorecard scores) {
    try {
      CountTables counts =
          CountsDirectory.of(store, null, null, spark.hadoop())
              .checkpointOf(base.manifest())
              .tables();
      spark.run(
          () ->
              counts.namingDamage(
                  () -> scores.judgeLinks(counts.withDormant(spark.session(), EventKind.SEARCH))));
    } catch (Failure unreadable) {
      spark.say(
          "Warning: unlinked rows are not counted, because "
              + StringUtils.substringBefore(unreadable.getMessage(), ";")
              + ".");
    }
  }

  public static Failure noBase(Store store) {
    return new Failure(store + " has no base to evaluate; run 'prefixmill compile' first");
  }

  private Scorecard replay(SparkRuntime spark, Replay replay, Version base) {
    Instant baseEnd = BuildInfo.of(base.manifest()).until();
    Logs opened = Logs.open(spark.session(), logs, reading);
    if (from != null && !opened.has(Role.TIME)) {
      throw new Failure(
          "--from needs times, and the logs have none; name the column with --column time=NAME");
    }
    long start = from == null ? Long.MIN_VALUE : from.toEpochMilli();
    long counted = baseEnd == null ? Long.MIN_VALUE : baseEnd.toEpochMilli();
    spark.say("Replaying...");
    boolean anySeen = false;
    List<Replay.Search> batch = new ArrayList<>();
    for (Iterator<Row> searches = distinctSearches(opened, start, spark.session());
        searches.hasNext(); ) {
      Row search = searches.next();
      batch.add(new Replay.Search(search.getString(0), search.getString(1), search.getLong(2)));
      if (batch.size() == BATCH_SIZE || !searches.hasNext()) {
        replay.addAll(batch);
        batch.clear();
      }
      anySeen |= !search.isNullAt(3) && search.getLong(3) < counted;
    }
    opened.report().warnings().forEach(spark::say);
    opened.report().check();
    if (replay.scorecard().searches() == 0) {
      throw new Failure("there is no search at or after " + from + "; give an earlier --from");
    }
    if (anySeen) {
      spark.say(
          "Warning: the base may have counted some of these searches, which flatters it; --from "
              + baseEnd
              + " leaves them out.");
    }
    return replay.scorecard();
  }

  /** A row for each text and context: how often it was searched for, and when first. */
  private static Iterator<Row> distinctSearches(Logs logs, long from, SparkSession spark) {
    JavaRDD<Row> searches =
        logs.searches(new TimeRange(from, Long.MAX_VALUE))
            .filter(event -> event.count() > 0 && event.time() >= from)
            .map(
                event ->
                    RowFactory.create(
                        event.text(),
                        Objects.toString(event.context(), ""),
                        event.count(),
                        event.time() == QueryEvent.NO_TIME ? null : event.time()));

    // The driver holds one partition at a time, so their number must follow the size of the logs.
    String before = spark.conf().get(SparkRuntime.SHUFFLE_PARTITIONS);
    spark.conf().set(SparkRuntime.SHUFFLE_PARTITIONS, Partitions.forBytes(spark, logs.bytes()));
    try {
      return spark
          .createDataFrame(
              searches,
              StructType.fromDDL("text string, context string, count bigint, time bigint"))
          .groupBy("text", "context")
          .agg(sum("count"), min("time"))
          .toLocalIterator();
    } finally {
      spark.conf().set(SparkRuntime.SHUFFLE_PARTITIONS, before);
    }
  }

  private static @Nullable Version soundOverlay(SparkRuntime spark, Store store) {
    try {
      return store.openCurrent(Layer.OVERLAY);
    } catch (Failure damage) {
      spark.say("Warning: evaluating without the overlay: " + damage.getMessage());
      return null;
    }
  }
}
