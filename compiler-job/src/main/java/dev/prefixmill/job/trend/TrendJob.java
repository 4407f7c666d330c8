package dev.prefixmill.job.trend;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.compile.BaseFacts;
import dev.prefixmill.job.count.Decay;
import dev.prefixmill.job.count.Leaders;
import dev.prefixmill.job.count.Period;
import dev.prefixmill.job.count.Policy;
import dev.prefixmill.job.count.Scored;
import dev.prefixmill.job.count.Shuffled;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.ReadReport;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Wording;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** One round: counts a window of searches, compares it with the live base, publishes an overlay. */
public final class TrendJob {
  /** The most queries of a window that come to the driver to be compared. */
  private static final int MOST_CANDIDATES = 500_000;

  private static final int MOST_TRENDS = 50_000;
  private static final int OVERLAYS_KEPT = 5;

  /** How far the clock that dates a file may lag the one that dates its rows. */
  private static final Duration CLOCK_SLACK = Duration.ofMinutes(5);

  /**
   * What a round did.
   *
   * @param overlay null if the round left the live one as it was
   */
  public record Outcome(@Nullable Manifest overlay, List<String> summary) {}

  private final SparkRuntime cluster;
  private final Store store;
  private final TrendOptions options;
  private final Version base;
  private final Instant start;
  private final Instant end;

  private TrendJob(SparkRuntime cluster, Store store, TrendOptions options, Version base) {
    this.cluster = cluster;
    this.store = store;
    this.options = options;
    this.base = base;
    this.end =
        options.asOf() != null ? options.asOf() : Instant.now().truncatedTo(ChronoUnit.MILLIS);
    this.start = end.minus(options.window());
  }

  public static Outcome run(SparkRuntime cluster, Store store, TrendOptions options) {
    try (Version base = store.openCurrent(Layer.BASE)) {
      if (base == null) {
        throw noBase(store);
      }
      return cluster.run(() -> new TrendJob(cluster, store, options, base).run());
    }
  }

  public static Failure noBase(Store store) {
    return new Failure(store + " has no base to compare with; run 'prefixmill compile' first");
  }

  private Outcome run() {
    Leaders window = countWindow();
    if (window == null) {
      return unchanged(
          "The window from %s to %s is empty, so nothing was published; for older logs, say when it ends with --as-of."
              .formatted(start, end));
    }
    List<Trend> trends = trendsOf(window);
    Instant later = options.force() ? null : laterWindowEnd();
    if (later != null) {
      return unchanged(
          "The live overlay is of a later window, to %s, so nothing was published; --force replaces it."
              .formatted(later));
    }
    Manifest overlay = new Overlay(base, start, end, trends).publish(store, options.ttl());
    store.prune(Layer.OVERLAY, OVERLAYS_KEPT);
    List<String> texts = trends.stream().map(Trend::text).distinct().toList();
    return new Outcome(
        overlay,
        List.of(
            texts.isEmpty() ? "Nothing is trending." : "Trending: " + Wording.some(texts) + ".",
            "Published overlay %s for the window from %s to %s; it expires at %s."
                .formatted(overlay.version(), start, end, overlay.expiresAt())));
  }

  /** Null if the window has no searches. */
  private @Nullable Leaders countWindow() {
    List<LogFile> files = recent(Logs.list(cluster.hadoop(), options.logs()));
    if (files.isEmpty()) {
      return null;
    }
    Logs logs = Logs.ofFiles(cluster.session(), files, options.reading());
    long from = start.toEpochMilli();
    long until = end.toEpochMilli();
    JavaRDD<QueryEvent> searches =
        logs.searches(new TimeRange(from, until)).filter(s -> s.time() >= from && s.time() < until);
    cluster.say("Reading " + Wording.count(files.size(), "log", "logs") + "...");
    Shuffled shuffled = new Shuffled(cluster, searches, logs.bytes(), policy(), null);
    try {
      check(logs);
      return shuffled.census().rows() == 0
          ? null
          : shuffled.leaders(Period.closed(until), MOST_CANDIDATES);
    } finally {
      shuffled.discard();
    }
  }

  /** Warns or throws about what reading found. */
  private void check(Logs logs) {
    ReadReport read = logs.report();
    read.warnings().forEach(cluster::say);
    if (read.rows() > 0) {
      read.checkReadable();
      if (!logs.has(Role.TIME)) {
        throw new Failure(
            "the logs have no times, so there is no window; name the column with --column"
                + " time=NAME");
      }
      if (base.manifest().contexts().size() > 1 && !logs.has(Role.CONTEXT)) {
        cluster.say(
            "Warning: the base has contexts and these logs have none, so trends are global only;"
                + " --column context=NAME names the column.");
      }
    }
  }

  /** A file last written before the window began has nothing in it. */
  private List<LogFile> recent(List<LogFile> files) {
    long since = start.minus(CLOCK_SLACK).toEpochMilli();
    // For a window in the future, the dates of files say nothing about their rows.
    boolean ahead = start.isAfter(Instant.now());
    return files.stream().filter(file -> ahead || file.modified() >= since).toList();
  }

  /** The base's rules, so that they need not be passed again. */
  private Policy policy() {
    BaseFacts facts = BaseFacts.of(base.manifest());
    return new Policy(
        base.manifest().folding(),
        Math.max(facts.minUsers(), TrendRule.LEAST_PEOPLE),
        Decay.NONE,
        facts.asYouType(),
        base.lines(Attachment.BLOCKLIST),
        base.lines(Attachment.DEMOTE));
  }

  /** A context that the base lacks has no shares to compare with, and so no trends. */
  private List<Trend> trendsOf(Leaders window) {
    Map<String, TrendRule> rules = new HashMap<>();
    for (Context context : base.manifest().contexts()) {
      String key = context.key();
      rules.put(
          key,
          new TrendRule(context, window.totals().traffic(key), window.totals().published(key)));
    }
    List<Trend> trends = new ArrayList<>();
    for (Scored query : window.queries()) {
      TrendRule rule = rules.get(query.context());
      if (rule != null) {
        Entry known = base.find(query.context(), query.key());
        Trend trend = rule.judge(query, known == null ? 0 : known.weight());
        if (trend != null) {
          trends.add(trend);
        }
      }
    }
    trends.sort(Comparator.comparingDouble(Trend::excess).reversed());
    return trends.subList(0, Math.min(MOST_TRENDS, trends.size()));
  }

  /** The end of the live overlay's window, if this round is late and would turn the clock back. */
  private @Nullable Instant laterWindowEnd() {
    try (Version live = store.openCurrent(Layer.OVERLAY)) {
      if (live == null || live.manifest().isExpired(System.currentTimeMillis())) {
        return null;
      }
      Instant liveEnd = Overlay.windowEndOf(live.manifest(), base.manifest().version());
      return liveEnd != null && liveEnd.isAfter(end) ? liveEnd : null;
    } catch (Failure damaged) {
      return null;
    }
  }

  private static Outcome unchanged(String why) {
    return new Outcome(null, List.of(why));
  }
}
