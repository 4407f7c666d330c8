package dev.prefixmill.bench.lookup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A list of typed texts that is read in a cycle. Each side of a comparison reads the same file. */
final class Workload {
  static final String PREFIXES = "prefixes.txt";
  static final String WORDS = "words.txt";
  static final String ONE_EDIT = "one-edit.txt";
  static final String MISSPELLED = "misspelled.txt";
  static final String HARDWARE = "hardware.txt";

  /** This is enough texts that the processor's branch predictor cannot memorize them. */
  private static final int DRAWS = 100_000;

  private final String[] texts;
  private int at;

  private Workload(String[] texts) {
    this.texts = texts;
  }

  static Workload read(Path folder, String name) throws IOException {
    return new Workload(Files.readAllLines(folder.resolve(name)).toArray(new String[0]));
  }

  /** Writes them all, from the files in the data's folder. */
  static void write(Path data, Path folder) throws IOException {
    Queries queries = Queries.read(data.resolve("web-queries.tsv.gz"));
    write(
        queries, MisspelledQueries.make(data.resolve("misspellings.tsv"), queries.entries), folder);
    List<String> searches = Files.readAllLines(data.resolve("hardware-searches.txt"));
    Random random = new Random(1);
    Files.write(
        folder.resolve(HARDWARE),
        Stream.generate(() -> Queries.start(searches.get(random.nextInt(searches.size())), random))
            .limit(DRAWS / 5)
            .toList());
  }

  static void write(Queries queries, List<MisspelledQueries.Case> typos, Path folder)
      throws IOException {
    Random random = new Random(1);
    List<MisspelledQueries.Case> shuffled = new ArrayList<>(typos);
    Collections.shuffle(shuffled, random);
    Files.write(
        folder.resolve(PREFIXES),
        Stream.generate(() -> queries.prefix(random)).limit(DRAWS).toList());
    Files.write(
        folder.resolve(WORDS),
        Stream.generate(() -> queries.fromAnyWord(random)).limit(DRAWS).toList());
    Files.write(
        folder.resolve(ONE_EDIT),
        shuffled.stream()
            .filter(typo -> typo.edits() == 1)
            .map(MisspelledQueries.Case::typed)
            .toList());
    Files.write(
        folder.resolve(MISSPELLED), shuffled.stream().map(MisspelledQueries.Case::typed).toList());
  }

  String next() {
    at = at + 1 == texts.length ? 0 : at + 1;
    return texts[at];
  }

  int size() {
    return texts.length;
  }
}
