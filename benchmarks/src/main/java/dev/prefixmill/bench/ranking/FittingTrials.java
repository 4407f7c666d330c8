package dev.prefixmill.bench.ranking;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.text.WordTokenizer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The stores and the later searches on which the ranker is fitted. None of those searches is among
 * the ones that the other benchmarks report on.
 */
final class FittingTrials {
  /** What a visitor typed, and the search that they meant by it. */
  record Search(String typed, String meant) {
    Search(String text) {
      this(text, text);
    }
  }

  record Trial(String name, CompileOptions options, List<Search> searches) {}

  private static final int SEARCHES = 4000;
  private static final int LONG_TAIL_GIVEN = 34_000;
  private static final int LONG_TAIL_END = 40_000;
  private static final int FURNITURE_GIVEN = 40_000;
  private static final int CHINESE_GIVEN = 50_000;
  private static final String SHOP_FROM = "2011-10-15";
  private static final String SHOP_UNTIL = "2011-10-25";

  private final Path data;
  private final Path scratch;
  private final Random random = new Random(1);
  private final List<Trial> trials = new ArrayList<>();

  private FittingTrials(Path data, Path scratch) {
    this.data = data;
    this.scratch = scratch;
  }

  static List<Trial> of(Path data, Path scratch) throws IOException {
    FittingTrials all = new FittingTrials(data, scratch);
    all.addLongTail();
    all.addHardware();
    all.addShop();
    all.addFurniture();
    all.addChinese();
    return all.trials;
  }

  private void addLongTail() throws IOException {
    List<Search> all =
        table("web-spelling.tsv", "\t").stream().map(row -> new Search(row[0], row[1])).toList();
    List<String> given = all.subList(0, LONG_TAIL_GIVEN).stream().map(Search::meant).toList();
    trials.add(
        new Trial(
            "long-tail", log("long-tail", given), all.subList(LONG_TAIL_GIVEN, LONG_TAIL_END)));
  }

  /** The odd-numbered searches, for the catalogue alone and then beside a small log. */
  private void addHardware() throws IOException {
    List<String> all = Files.readAllLines(data.resolve("hardware-searches.txt"));
    List<String> odd = IntStream.range(0, all.size() / 2).mapToObj(i -> all.get(2 * i)).toList();
    String catalog = data.resolve("hardware-catalog.csv.gz").toString();
    trials.add(
        new Trial("hardware", options(List.of(), null).withCatalog(catalog, false), searches(odd)));
    List<String> mixed = shuffled(odd);
    trials.add(
        new Trial(
            "hardware-log",
            log("hardware-log", mixed.subList(1000, mixed.size())).withCatalog(catalog, false),
            searches(mixed.subList(0, 1000))));
  }

  private void addShop() throws IOException {
    List<String> later =
        table("shop-searches.csv", ",").stream()
            .filter(row -> row.length == 3)
            .filter(row -> row[2].compareTo(SHOP_FROM) >= 0 && row[2].compareTo(SHOP_UNTIL) < 0)
            .map(row -> row[1])
            .toList();
    CompileOptions log =
        options(
            List.of(data.resolve("shop-clicks.csv").toString()),
            Instant.parse(SHOP_FROM + "T00:00:00Z"));
    trials.add(new Trial("shop", log, searches(shuffled(later))));
    trials.add(
        new Trial(
            "shop-catalog",
            log.withCatalog(data.resolve("shop-catalog.csv").toString(), false),
            searches(shuffled(later))));
  }

  /** The table has counts and no times, so its searches are dealt out at random. */
  private void addFurniture() throws IOException {
    List<String> all = new ArrayList<>();
    for (String[] row : table("furniture-searches.tsv.gz", "\t")) {
      all.addAll(Collections.nCopies(Integer.parseInt(row[2]), row[0]));
    }
    List<String> mixed = shuffled(all);
    trials.add(
        new Trial(
            "furniture",
            log("furniture", mixed.subList(SEARCHES, FURNITURE_GIVEN)),
            searches(mixed)));
  }

  private void addChinese() throws IOException {
    List<String> all =
        shuffled(
            table("web-queries.tsv.gz", "\t").stream()
                .map(row -> row[0])
                .filter(WordTokenizer::hasUnspaced)
                .toList());
    trials.add(
        new Trial(
            "chinese",
            log("chinese", all.subList(SEARCHES, SEARCHES + CHINESE_GIVEN)),
            searches(all)));
  }

  private static List<Search> searches(List<String> texts) {
    return texts.stream().limit(SEARCHES).map(Search::new).toList();
  }

  private List<String> shuffled(List<String> texts) {
    List<String> copy = new ArrayList<>(texts);
    Collections.shuffle(copy, random);
    return copy;
  }

  private CompileOptions log(String name, List<String> searches) throws IOException {
    return options(List.of(Files.write(scratch.resolve(name + ".txt"), searches).toString()), null);
  }

  private static CompileOptions options(List<String> logs, @Nullable Instant asOf) {
    return CompileOptions.of(logs, ReadOptions.defaults(), CountPolicy.defaults(), asOf);
  }

  private List<String[]> table(String name, String separator) throws IOException {
    try (InputStream file = Files.newInputStream(data.resolve(name));
        InputStream in = name.endsWith(".gz") ? new GZIPInputStream(file) : file) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .map(line -> line.split(separator, -1))
          .toList();
    }
  }
}
