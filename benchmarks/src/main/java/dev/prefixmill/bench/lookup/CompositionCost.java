package dev.prefixmill.bench.lookup;

import dev.prefixmill.bench.lookup.Subject.Kind;
import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.MatchKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.openjdk.jmh.runner.RunnerException;

/**
 * What composing, blocks and a catalogue add to a default lookup, and what phrases add to the
 * files.
 */
public final class CompositionCost {
  private static final String ALL = MatchKind.format(MatchKind.ALL);
  private static final String WHOLE_QUERIES = "prefix,word,typo,sound";
  private static final String BLOCKED = "blocked";
  private static final String CATALOG = "catalog";
  private static final String SEARCHES = "searches.txt";

  private CompositionCost() {}

  public static void main(String[] args) throws IOException, RunnerException {
    if (args.length != 4) {
      System.err.println(
          "usage: CompositionCost QUERIES.tsv[.gz] CATALOG SEARCHES.txt EMPTY-FOLDER");
      System.exit(2);
    }
    Path folder = Files.createDirectories(Path.of(args[3]));
    Queries queries = Queries.read(Path.of(args[0]));
    Workload.write(queries, List.of(), folder);
    BenchmarkStores.compile(args[0], null, folder.resolve(BenchmarkStores.FULL));
    BenchmarkStores.compile("", args[1], folder.resolve(CATALOG));
    copyWithBlocks(queries, folder);
    Files.write(
        folder.resolve(SEARCHES),
        Files.readAllLines(Path.of(args[2])).stream()
            .flatMap(
                search ->
                    IntStream.range(1, search.length()).mapToObj(end -> search.substring(0, end)))
            .toList());

    double[] times =
        new Timer(folder)
            .means(
                new Subject(Kind.BYTES, Workload.PREFIXES, BenchmarkStores.FULL, WHOLE_QUERIES),
                new Subject(Kind.BYTES, Workload.PREFIXES, BenchmarkStores.FULL, ALL),
                new Subject(Kind.BYTES, Workload.PREFIXES, BLOCKED, ALL));
    double withCatalog =
        new Timer(folder).means(new Subject(Kind.BYTES, SEARCHES, CATALOG, ALL))[0];
    Store store = Store.local(folder.resolve(BenchmarkStores.FULL));
    Manifest base = store.manifest(Layer.BASE, Objects.requireNonNull(store.current(Layer.BASE)));
    double phraseBytes = base.supplement().phrases().stream().mapToDouble(ShardFile::bytes).sum();
    System.out.printf(
        Locale.ROOT,
        "| Lookup | Mean, µs | Ratio to the row above |%n|---|---|---|%n| Without composing | %.2f | |%n| With every default | %.2f | %.2f |%n"
            + "| With 1,000 blocks as well | %.2f | %.2f |%n%nOn the catalogue alone, a lookup takes %.0f µs.%nThe phrases take %.1f bytes a query.%n",
        times[0],
        times[1],
        times[1] / times[0],
        times[2],
        times[2] / times[1],
        withCatalog,
        phraseBytes / (double) base.queries());
  }

  /** The blocks are queries of the log, so they share their beginnings with its keys. */
  private static void copyWithBlocks(Queries queries, Path folder) throws IOException {
    FileUtils.copyDirectory(
        folder.resolve(BenchmarkStores.FULL + "/base").toFile(),
        folder.resolve(BLOCKED + "/base").toFile());
    List<String> keys = new ArrayList<>(queries.entries.stream().map(Entry::key).toList());
    Collections.shuffle(keys, new Random(1));
    Store.local(folder.resolve(BLOCKED)).editRules(none -> none.withBlocks(keys.subList(0, 1000)));
  }
}
