package dev.prefixmill.job.report;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.evaluate.EvaluateJob;
import dev.prefixmill.job.runtime.BackgroundStep;
import dev.prefixmill.job.runtime.JobMetrics;
import dev.prefixmill.job.runtime.Sessions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.job.state.CountsDirectory;
import dev.prefixmill.job.state.IngestCheckpoint;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.shard.dictionary.TextMap;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.index.SuggestIndex;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** Gathers what a report shows. It starts Spark only if the counts can be read. */
public final class ReportJob {
  static final int ROWS = 15;

  /** A misspelling, what it is taken for, and why. */
  record Learned(String wrong, String right, String evidence) {}

  /**
   * All that the page shows.
   *
   * @param earlier the base that the changes are measured against
   * @param counts null if they cannot be read
   * @param scores those of the last {@code evaluate}
   */
  record Facts(
      CommandLines commands,
      Manifest base,
      @Nullable Manifest earlier,
      QueryChanges changes,
      List<Learned> corrections,
      @Nullable CountedFacts counts,
      @Nullable JsonObject scores,
      ShownTexts shown) {}

  private ReportJob() {}

  /** Returns the page. */
  public static String run(Store store, Supplier<SparkRuntime> spark, Consumer<String> warn) {
    try (Version base = store.openCurrent(Layer.BASE);
        Version earlier = earlier(store, warn)) {
      if (base == null) {
        throw new Failure(store + " has no base to report on; run 'prefixmill compile' first");
      }
      Rules rules = store.rules();
      ShownTexts shown = new ShownTexts(base, rules);
      try (BackgroundStep<QueryChanges> changes =
          BackgroundStep.start("changes", () -> QueryChanges.of(base, earlier, shown, ROWS))) {
        CountedFacts counts =
            readCounts(store, base, SuggestIndex.of(base, null, rules), spark, warn);
        return ReportPage.render(
            new Facts(
                CommandLines.of(store),
                base.manifest(),
                earlier == null ? null : earlier.manifest(),
                changes.join(),
                corrections(base, shown),
                counts,
                scores(store, warn),
                shown));
      }
    }
  }

  private static @Nullable Version earlier(Store store, Consumer<String> warn) {
    try {
      List<String> versions = store.earlier(Layer.BASE);
      return versions.isEmpty() ? null : store.open(Layer.BASE, versions.get(0));
    } catch (Failure damage) {
      warn.accept("the report shows no changes, because " + damage.getMessage());
      return null;
    }
  }

  private static @Nullable CountedFacts readCounts(
      Store store,
      Version base,
      SuggestIndex index,
      Supplier<SparkRuntime> spark,
      Consumer<String> warn) {
    try {
      IngestCheckpoint checkpoint =
          CountsDirectory.of(store, null, null, Sessions.hadoop()).checkpointOf(base.manifest());
      try (SparkRuntime runtime = spark.get()) {
        return runtime.run(
            () ->
                checkpoint
                    .tables()
                    .namingDamage(
                        () ->
                            CountedFacts.read(
                                runtime.session(),
                                checkpoint,
                                BuildInfo.of(base.manifest()).minUsers(),
                                index)));
      }
    } catch (Failure unreadable) {
      warn.accept(
          "the report lacks what only the counts know, because "
              + StringUtils.substringBefore(unreadable.getMessage(), ";"));
      return null;
    }
  }

  /** Those with the most evidence come first. */
  private static List<Learned> corrections(Version base, ShownTexts shown) {
    TextMap evidence = base.table(Dictionary.Table.EVIDENCE);
    List<Learned> learned = new ArrayList<>();
    for (Dictionary.Table table : List.of(Dictionary.Table.CORRECTIONS, Dictionary.Table.QUERIES)) {
      base.table(table)
          .forEach(
              (wrong, right) -> {
                if (!right.isEmpty()) {
                  learned.add(
                      new Learned(
                          wrong, right, Objects.requireNonNullElse(evidence.get(wrong), "")));
                }
              });
    }
    return learned.stream()
        .sorted(
            Comparator.comparingDouble(
                each ->
                    -NumberUtils.toDouble(
                        StringUtils.substringBefore(each.evidence, ' ').replace(",", ""))))
        .filter(
            each -> shown.isClean(each.wrong, each.wrong) && shown.isClean(each.right, each.right))
        .limit(2 * ROWS)
        .toList();
  }

  private static @Nullable JsonObject scores(Store store, Consumer<String> warn) {
    try {
      byte[] saved = store.storage().read(JobMetrics.FOLDER + "/" + EvaluateJob.LAST_SCORES);
      return saved == null ? null : JsonObject.parse(saved);
    } catch (Failure damage) {
      warn.accept(
          "the report lacks the last evaluation, because its file is damaged; run evaluate again");
      return null;
    }
  }
}
