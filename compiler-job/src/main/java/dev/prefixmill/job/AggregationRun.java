package dev.prefixmill.job;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.CountingPeriod;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.KeyHash;
import dev.prefixmill.job.aggregate.QueryAggregator;
import dev.prefixmill.job.filter.PublishFilter;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.runtime.BackgroundStep;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.job.score.DecayChooser;
import dev.prefixmill.job.score.QueryScorer;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.job.state.IngestCheckpoint;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.text.Wording;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** The counting of one compile: from its logs to the counts that it leaves to the next. */
final class AggregationRun implements AutoCloseable {
  private final SparkRuntime spark;
  private final CompileOptions options;
  private final CompileInput input;
  private final @Nullable Instant asOf;
  private final CountingPeriod period;
  private long waitingRows;
  private DecayChooser.@Nullable Choice choice;

  private AggregationRun(
      SparkRuntime spark,
      CompileOptions options,
      CompileInput input,
      @Nullable Instant asOf,
      CountingPeriod period) {
    this.spark = spark;
    this.options = options;
    this.input = input;
    this.asOf = asOf;
    this.period = period;
  }

  /**
   * Reads the logs, and learns from them when the present is. The newest day and the one before it
   * stay open, and a day that an earlier compile settled stays settled.
   *
   * @param earlier the counts to add to; null to count every log
   */
  static AggregationRun ingest(
      SparkRuntime spark,
      CompileOptions options,
      List<LogFile> files,
      @Nullable IngestCheckpoint earlier) {
    CompileInput input = CompileInput.read(spark, options, files, earlier);
    OptionalLong newest = input.stats().newest(System.currentTimeMillis());
    Instant asOf = options.asOf();
    if (asOf == null && newest.isPresent()) {
      asOf = Instant.ofEpochMilli(newest.getAsLong());
      warnOfStrays(spark, input.stats(), asOf);
    }
    long now = asOf == null ? 0 : asOf.toEpochMilli();
    long openFrom = InputStats.startOfPreviousDay(Math.min(now, newest.orElse(now)));
    if (input.earlier() != null) {
      openFrom = Math.max(openFrom, input.earlier().openFrom());
    }
    return new AggregationRun(
        spark, options, input, asOf, new CountingPeriod(now, options.until(), openFrom));
  }

  /** Counts, filters and scores every query, and writes the table of them into a folder. */
  CountTables countAndScore(HadoopFolder folder, @Nullable Manifest live) {
    spark.say("Counting...");
    IngestCheckpoint earlier = input.earlier();
    return earlier == null
        ? countAndScore(null, folder, live)
        : earlier
            .tables()
            .namingDamage(
                () ->
                    countAndScore(
                        earlier.queries(
                            spark.session(),
                            input.secret().hasher(),
                            options.policy().lists().codes()),
                        folder,
                        live));
  }

  private CountTables countAndScore(
      @Nullable Dataset<Row> earlier, HadoopFolder folder, @Nullable Manifest live) {
    CountPolicy policy = options.policy();
    choice = chooseDecay(earlier, live);
    Dataset<Row> retypes =
        options.cleaning().fixesSpelling()
            ? input.events().retypeSums(input.stats(), input.secret().hasher(), policy, period)
            : null;
    Dataset<Row> queries =
        QueryAggregator.aggregate(input.events(), earlier, retypes, policy, period);
    Dataset<Row> judged = PublishFilter.withVerdict(queries, policy);
    Dataset<Row> scored = QueryScorer.score(judged, decay(), period.now());
    return CountTables.writeQueries(folder, scored, input.events().partitions());
  }

  /** Returns null if the owner has chosen, or if there is too little history. */
  private DecayChooser.@Nullable Choice chooseDecay(
      @Nullable Dataset<Row> earlier, @Nullable Manifest live) {
    CountPolicy policy = options.policy();
    if (!policy.decay().equals(Decay.DEFAULT)
        || !DecayChooser.canChoose(input.stats(), period.now())) {
      return null;
    }
    long limit = DecayChooser.hashLimit(input.stats(), period.now());
    Dataset<Row> sample =
        QueryAggregator.aggregate(
            input.events().below(limit),
            earlier == null ? null : KeyHash.below(limit, earlier),
            policy,
            period);
    return DecayChooser.choose(
        sample,
        input.stats(),
        period.now(),
        policy.minUsers(),
        live == null ? "" : BuildInfo.of(live).halfLife());
  }

  /** The decay of the scores. Like {@link #report}, it is known after {@link #countAndScore}. */
  Decay decay() {
    return choice == null ? options.policy().decay() : choice.decay();
  }

  /** What was read and chosen, for the summary. */
  List<String> report() {
    return Stream.concat(
            input.report().stream(), Stream.ofNullable(choice).map(DecayChooser.Choice::report))
        .toList();
  }

  /**
   * Completes the counts with the open votes and the checkpoint, while another step runs. Building
   * shards takes only one core for each, and this needs nothing from it.
   */
  <T> T checkpointWhile(CountTables counts, Supplier<T> step) {
    try (BackgroundStep<Long> checkpoint =
        BackgroundStep.start("checkpoint", () -> checkpoint(counts))) {
      T result = step.get();
      waitingRows = checkpoint.join();
      return result;
    }
  }

  /** Returns how many rows wait for a later compile. */
  private long checkpoint(CountTables counts) {
    int spareCores = Math.max(1, spark.context().defaultParallelism() - 1);
    CountTables whole = counts.writeVotes(input.events().carriedVotes(period).coalesce(spareCores));
    input.secret().saveIn(whole.folder());
    new IngestCheckpoint(
            whole,
            options.countSettings(),
            period.now(),
            period.openFrom(),
            input.stats(),
            input.countedLogs(),
            input.offsets(),
            input.secret().hasher().fingerprint())
        .write();
    return options.asOf() == null
        ? 0
        : whole
            .votes(spark.session())
            .filter(period.isAfterEnd().and(QueryEvents.isSearch()))
            .count();
  }

  CompileInput input() {
    return input;
  }

  /** From when age is measured; null if neither {@code --as-of} nor any row gives a time. */
  @Nullable Instant asOf() {
    return asOf;
  }

  /** The first moment after the counted rows. {@code --as-of} is not counted; the newest row is. */
  @Nullable Instant until() {
    return asOf == null || options.asOf() != null ? asOf : asOf.plusMillis(1);
  }

  /** The rows that wait for a later compile are known only after {@link #checkpointWhile}. */
  FilterSummary leftOut(ContextTotals totals, BaseBuilder.Built built) {
    long stored = built.shards().stream().mapToLong(ShardFile::queries).sum();
    return new FilterSummary(
        input.stats(),
        options.policy().minUsers(),
        totals.get(""),
        totals.get("").published() + built.netGain() - stored - built.withoutItem(),
        built.withoutItem(),
        built.changes(),
        input.extendedRows(),
        waitingRows,
        options.until());
  }

  @Override
  public void close() {
    input.events().close();
  }

  private static void warnOfStrays(SparkRuntime spark, InputStats stats, Instant asOf) {
    long strays = stats.rowsAfterDayOf(asOf.toEpochMilli());
    if (strays > 0) {
      spark.say(
          "Warning: %s dated far after the rest, so age is measured from %s; --as-of sets another time."
              .formatted(Wording.count(strays, "row is", "rows are"), asOf));
    }
  }
}
