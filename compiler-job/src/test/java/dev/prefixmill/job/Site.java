package dev.prefixmill.job;

import dev.prefixmill.api.Suggester;
import dev.prefixmill.api.Suggestion;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.trend.TrendJob;
import dev.prefixmill.job.trend.TrendOptions;
import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A folder of logs and a store, and the Spark application that every test in a JVM shares. */
public final class Site {
  private static SparkRuntime shared;

  public final Path folder;
  public final Store store;

  /** The progress and warnings of this site's jobs. */
  public final List<String> said = new CopyOnWriteArrayList<>();

  public Site(Path folder) {
    this.folder = folder;
    this.store = Store.local(folder.resolve("store"));
  }

  private static synchronized SparkRuntime shared() {
    if (shared == null || shared.isStopped()) {
      SparkRuntime.configureLog(false);
      shared = SparkRuntime.start("local[2]", line -> {});
    }
    return shared;
  }

  public SparkRuntime cluster() {
    return SparkRuntime.of(shared().session(), said::add);
  }

  /** Writes a log and returns its path. */
  public String log(String name, String header, List<String> rows) {
    try {
      Path file = Files.createDirectories(folder).resolve(name);
      return Files.writeString(file, header + "\n" + String.join("\n", rows) + "\n").toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Copies of a row, with each {@code #} replaced by the copy's number. */
  public static List<String> times(int copies, String row) {
    return IntStream.range(0, copies).mapToObj(i -> row.replace("#", "" + i)).toList();
  }

  public static CompileOptions options(CountPolicy policy, String... logs) {
    return CompileOptions.of(Arrays.asList(logs), ReadOptions.defaults(), policy, null);
  }

  public CompileJob.CompileResult compile(CompileOptions options) {
    return CompileJob.run(cluster(), store, options);
  }

  public CompileJob.CompileResult compile(CountPolicy policy, String... logs) {
    return compile(options(policy, logs));
  }

  /** One round over the five minutes before a time. */
  public void trend(String log, Instant asOf) {
    Duration minutes = Duration.ofMinutes(5);
    TrendJob.run(
        cluster(),
        store,
        new TrendOptions(List.of(log), ReadOptions.defaults(), minutes, asOf, minutes, false));
  }

  public List<Suggestion> suggest(String typed) throws IOException {
    try (Suggester suggester = Suggester.open(folder.resolve("store"))) {
      return suggester.suggest(typed);
    }
  }

  /** The file of the live base's counts whose path within them starts so. */
  public Path countsFile(String start) throws IOException {
    Path counts = folder.resolve("store/counts/" + store.current(Layer.BASE));
    try (Stream<Path> files = Files.walk(counts)) {
      return files
          .filter(file -> counts.relativize(file).toString().startsWith(start))
          .findFirst()
          .orElseThrow();
    }
  }

  /** The live version's weights by text, with "Context/" before those of a context. */
  public Map<String, Double> weights(Layer layer) {
    Map<String, Double> weights = new TreeMap<>();
    try (Version version = store.openCurrent(layer)) {
      for (Context context : version.manifest().contexts()) {
        String prefix = context.key().isEmpty() ? "" : context.name() + "/";
        List<Entry> entries = new ArrayList<>();
        version.forEach(context.key(), entries::add);
        entries.forEach(entry -> weights.put(prefix + entry.text(), entry.weight()));
      }
    }
    return weights;
  }

  public Map<String, Double> weights() {
    return weights(Layer.BASE);
  }
}
