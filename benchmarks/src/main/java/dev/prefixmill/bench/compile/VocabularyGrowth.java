package dev.prefixmill.bench.compile;

import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;

/** Times what learning the spelling adds to a compile, as the vocabulary grows tenfold. */
public final class VocabularyGrowth {
  private static final String LETTERS = "eeeettaaooiinnsshhrrdlcumwfgypbvk";

  private VocabularyGrowth() {}

  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 1) {
      System.err.println("Arguments: SCRATCH-FOLDER");
      System.exit(2);
    }
    Path scratch = Path.of(arguments[0]);
    SparkRuntime.configureLog(false);
    try (SparkRuntime spark = SparkRuntime.start(null, line -> {})) {
      seconds(spark, log(scratch, 50_000), true);
      System.out.println(
          "| Words | --misspellings keep, s | fix, s | Added, s |\n|---|---|---|---|");
      for (int words : List.of(50_000, 500_000)) {
        Path log = log(scratch, words);
        double keep = seconds(spark, log, false);
        double fix = seconds(spark, log, true);
        System.out.printf(
            Locale.ROOT, "| %,d | %.1f | %.1f | %.1f |%n", words, keep, fix, fix - keep);
      }
    }
  }

  /** A query for each word, with a second word beside it and a count by Zipf's law. */
  private static Path log(Path scratch, int size) throws IOException {
    Random random = new Random(1);
    List<String> words = new ArrayList<>();
    List<String> rows = new ArrayList<>(List.of("query,count"));
    for (int rank = 1; rank <= size; rank++) {
      StringBuilder word = new StringBuilder();
      random
          .ints(4 + random.nextInt(8), 0, LETTERS.length())
          .forEach(i -> word.append(LETTERS.charAt(i)));
      words.add(word.toString());
      rows.add(
          word
              + " "
              + words.get((int) Math.pow(rank, random.nextDouble()) - 1)
              + ","
              + (3 + size / rank));
    }
    return Files.write(scratch.resolve(size + ".csv"), rows);
  }

  private static double seconds(SparkRuntime spark, Path log, boolean fix) throws IOException {
    CompileOptions options =
        CompileOptions.of(
                List.of(log.toString()), ReadOptions.defaults(), CountPolicy.defaults(), null)
            .withIndex(Set.of(MatchKind.PREFIX), NearDuplicatePolicy.KEEP, null)
            .withMisspellings(fix);
    Store store = Store.local(Files.createTempDirectory(log.getParent(), "store"));
    long started = System.nanoTime();
    CompileJob.run(spark, store, options);
    return (double) (System.nanoTime() - started) / 1e9;
  }
}
