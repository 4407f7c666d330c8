package dev.prefixmill.job.evaluate;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.compile.BaseFacts;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.MatchKind;
import java.io.Serializable;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Sums equal searches on Spark, and replays them against the live store a partition at a time.
 *
 * @param from null to replay every row
 */
public record EvaluateJob(
    List<String> logs, ReadOptions reading, @Nullable Instant from, Set<MatchKind> kinds) {

  /**
   * @param seen whether the base may have counted it
   */
  private record Asked(String text, String context, boolean seen) implements Serializable {}

  public Scorecard run(SparkRuntime cluster, Store store) {
    try (Version base = store.openCurrent(Layer.BASE);
        Version overlay = soundOverlay(cluster, store)) {
      if (base == null) {
        throw noBase(store);
      }
      Replay replay = new Replay(base, overlay, store.rules(), kinds);
      return cluster.run(() -> replay(cluster, replay, BaseFacts.of(base.manifest()).until()));
    }
  }

  public static Failure noBase(Store store) {
    return new Failure(store + " has no base to evaluate; run 'prefixmill compile' first");
  }

  private Scorecard replay(SparkRuntime cluster, Replay replay, @Nullable Instant baseEnd) {
    Logs opened = Logs.open(cluster.session(), logs, reading);
    if (from != null && !opened.has(Role.TIME)) {
      throw new Failure(
          "--from needs times, and the logs have none; name the column with --column time=NAME");
    }
    long start = from == null ? Long.MIN_VALUE : from.toEpochMilli();
    long counted = baseEnd == null ? Long.MIN_VALUE : baseEnd.toEpochMilli();
    cluster.say("Replaying...");
    Iterator<Tuple2<Asked, Long>> searches =
        opened
            .searches(new TimeRange(start, Long.MAX_VALUE))
            .filter(search -> search.time() >= start)
            .mapToPair(search -> new Tuple2<>(asked(search, counted), search.count()))
            .reduceByKey(Long::sum)
            .toLocalIterator();
    boolean anySeen = false;
    while (searches.hasNext()) {
      Tuple2<Asked, Long> search = searches.next();
      replay.add(search._1().text(), search._1().context(), search._2());
      anySeen |= search._1().seen();
    }
    opened.report().warnings().forEach(cluster::say);
    opened.report().check();
    if (replay.scorecard().searches() == 0) {
      throw new Failure("there is no search at or after " + from + "; give an earlier --from");
    }
    if (anySeen) {
      cluster.say(
          "Warning: the base may have counted some of these searches, which flatters it; --from "
              + baseEnd
              + " leaves them out.");
    }
    return replay.scorecard();
  }

  private static Asked asked(QueryEvent search, long counted) {
    return new Asked(
        search.text(),
        Objects.toString(search.context(), ""),
        search.time() != QueryEvent.NO_TIME && search.time() < counted);
  }

  private static @Nullable Version soundOverlay(SparkRuntime cluster, Store store) {
    try {
      return store.openCurrent(Layer.OVERLAY);
    } catch (Failure damage) {
      cluster.say("Warning: evaluating without the overlay: " + damage.getMessage());
      return null;
    }
  }
}
