package dev.prefixmill.bench.lookup;

import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.shard.Entry;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Folding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The MRR over every prefix, and the share of empty lists, beside Lucene's suggesters and
 * OpenSearch's. They are given the same searches, either all of them or only the queries that three
 * people typed.
 */
public final class PeerQuality {
  private static final int LONG_TAIL_GIVEN = 40_000;
  private static final Instant SHOP_SPLIT = Instant.parse("2011-10-25T00:00:00Z");
  private static final int MOST_ASKED = 2000;

  private record Search(String key, String user) {}

  private interface Box {
    List<String> suggest(String typed) throws IOException, InterruptedException;
  }

  private PeerQuality() {}

  /** Takes a scratch folder, the folder of data and OpenSearch's launcher. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path scratch = Path.of(arguments[0]);
    Path data = Path.of(arguments[1]);
    System.out.println("| Log | Suggester | MRR | Empty lists |\n|---|---|---|---|");
    List<String> meant =
        Queries.rows(data.resolve("web-spelling.tsv")).stream().map(row -> row[1]).toList();
    Path given = Files.write(scratch.resolve("given.txt"), meant.subList(0, LONG_TAIL_GIVEN));
    trial(
        "Long tail",
        BenchmarkStores.defaults(given.toString()),
        IntStream.range(0, LONG_TAIL_GIVEN).mapToObj(i -> search(meant.get(i), i)).toList(),
        meant.subList(LONG_TAIL_GIVEN, meant.size()),
        scratch,
        arguments[2]);

    List<String> shop = List.of(data.resolve("shop-clicks.csv").toString());
    List<Search> before = new ArrayList<>();
    List<String> after = new ArrayList<>();
    try (SparkRuntime spark = SparkRuntime.start(null, line -> {})) {
      for (var event :
          Logs.open(spark.session(), shop, ReadOptions.defaults()).searches().collect()) {
        if (event.time() < SHOP_SPLIT.toEpochMilli()) {
          before.add(search(event.text(), String.valueOf(event.user())));
        } else {
          after.add(event.text());
        }
      }
    }
    trial(
        "Shop",
        CompileOptions.of(shop, ReadOptions.defaults(), CountPolicy.defaults(), SHOP_SPLIT),
        before,
        after,
        scratch,
        arguments[2]);
  }

  private static Search search(String text, Object user) {
    return new Search(Folding.WITHOUT_ACCENTS.key(text), user.toString());
  }

  private static void trial(
      String log,
      CompileOptions options,
      List<Search> given,
      List<String> later,
      Path scratch,
      String openSearch)
      throws IOException, InterruptedException {
    List<String> asked = new ArrayList<>(later.stream().map(Folding.WITHOUT_ACCENTS::key).toList());
    Collections.shuffle(asked, new Random(1));
    asked = asked.subList(0, Math.min(MOST_ASKED, asked.size()));
    Path folder = Files.createTempDirectory(scratch, "trial");
    BenchmarkStores.compile(options, folder.resolve(BenchmarkStores.FULL));
    SuggestIndex index = BenchmarkStores.open(folder, BenchmarkStores.FULL);
    Lookup lookup = new Lookup();
    score(
        log + " | Prefixmill",
        asked,
        typed -> BenchmarkStores.keys(lookup.suggest(index, LookupRequest.of(typed), 0)));
    Map<String, Long> people =
        given.stream()
            .distinct()
            .filter(search -> !search.key.isEmpty())
            .collect(Collectors.groupingBy(Search::key, TreeMap::new, Collectors.counting()));
    for (int floor : List.of(3, 1)) {
      Path indexes = Files.createDirectory(folder.resolve("floor-" + floor));
      List<Entry> entries =
          people.entrySet().stream()
              .filter(query -> query.getValue() >= floor)
              .map(
                  query ->
                      new Entry(query.getKey(), query.getKey(), query.getValue().doubleValue()))
              .toList();
      LuceneSuggesters.build(entries, indexes);
      if (floor > 1) {
        try (OpenSearch peer =
            OpenSearch.start(openSearch, Files.createTempDirectory(scratch, "peer"))) {
          peer.index(entries);
          score(log + " | OpenSearch, floor " + floor, asked, typed -> peer.suggest(typed, false));
          score(
              log + " | OpenSearch with one edit, floor " + floor,
              asked,
              typed -> peer.suggest(typed, true));
        }
      }
      try (var infix = LuceneSuggesters.infix(indexes)) {
        for (var peer :
            List.of(LuceneSuggesters.wfst(indexes), LuceneSuggesters.fuzzy(indexes, 1))) {
          score(
              log + " | " + peer.getClass().getSimpleName() + ", floor " + floor,
              asked,
              typed -> LuceneSuggesters.texts(peer, typed));
        }
        score(
            log + " | AnalyzingInfixSuggester, floor " + floor,
            asked,
            typed ->
                infix
                    .lookup(typed, 10, /* allTermsRequired= */ true, /* doHighlight= */ false)
                    .stream()
                    .map(row -> row.key.toString())
                    .toList());
      }
    }
    var freeText =
        LuceneSuggesters.freeText(
            given.stream().map(search -> new Entry(search.key, search.key, 1)).toList());
    score(
        log + " | FreeTextSuggester",
        asked,
        typed ->
            LuceneSuggesters.texts(freeText, typed).stream()
                .map(ending -> joined(typed, ending))
                .toList());
  }

  /** That suggester returns only the last words, so those before them are put back. */
  private static String joined(String typed, String ending) {
    int from = typed.length();
    for (int words = ending.split(" ", -1).length; words > 0 && from >= 0; words--) {
      from = typed.lastIndexOf(' ', from - 1);
    }
    return typed.substring(0, from + 1) + ending;
  }

  private static void score(String name, List<String> asked, Box box)
      throws IOException, InterruptedException {
    double sum = 0;
    int empty = 0;
    int lists = 0;
    for (String search : asked) {
      for (int end = 1; end < search.length(); end++, lists++) {
        List<String> list = box.suggest(search.substring(0, end));
        sum += list.contains(search) ? 1.0 / (list.indexOf(search) + 1) : 0;
        empty += list.isEmpty() ? 1 : 0;
      }
    }
    System.out.printf(
        Locale.ROOT, "| %s | %.3f | %.1f%% |%n", name, sum / lists, 100.0 * empty / lists);
  }
}
