package dev.prefixmill.bench.lookup;

import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The Prefixmill stores that are measured, each a subfolder. */
public final class BenchmarkStores {
  /** As {@code --match prefix --near-duplicates keep} builds it. */
  static final String PLAIN = "plain";

  /** Every default. */
  static final String FULL = "full";

  /** The same as {@link #PLAIN}, with an overlay. */
  static final String TRENDING = "trending";

  private static final int OVERLAY_ENTRIES = 50_000;

  private BenchmarkStores() {}

  /** Only the job counts phrases, so it builds the store with every default. */
  public static void compile(String log, @Nullable String catalog, Path store) {
    compile(defaults(log).withCatalog(catalog, false), store);
  }

  static void compile(CompileOptions options, Path store) {
    SparkRuntime.configureLog(false);
    try (SparkRuntime spark = SparkRuntime.start(null, line -> {})) {
      CompileJob.run(spark, Store.local(store), options);
    }
  }

  /** Takes an empty path for no log. */
  static CompileOptions defaults(String log) {
    return CompileOptions.of(
        log.isEmpty() ? List.of() : List.of(log),
        ReadOptions.defaults(),
        CountPolicy.defaults(),
        null);
  }

  /** Builds the stores that match prefixes only. */
  static void build(Queries queries, Path folder) {
    List<Entry> entries = queries.entries;
    VersionBuilder base = queries.base();
    plain(base).publish(Store.local(folder.resolve(PLAIN)), Layer.BASE);
    base.publish(Store.local(folder.resolve(TRENDING)), Layer.BASE);

    // Four in five are the base's queries at a greater weight, and the rest are new.
    VersionBuilder overlay =
        new VersionBuilder().total("", entries.stream().mapToDouble(Entry::weight).sum());
    Random random = new Random(3);
    random
        .ints(0, entries.size())
        .distinct()
        .limit(Math.min(OVERLAY_ENTRIES, entries.size()))
        .mapToObj(entries::get)
        .forEach(
            entry ->
                overlay.add(
                    entry.text() + (random.nextInt(5) == 0 ? " today" : ""),
                    entry.weight() * (2 + 3 * random.nextDouble())));
    plain(overlay)
        .kinds(Set.of(MatchKind.PREFIX, MatchKind.TYPO))
        .publish(Store.local(folder.resolve(TRENDING)), Layer.OVERLAY);
  }

  /** Stays mapped until the process ends. */
  static SuggestIndex open(Path folder, String name) {
    Store store = Store.local(folder.resolve(name));
    Version base = Objects.requireNonNull(store.openCurrent(Layer.BASE));
    return SuggestIndex.of(base, store.openCurrent(Layer.OVERLAY), store.rules());
  }

  static List<String> keys(LookupResult answer) {
    return IntStream.range(0, answer.size()).mapToObj(answer::key).toList();
  }

  private static VersionBuilder plain(VersionBuilder builder) {
    return builder.kinds(Set.of(MatchKind.PREFIX)).nearDuplicates(NearDuplicatePolicy.KEEP);
  }
}
