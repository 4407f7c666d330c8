package dev.prefixmill.job;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.build.PublishedContexts;
import dev.prefixmill.job.catalog.Catalog;
import dev.prefixmill.job.clean.CleaningPolicy;
import dev.prefixmill.job.count.Counted;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.publish.BasePublisher;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.JobMetrics;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.runtime.StepTimes;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.job.state.CountsDirectory;
import dev.prefixmill.job.state.IngestCheckpoint;
import dev.prefixmill.job.state.NewStore;
import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.BaseSettings;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.Utf8;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The nightly job: turns logs into a base, and publishes it if it passes the checks. */
public final class CompileJob {
  /**
   * What a compile built, and the lines to print about it.
   *
   * @param heldBack why the base was kept but not published; null if it is live or staged
   */
  public record CompileResult(Manifest base, List<String> summary, @Nullable String heldBack) {}

  private final SparkRuntime spark;
  private final Store store;
  private final CompileOptions options;
  private final @Nullable Catalog catalog;
  private final @Nullable Manifest live;
  private final CountsDirectory countsDirectory;
  private final boolean publishes;
  private final StepTimes steps;

  private CompileJob(
      SparkRuntime spark,
      Store store,
      CompileOptions options,
      @Nullable Catalog catalog,
      @Nullable Manifest live,
      CountsDirectory countsDirectory,
      boolean publishes,
      StepTimes steps) {
    this.publishes = publishes;
    this.steps = steps;
    this.spark = spark;
    this.store = store;
    this.options = catalog == null ? options : options.withPolicy(catalog.policy());
    this.catalog = catalog;
    this.live = live;
    this.countsDirectory = countsDirectory;
  }

  public static CompileResult run(SparkRuntime spark, Store store, CompileOptions options) {
    return run(spark, store, options, true);
  }

  /** Leaves the base staged. Its metrics are apart, so that they do not hide those of the night. */
  public static CompileResult stage(SparkRuntime spark, Store store, CompileOptions options) {
    return run(spark, store, options, false);
  }

  private static CompileResult run(
      SparkRuntime spark, Store store, CompileOptions options, boolean publishes) {
    return JobMetrics.measure(
        store,
        publishes ? "compile" : "stage",
        result -> figures(result, publishes),
        steps ->
            spark.run(
                () -> {
                  Manifest live = liveManifest(store, options);
                  CountsDirectory counts =
                      CountsDirectory.of(store, options.counts, live, spark.hadoop());
                  List<LogFile> logs = Logs.list(spark.hadoop(), options.logs);
                  try (Catalog catalog = readCatalog(spark, options, steps)) {
                    return new CompileJob(
                            spark, store, options, catalog, live, counts, publishes, steps)
                        .compileInDraft(logs);
                  }
                }));
  }

  /** The whole of a compile, from the logs to the pointer. */
  private CompileResult compile(
      DraftVersion draft, List<LogFile> logs, @Nullable IngestCheckpoint earlier) {
    HadoopFolder countsFolder = countsDirectory.create(draft.version());
    try (AggregationRun run =
        steps.run("read", () -> AggregationRun.ingest(spark, options, logs, earlier))) {
      Counted counted = steps.run("count", () -> run.count(countsFolder, live));
      Counted whole =
          new DormantQueries(spark, options, run.input().secret().hasher()).summed(counted, steps);
      run.checkpoint(whole.tables());
      List<Context> contexts = contexts(run, whole);
      CleaningPolicy cleaning =
          keepsAsTyped(run) ? options.cleaning().asTyped() : options.cleaning();
      BaseBuilder.Built built =
          new BaseBuilder(spark, options, cleaning, draft, contexts, whole, run)
              .build(catalog, live, steps);
      FilterSummary leftOut = review(run, whole, built);
      Manifest base = steps.run("check", () -> seal(draft, run, contexts, built, leftOut));
      return publish(
          draft,
          base,
          List.of(
              run.report(),
              catalog == null ? List.of() : catalog.report(),
              leftOut.lines(),
              List.of(steps.report())));
    }
  }

  private List<Context> contexts(AggregationRun run, Counted counted) {
    return PublishedContexts.select(
        counted.totals(),
        run.input().stats(),
        catalog == null ? Map.of() : catalog.contextNames(),
        options.policy,
        spark::say);
  }

  /** Warns of what was left out, and throws if that was everything. */
  private FilterSummary review(AggregationRun run, Counted counted, BaseBuilder.Built built) {
    FilterSummary leftOut = run.leftOut(counted, built);
    leftOut.warnings().forEach(spark::say);
    if (counted.totals().get("").published() + built.netGain() == 0
        && built.supplement().phrases().isEmpty()
        && built.supplement().items().isEmpty()) {
      throw leftOut.nothingLeft();
    }
    if (keepsAsTyped(run) && options.cleaning().tidies()) {
      spark.say(
          "The queries stay as they were typed, as in release 1.0.0. Give --misspellings fix once to clean them from then on.");
    }
    return leftOut;
  }

