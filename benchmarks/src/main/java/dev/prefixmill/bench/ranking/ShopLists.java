package dev.prefixmill.bench.ranking;

import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.spelling.Tokens;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Types a shop's later searches into a store, and scores the lists as a visitor would see them. */
final class ShopLists {
  private static final int KNOWN_FROM_PEOPLE = 10;

  private record Click(String user, String key, Instant time, String item) {}

  private final List<Click> clicks;
  private final List<String> misspellings;

  private ShopLists(List<Click> clicks, List<String> misspellings) {
    this.clicks = clicks;
    this.misspellings = misspellings;
  }

  /**
   * Reads the log.
   *
   * @param misspellings words and phrases that have been labelled as wrong
   */
  static ShopLists read(SparkRuntime spark, Path log, List<String> misspellings) {
    List<Click> clicks =
        spark
            .session()
            .read()
            .option("header", true)
            .option("escape", "\"")
            .csv(log.toString())
            .collectAsList()
            .stream()
            .map(
                row ->
                    new Click(
                        row.getString(0),
                        Folding.WITHOUT_ACCENTS.key(row.getString(1)),
                        Instant.parse(row.getString(2).replace(' ', 'T') + "Z"),
                        row.getString(3)))
            .toList();
    return new ShopLists(clicks, misspellings.stream().map(words -> " " + words + " ").toList());
  }

  /** The columns of a table's row, for a store that was compiled up to the start of a period. */
  List<Double> score(SuggestIndex index, Instant from, Instant until) {
    List<Click> earlier = clicks.stream().filter(click -> click.time().isBefore(from)).toList();
    Map<String, String> usualItem = usualItems(earlier);
    Map<String, Set<String>> people = new HashMap<>();
    earlier.forEach(
        click ->
            List.of(Tokens.words(click.key()))
                .forEach(
                    word ->
                        people.computeIfAbsent(word, unused -> new HashSet<>()).add(click.user())));
    List<DoubleSummaryStatistics> means =
        Stream.generate(DoubleSummaryStatistics::new).limit(4).toList();
    Map<String, Boolean> wrong = new HashMap<>();
    Lookup lookup = new Lookup();
    for (Click click :
        clicks.stream()
            .filter(each -> !each.time().isBefore(from) && each.time().isBefore(until))
            .toList()) {
      boolean right = !isMisspelled(click.key());
      boolean known =
          right
              && Arrays.stream(Tokens.words(click.key()))
                  .allMatch(
                      word -> people.getOrDefault(word, Set.of()).size() >= KNOWN_FROM_PEOPLE);
      for (int length = 1; length < click.key().length(); length++) {
        LookupResult list =
            lookup.suggest(index, LookupRequest.of(click.key().substring(0, length)), 0);
        List<String> keys = IntStream.range(0, list.size()).mapToObj(list::key).toList();
        means
            .get(0)
            .accept(
                keys.stream().anyMatch(key -> wrong.computeIfAbsent(key, this::isMisspelled))
                    ? 1
                    : 0);
        if (right) {
          means
              .get(1)
              .accept(keys.contains(click.key()) ? 1.0 / (keys.indexOf(click.key()) + 1) : 0);
        }
        means
            .get(2)
            .accept(
                keys.stream().limit(3).anyMatch(key -> click.item().equals(usualItem.get(key)))
                    ? 1
                    : 0);
        if (known) {
          means.get(3).accept(hasGuess(list) ? 1 : 0);
        }
      }
    }
    return means.stream().map(DoubleSummaryStatistics::getAverage).toList();
  }

  /** Whether the top 5 have a fuzzy or phonetic match. */
  static boolean hasGuess(LookupResult list) {
    return IntStream.range(0, Math.min(5, list.size()))
        .mapToObj(list::match)
        .anyMatch(kind -> kind == MatchKind.TYPO || kind == MatchKind.SOUND);
  }

  private boolean isMisspelled(String key) {
    return misspellings.stream()
        .anyMatch((" " + String.join(" ", Tokens.words(key)) + " ")::contains);
  }

  private static Map<String, String> usualItems(List<Click> clicks) {
    Map<String, String> usual = new HashMap<>();
    clicks.stream()
        .collect(
            Collectors.groupingBy(
                Click::key,
                Collectors.groupingBy(Click::item, TreeMap::new, Collectors.counting())))
        .forEach(
            (key, items) ->
                usual.put(
                    key, Collections.max(items.entrySet(), Map.Entry.comparingByValue()).getKey()));
    return usual;
  }
}
