package dev.prefixmill.job;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.CountingPeriod;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.job.count.Counted;
import dev.prefixmill.job.count.RangeCounter;
import dev.prefixmill.job.count.VoteSources;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.job.score.DecayChooser;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.job.state.IngestCheckpoint;
import dev.prefixmill.json.Json;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.text.Wording;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** The counting of one compile: from its logs to the counts that it leaves to the next. */
final class AggregationRun implements AutoCloseable {
  private final SparkRuntime spark;
  private final CompileOptions options;
  private final CompileInput input;
  private final @Nullable Instant asOf;
  private final CountingPeriod period;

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
    Instant asOf = options.asOf;
    if (asOf == null && newest.isPresent()) {
      asOf = Instant.ofEpochMilli(newest.getAsLong());
      warnOfStrays(spark, input.stats(), asOf);
    }
    long now = asOf == null ? 0 : asOf.toEpochMilli();
    long openFrom = InputStats.startOfPreviousDay(Math.min(now, newest.orElse(now)));
    if (input.earlier() != null) {
      openFrom = Math.max(openFrom, input.earlier().openFrom());
    }
    boolean archives =
        options.policy.decay().outlastsFortnights()
            && input.stats().rowsBefore(CountingPeriod.startOfFortnight(openFrom))
                >= options.leastArchivedRows;
    return new AggregationRun(
        spark, options, input, asOf, new CountingPeriod(now, options.until(), openFrom, archives));
  }

  /** Adds the votes to the earlier counts, scores them, and writes their tables into a folder. */
  Counted count(HadoopFolder folder, @Nullable Manifest live) {
    spark.say("Counting...");
    IngestCheckpoint earlier = input.earlier();
    if (earlier == null) {
      return count(new VoteSources(input.events(), options.policy, period), folder, live);
    }
    VoteSources votes =
        VoteSources.adding(
            spark.session(),
            input.events(),
            options.policy,
            period,
            earlier,
            input.secret().hasher());
    return earlier.tables().namingDamage(() -> count(votes, folder, live));
  }

  private Counted count(VoteSources votes, HadoopFolder folder, @Nullable Manifest live) {
    InputStats stats = input.stats();
    if (options.policy.decay().equals(Decay.DEFAULT)
        && DecayChooser.canChoose(stats, period.now())) {
      choice =
          DecayChooser.choose(
              votes.below(DecayChooser.hashLimit(stats, period.now())),
              stats,
              period.now(),
              options.policy.minUsers(),
              live == null ? "" : BuildInfo.of(live).halfLife());
    }
    if (options.cleaning().fixesSpelling()) {
      votes.findRetypes(stats, input.secret().hasher());
    }
    CountTables standing = standingArchive();
    Counted counted =
        RangeCounter.count(
            spark.context(), votes, decay(), period.archives() && standing == null, folder);
    return standing == null
        ? counted
        : counted.in(counted.tables().withArchiveOf(standing, spark.context()));
  }

  /** The earlier counts, if their archive is the one that this run would write. */
  private @Nullable CountTables standingArchive() {
    IngestCheckpoint earlier = input.earlier();
    return earlier != null
            && period.archives()
            && Objects.equals(archiveBasis(), earlier.archiveBasis())
            && earlier.tables().partitions() == input.events().partitions()
            && input.stats().earliest() >= period.archiveEnd()
        ? earlier.tables()
        : null;
  }

  /** As in {@link IngestCheckpoint}. */
  private @Nullable String archiveBasis() {
    CountPolicy policy = options.policy;
    WordLists lists = policy.lists();
    return !period.archives()
        ? null
        : DigestUtils.sha256Hex(
            Json.write(
                List.of(
                    period.archiveEnd(),
                    period.oldestKept(policy.decay()),
                    decay().toString(),
                    policy.minUsers(),
                    lists.blocked(),
                    lists.allowed(),
                    lists.hidesOffensive())));
  }

  /** The factor for the weights of the dormant queries. */
  double fading() {
    return period.fading(decay());
  }

  /** The decay of the scores. Like {@link #report}, it is known after {@link #count}. */
  Decay decay() {
    return choice == null ? options.policy.decay() : choice.decay();
  }

  /** What was read and chosen, for the summary. */
  List<String> report() {
    return Stream.concat(
            input.report().stream(), Stream.ofNullable(choice).map(DecayChooser.Choice::report))
        .toList();
  }

  /** Completes the counts, so that the next compile can add to them. */
  void checkpoint(CountTables counts) {
    input.secret().saveIn(counts.folder());
    new IngestCheckpoint(
            counts,
            options.countSettings(),
            period.now(),
            period.openFrom(),
            input.stats(),
            input.countedLogs(),
            input.offsets(),
            input.secret().hasher().fingerprint(),
            archiveBasis())
        .write();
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
    return asOf == null || options.asOf != null ? asOf : asOf.plusMillis(1);
  }

  FilterSummary leftOut(Counted counted, BaseBuilder.Built built) {
    ContextTotals totals = counted.totals();
    long stored = built.shards().stream().mapToLong(ShardFile::queries).sum();
    return new FilterSummary(
        input.stats(),
        options.policy.minUsers(),
        totals.get(""),
        totals.get("").published() + built.netGain() - stored - built.withoutItem(),
        built.withoutItem(),
        built.changes(),
        input.extendedRows(),
        counted.waiting(),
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
