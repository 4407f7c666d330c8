package dev.prefixmill.bench.scale;

import dev.prefixmill.bench.lookup.BenchmarkStores;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A base of {@link GeneratedQueries}, which the job compiles with every default. The count of a
 * query falls with its rank by Zipf's law, and each passes the floor.
 *
 * @param ranks how many queries are drawn; a few in a hundred are drawn twice
 */
record GeneratedBase(int ranks) {
  private static final int LONGEST_PREFIX = 20;

  /** The first 1 to 20 characters of queries drawn by popularity. */
  List<String> prefixes(int count) {
    SplittableRandom random = new SplittableRandom(1);
    return Stream.generate(() -> GeneratedQueries.query(GeneratedQueries.draw(ranks, random)))
        .map(text -> text.substring(0, 1 + random.nextInt(Math.min(LONGEST_PREFIX, text.length()))))
        .limit(count)
        .toList();
  }

  void compile(Path store) throws IOException {
    Path log = Path.of(store + ".tsv");
    try (Writer out = Files.newBufferedWriter(log)) {
      out.write("query\tcount\n");
      for (int rank = 1; rank <= ranks; rank++) {
        out.write(GeneratedQueries.query(rank) + '\t' + (2 + ranks / rank) + '\n');
      }
    }
    BenchmarkStores.compile(log.toString(), null, store);
  }
}
