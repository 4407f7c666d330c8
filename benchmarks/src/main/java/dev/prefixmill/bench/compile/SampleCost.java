package dev.prefixmill.bench.compile;

import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.spelling.LogSampler;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/** How far the published queries depend on the size of the sample that the driver learns from. */
public final class SampleCost {
  private SampleCost() {}

  public static void main(String[] arguments) {
    if (arguments.length != 2) {
      System.err.println("Arguments: QUERIES SCRATCH-FOLDER");
      System.exit(2);
    }
    SparkRuntime.configureLog(false);
    try (SparkRuntime spark = SparkRuntime.start(null, line -> {})) {
      Store store = Store.local(Path.of(arguments[1], "store"));
      Set<String> whole = published(spark, store, arguments[0], 10_000_000);
      System.out.println(
          "| Sampled queries | Published only with the sample | Only without it | Of |\n|---|---|---|---|");
      // The usual sample is a hundredth of ten million queries.
      for (int size : List.of(LogSampler.USUAL_QUERIES, whole.size() / 100)) {
        Set<String> sampled = published(spark, store, arguments[0], size);
        System.out.printf(
            Locale.ROOT,
            "| %,d | %,d | %,d | %,d |%n",
            size,
            sampled.stream().filter(text -> !whole.contains(text)).count(),
            whole.stream().filter(text -> !sampled.contains(text)).count(),
            whole.size());
      }
    }
  }

  private static Set<String> published(SparkRuntime spark, Store store, String log, int sample) {
    CompileJob.run(
        spark,
        store,
        CompileOptions.of(List.of(log), ReadOptions.defaults(), CountPolicy.defaults(), null)
            .withIndex(Set.of(MatchKind.PREFIX, MatchKind.TYPO), NearDuplicatePolicy.FOLD, null)
            .withSample(sample));
    Set<String> texts = new HashSet<>();
    try (Version base = Objects.requireNonNull(store.openCurrent(Layer.BASE))) {
      base.forEach("", entry -> texts.add(entry.text()));
    }
    return texts;
  }
}