  /**
   * A store of release 1.0.0 keeps its queries from night to night, until its owner asks otherwise.
   */
  private boolean keepsAsTyped(AggregationRun run) {
    return live != null
        && run.input().earlier() != null
        && !Boolean.TRUE.equals(options.fixMisspellings)
        && BuildInfo.of(live).asTyped();
  }

  private static @Nullable Catalog readCatalog(
      SparkRuntime spark, CompileOptions options, StepTimes steps) {
    String path = options.catalog;
    return path == null
        ? null
        : steps.run("catalog", () -> Catalog.read(spark, path, options.reading, options.policy));
  }

  private CompileResult compileInDraft(List<LogFile> logs) {
    IngestCheckpoint earlier =
        options.incremental && live != null ? countsDirectory.checkpointOf(live) : null;
    NewStore newStore = NewStore.at(store);
    boolean built = false;
    try (DraftVersion draft = store.begin(Layer.BASE)) {
      CompileResult outcome = compile(draft, logs, earlier);
      built = true;
      return outcome;
    } finally {
      cleanUp(built, newStore);
    }
  }

  /** Writes the manifest, and compares it with the files. */
  private Manifest seal(
      DraftVersion draft,
      AggregationRun run,
      List<Context> contexts,
      BaseBuilder.Built built,
      FilterSummary leftOut) {
    CountPolicy policy = options.policy;
    attach(draft, Attachment.BLOCKLIST, policy.lists().blocked());
    attach(draft, Attachment.DEMOTE, policy.lists().demoted());
    attach(draft, Attachment.ALLOWLIST, policy.lists().allowed());
    if (!policy.lists().codes().isEmpty()) {
      draft.attach(Attachment.CODES, policy.lists().codes().toBytes());
    }
    BuildInfo build =
        new BuildInfo(
            policy.minUsers(),
            run.decay().toString(),
            policy.asYouType(),
            policy.lists().hidesOffensive(),
            run.input().stats().hasUsers(),
            built.dropsCampaignTags(),
            keepsAsTyped(run),
            run.asOf(),
            run.until(),
            countsDirectory.uri(),
            leftOut.parts());
    Map<String, Object> recorded = build.toJson();
    recorded.put(BaseSettings.FIELD, RecordedSettings.of(options));
    spark.say("Checking...");
    return draft.sealVerified(
        draft
            .describe(
                policy.folding(),
                options.kinds,
                options.nearDuplicates,
                contexts,
                built.shards(),
                recorded)
            .with(built.supplement()));
  }

  private CompileResult publish(DraftVersion draft, Manifest base, List<List<String>> account) {
    BasePublisher.Result result =
        publishes
            ? BasePublisher.publish(store, base, draft::publish, options.force, spark::say)
            : BasePublisher.stage(store, base, draft, spark::say);
    List<String> summary =
        Stream.concat(account.stream(), Stream.of(result.summary())).flatMap(List::stream).toList();
    return new CompileResult(base, summary, result.heldBack());
  }

  /** What cannot be removed now is tried again by the next run, so it fails nothing. */
  private void cleanUp(boolean built, @Nullable NewStore newStore) {
    try {
      if (built) {
        store.prune(Layer.BASE, options.keep);
      }
      countsDirectory.prune();
      if (!built && newStore != null) {
        newStore.remove(spark.hadoop());
      }
    } catch (IOException | Failure e) {
      if (built) {
        spark.say("Warning: old versions could not be removed: " + e.getMessage());
      }
    }
  }

  /** A damaged base must not stand in the way of the full compile that replaces it. */
  private static @Nullable Manifest liveManifest(Store store, CompileOptions options) {
    try {
      String version = store.current(Layer.BASE);
      return version == null ? null : store.manifest(Layer.BASE, version);
    } catch (Failure damage) {
      if (options.incremental) {
        throw damage;
      }
      return null;
    }
  }

  private static void attach(DraftVersion draft, String name, List<String> lines) {
    if (!lines.isEmpty()) {
      draft.attach(name, Utf8.bytes(String.join("\n", lines) + "\n"));
    }
  }

  private static Map<JobMetrics.Figure, Number> figures(CompileResult result, boolean publishes) {
    return Map.of(
        JobMetrics.Figure.PUBLISHED,
        publishes && result.heldBack() == null ? 1 : 0,
        JobMetrics.Figure.QUERIES,
        result.base().queries(),
        JobMetrics.Figure.BYTES,
        result.base().bytes());
  }
}
