package dev.prefixmill.job;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.analysis.Synonyms;
import dev.prefixmill.job.build.HeadSelection;
import dev.prefixmill.job.build.ShardBoundaries;
import dev.prefixmill.job.clean.CleaningPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.state.CountSettings;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What to compile, and how. This class loads without Spark.
 *
 * @param logs files, folders and globs
 * @param asOf null to take every row, and measure age from the newest
 * @param shards null to go by the size of the base
 * @param counts the URI of the folder for the counts; null for the store's own
 * @param keep how many bases to keep
 * @param catalog a file, folder or glob; null for none
 * @param fixMisspellings null to fix them unless near-duplicates are kept
 * @param head how many queries get every index; null for all of them, in their own shards
 */
public record CompileOptions(
    List<String> logs,
    ReadOptions reading,
    CountPolicy policy,
    @Nullable Instant asOf,
    Set<MatchKind> kinds,
    NearDuplicatePolicy nearDuplicates,
    @Nullable Integer shards,
    @Nullable String counts,
    int keep,
    boolean incremental,
    boolean force,
    @Nullable String catalog,
    boolean requireItem,
    @Nullable Boolean fixMisspellings,
    List<Synonyms.Rule> synonyms,
    @Nullable Integer head) {
  public static final int DEFAULT_KEEP = 5;
  public static final int DEFAULT_HEAD = HeadSelection.MAX_SIZE;
  public static final int MAX_HEAD = HeadSelection.MAX_SIZE;
  public static final int MAX_SHARDS = ShardBoundaries.MAX_SHARDS;

  /** With the defaults for all that is not named. */
  public static CompileOptions of(
      List<String> logs, ReadOptions reading, CountPolicy policy, @Nullable Instant asOf) {
    return new CompileOptions(
        logs,
        reading,
        policy,
        asOf,
        MatchKind.ALL,
        NearDuplicatePolicy.FOLD,
        null,
        null,
        DEFAULT_KEEP,
        false,
        false,
        null,
        false,
        null,
        List.of(),
        DEFAULT_HEAD);
  }

  public CompileOptions withIndex(
      Set<MatchKind> match, NearDuplicatePolicy rule, @Nullable Integer n) {
    return new CompileOptions(
        logs,
        reading,
        policy,
        asOf,
        match,
        rule,
        n,
        counts,
        keep,
        incremental,
        force,
        catalog,
        requireItem,
        fixMisspellings,
        synonyms,
        head);
  }

  public CompileOptions withRun(boolean addToCounts, boolean pastChecks) {
    return new CompileOptions(
        logs,
        reading,
        policy,
        asOf,
        kinds,
        nearDuplicates,
        shards,
        counts,
        keep,
        addToCounts,
        pastChecks,
        catalog,
        requireItem,
        fixMisspellings,
        synonyms,
        head);
  }

  public CompileOptions withCatalog(@Nullable String path, boolean required) {
    return new CompileOptions(
        logs,
        reading,
        policy,
        asOf,
        kinds,
        nearDuplicates,
        shards,
        counts,
        keep,
        incremental,
        force,
        path,
        required,
        fixMisspellings,
        synonyms,
        head);
  }

  public CompileOptions withMisspellings(boolean fix) {
    return new CompileOptions(
        logs,
        reading,
        policy,
        asOf,
        kinds,
        nearDuplicates,
        shards,
        counts,
        keep,
        incremental,
        force,
        catalog,
        requireItem,
        fix,
        synonyms,
        head);
  }

  public CompileOptions withSynonyms(List<Synonyms.Rule> rules) {
    return new CompileOptions(
        logs,
        reading,
        policy,
        asOf,
        kinds,
        nearDuplicates,
        shards,
        counts,
        keep,
        incremental,
        force,
        catalog,
        requireItem,
        fixMisspellings,
        rules,
        head);
  }

  public CompileOptions withHead(@Nullable Integer size) {
    return new CompileOptions(
        logs,
        reading,
        policy,
        asOf,
        kinds,
        nearDuplicates,
        shards,
        counts,
        keep,
        incremental,
        force,
        catalog,
        requireItem,
        fixMisspellings,
        synonyms,
        size);
  }

  CompileOptions withPolicy(CountPolicy other) {
    return new CompileOptions(
        logs,
        reading,
        other,
        asOf,
        kinds,
        nearDuplicates,
        shards,
        counts,
        keep,
        incremental,
        force,
        catalog,
        requireItem,
        fixMisspellings,
        synonyms,
        head);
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
}
