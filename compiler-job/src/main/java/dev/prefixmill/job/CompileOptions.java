package dev.prefixmill.job;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.analysis.Synonyms;
import dev.prefixmill.job.build.HeadSelection;
import dev.prefixmill.job.build.ShardBoundaries;
import dev.prefixmill.job.clean.CleaningPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.spelling.LogSampler;
import dev.prefixmill.job.state.CountSettings;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to compile, and how. Each method that changes something returns a copy. This class loads
 * without Spark.
 */
public final class CompileOptions implements Cloneable {
  public static final int DEFAULT_KEEP = 5;
  public static final int DEFAULT_HEAD = HeadSelection.MAX_SIZE;
  public static final int MAX_HEAD = HeadSelection.MAX_SIZE;
  public static final int MAX_SHARDS = ShardBoundaries.MAX_SHARDS;

  /** Files, folders and globs. */
  final List<String> logs;

  final ReadOptions reading;
  CountPolicy policy;

  /** Null to take every row, and measure age from the newest. */
  final @Nullable Instant asOf;

  Set<MatchKind> kinds = MatchKind.ALL;
  NearDuplicatePolicy nearDuplicates = NearDuplicatePolicy.FOLD;

  /** Null to go by the size of the base. */
  @Nullable Integer shards;

  /** How many queries get every index; null for all of them, in their own shards. */
  @Nullable Integer head = DEFAULT_HEAD;

  /** The URI of the folder for the counts; null for the store's own. */
  @Nullable String counts;

  /** How many bases to keep. */
  int keep = DEFAULT_KEEP;

  boolean incremental;
  boolean force;

  /** A file, folder or glob; null for none. */
  @Nullable String catalog;

  boolean requireItem;

  /** Null to fix them unless near-duplicates are kept. */
  @Nullable Boolean fixMisspellings;

  List<Synonyms.Rule> synonyms = List.of();

  /**
   * With fewer rows than this before the present fortnight, an archive would not repay its steps.
   */
  long leastArchivedRows = 1_000_000;

  /** How many of the heaviest queries the driver learns from itself. */
  int sampledQueries = LogSampler.USUAL_QUERIES;

  private CompileOptions(
      List<String> logs, ReadOptions reading, CountPolicy policy, @Nullable Instant asOf) {
    this.logs = logs;
    this.reading = reading;
    this.policy = policy;
    this.asOf = asOf;
  }

  /** With the defaults for all that is not named. */
  public static CompileOptions of(
      List<String> logs, ReadOptions reading, CountPolicy policy, @Nullable Instant asOf) {
    return new CompileOptions(logs, reading, policy, asOf);
  }

  public CompileOptions withIndex(
      Set<MatchKind> match, NearDuplicatePolicy rule, @Nullable Integer n) {
    return with(
        copy -> {
          copy.kinds = match;
          copy.nearDuplicates = rule;
          copy.shards = n;
        });
  }

  public CompileOptions withRun(boolean addToCounts, boolean pastChecks) {
    return with(
        copy -> {
          copy.incremental = addToCounts;
          copy.force = pastChecks;
        });
  }

  public CompileOptions withCatalog(@Nullable String path, boolean required) {
    return with(
        copy -> {
          copy.catalog = path;
          copy.requireItem = required;
        });
  }

  public CompileOptions withCounts(@Nullable String uri) {
    return with(copy -> copy.counts = uri);
  }

  public CompileOptions withKeep(int bases) {
    return with(copy -> copy.keep = bases);
  }

  public CompileOptions withMisspellings(@Nullable Boolean fix) {
    return with(copy -> copy.fixMisspellings = fix);
  }

  public CompileOptions withSynonyms(List<Synonyms.Rule> rules) {
    return with(copy -> copy.synonyms = rules);
  }

  public CompileOptions withHead(@Nullable Integer size) {
    return with(copy -> copy.head = size);
  }

  /** No command has this option. It lets tests and benchmarks give a small log an archive. */
  public CompileOptions withArchiveFrom(long rows) {
    return with(copy -> copy.leastArchivedRows = rows);
  }

  /** Likewise, this leaves most of a small log to the executors. */
  public CompileOptions withSample(int queries) {
    return with(copy -> copy.sampledQueries = queries);
  }

  /** How many of the heaviest queries make a phrase without a second text. */
  int vouchingQueries() {
    return sampledQueries / 2;
  }

  CompileOptions withPolicy(CountPolicy other) {
    return with(copy -> copy.policy = other);
  }

  public @Nullable Instant asOf() {
    return asOf;
  }

  /** The paths of the logs and the catalogue. */
  public List<String> inputs() {
    return Stream.concat(logs.stream(), Stream.ofNullable(catalog)).toList();
  }

  CleaningPolicy cleaning() {
    return CleaningPolicy.of(kinds, nearDuplicates, fixMisspellings);
  }

  CountSettings countSettings() {
    return CountSettings.of(policy, reading);
  }

  /** The first moment that is not counted, in epoch milliseconds. */
  long until() {
    return asOf == null ? Long.MAX_VALUE : asOf.toEpochMilli();
  }

  private CompileOptions with(Consumer<CompileOptions> change) {
    try {
      CompileOptions copy = (CompileOptions) super.clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
