package dev.prefixmill.job.trend;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.EventShuffle;
import dev.prefixmill.job.clean.QueryRewriter;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.ingest.ReadReport;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.JobMetrics;
import dev.prefixmill.job.runtime.Partitions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.job.score.ScoredQuery;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.source.ItemFinder;
import dev.prefixmill.text.Wording;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One round: counts a window of searches, compares it with the live base, publishes an overlay. */
public final class TrendJob {
  private static final int MAX_TRENDS = 50_000;
  private static final int OVERLAYS_KEPT = 5;

  /** How far the clock that dates a file may lag the one that dates its rows. */
  private static final Duration CLOCK_SLACK = Duration.ofMinutes(5);

  /**
   * What a round did.
   *
   * @param overlay null if the round left the live one as it was
   */
  public record TrendResult(@Nullable Manifest overlay, List<String> summary) {}

  private final SparkRuntime spark;
  private final Store store;
  private final TrendOptions options;
  private final Version base;
  private final Instant start;
  private final Instant end;

  private TrendJob(
      SparkRuntime spark, Store store, TrendOptions options, Version base, Instant end) {
    this.spark = spark;
    this.store = store;
    this.options = options;
    this.base = base;
    this.end = end;
    this.start = end.minus(options.window());
  }

  public static TrendResult run(SparkRuntime spark, Store store, TrendOptions options) {
    return JobMetrics.measure(
        store, "trend", TrendJob::figures, steps -> round(spark, store, options));
  }

  private static Map<JobMetrics.Figure, Number> figures(TrendResult result) {
    Manifest overlay = result.overlay();
    return Map.of(
        JobMetrics.Figure.PUBLISHED,
        overlay == null ? 0 : 1,
        JobMetrics.Figure.QUERIES,
        overlay == null ? 0 : overlay.queries());
  }

  private static TrendResult round(SparkRuntime spark, Store store, TrendOptions options) {
    try (Version base = store.openCurrent(Layer.BASE)) {
      if (base == null) {
        throw noBase(store);
      }
      Instant end =
          options.asOf() != null ? options.asOf() : Instant.now().truncatedTo(ChronoUnit.MILLIS);
      return spark.run(() -> new TrendJob(spark, store, options, base, end).run());
    }
  }

  public static Failure noBase(Store store) {
    return new Failure(store + " has no base to compare with; run 'prefixmill compile' first");
  }

  /** The whole of a round, from the logs to the pointer. */
  private TrendResult run() {
    TrendWindow window = countWindow();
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
    return publish(trends);
  }

  private TrendResult publish(List<Trend> trends) {
    Manifest overlay = new Overlay(base, start, end, trends).publish(store, options.ttl());
    store.prune(Layer.OVERLAY, OVERLAYS_KEPT);
    List<String> texts = trends.stream().map(Trend::text).distinct().toList();
    return new TrendResult(
        overlay,
        List.of(
            texts.isEmpty() ? "Nothing is trending." : "Trending: " + Wording.some(texts) + ".",
            "Published overlay %s for the window from %s to %s; it expires at %s."
                .formatted(overlay.version(), start, end, overlay.expiresAt())));
  }

  /** Null if the window has no searches. */
  private @Nullable TrendWindow countWindow() {
    List<LogFile> files = recent(Logs.list(spark.hadoop(), options.logs(), start));
    if (files.isEmpty()) {
      return null;
    }
    Logs logs = Logs.ofFiles(spark.session(), files, options.reading()).byNetwork();
    CountPolicy policy = policy();
    TimeRange window = new TimeRange(start.toEpochMilli(), end.toEpochMilli());
    QueryEvents events =
        QueryEvents.of(
            spark.session(),
            logs,
            window,
            policy.folding(),
            policy.asYouType(),
            UserHasher.unkeyed(),
            policy.lists().codes());
    spark.say("Reading " + Wording.count(files.size(), "log", "logs") + "...");
    int partitions = Partitions.forBytes(spark.session(), events.bytes());
    boolean hasUsers = BuildInfo.of(base.manifest()).hasUsers();
    try (EventShuffle shuffle = EventShuffle.run(events, null, hasUsers, partitions)) {
      check(logs);
      return events.stats().searchRows() == 0
          ? null
          : TrendWindow.count(shuffle, policy, base.manifest().nearDuplicates(), window.until());
    }
  }

  /** Warns or throws about what reading found. */
  private void check(Logs logs) {
    ReadReport read = logs.report();
    read.warnings().forEach(spark::say);
    if (read.rows() > 0) {
      read.checkReadable();
      if (!logs.has(Role.TIME)) {
        throw new Failure(
            "the logs have no times, so there is no window; name the column with --column"
                + " time=NAME");
      }
      if (base.manifest().contexts().size() > 1 && !logs.has(Role.CONTEXT)) {
        spark.say(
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

  /** The base's own policy, so that its options need not be passed again. */
  private CountPolicy policy() {
    BuildInfo build = BuildInfo.of(base.manifest());
    return new CountPolicy(
        base.manifest().folding(),
        Math.max(build.minUsers(), TrendRule.LEAST_PEOPLE),
        Decay.NONE,
        build.asYouType(),
        BuildInfo.listsOf(base));
  }

  /** A context without searches in the base has no shares to compare with, and so no trends. */
  private List<Trend> trendsOf(TrendWindow window) {
    Map<String, TrendRule> rules = new HashMap<>();
    for (Context context : base.manifest().contexts()) {
      ContextTotals.Totals totals = window.totals().get(context.key());
      if (context.weight() > 0) {
        rules.put(context.key(), new TrendRule(context, totals.traffic(), totals.published()));
      }
    }
    Predicate<String> findsItem =
        base.manifest().supplement().requiresItem() ? ItemFinder.leadingToAnyIn(base) : key -> true;
    List<Trend> trends = new ArrayList<>();
    QueryRewriter rewriter = QueryRewriter.of(base);
    for (ScoredQuery query : window.cleaned(rewriter)) {
      TrendRule rule = rules.get(query.context());
      if (rule != null) {
        Entry known = base.find(query.context(), query.key());
        Trend trend =
            rule.judge(query, known == null ? 0 : known.weight() / rewriter.factor(query.key()));
        if (trend != null && findsItem.test(query.key())) {
          trends.add(trend);
        }
      }
    }
    trends.sort(Comparator.comparingDouble(Trend::excess).reversed());
    return trends.subList(0, Math.min(MAX_TRENDS, trends.size()));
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

  private static TrendResult unchanged(String why) {
    return new TrendResult(null, List.of(why));
  }
}
