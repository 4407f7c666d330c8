package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.api.Match;
import dev.prefixmill.api.Suggester;
import dev.prefixmill.api.Suggestion;
import dev.prefixmill.job.aggregate.CountPolicy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Judges the lists of a store with every default, and so with a dictionary, tokens and phrases, by
 * brute force over its generated log.
 */
class DefaultStorePropertyIT {
  /** No two are within two edits, so that cleaning leaves the log as it is. */
  private static final List<String> WORDS =
      List.of(
          """
          anchor apricot bamboo blanket bucket cabinet compost curtain dolphin drill elephant \
          furnace garlic granite hammock helmet island jigsaw kettle lantern library magnet \
          mushroom napkin octopus pergola pumpkin quartz rainbow sandal shovel squirrel teapot \
          trellis umbrella violin walnut window yogurt zipper"""
              .split(" ", -1));

  private final Random random = new Random(5);
  private final Map<String, Set<String>> people = new HashMap<>();
  private final Set<Set<String>> together = new HashSet<>();
  private int composedRows;
  private int unlinkedRows;

  @Test
  void everyRowIsExplainedByTheLog(@TempDir Path folder) throws IOException {
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < 1500; i++) {
      String query = search();
      String user = "u" + random.nextInt(200);
      rows.add(query + "," + user);
      people.computeIfAbsent(query, unused -> new HashSet<>()).add(user);
      words(query).forEach(a -> words(query).forEach(b -> together.add(pair(a, b))));
    }
    Site site = new Site(folder);
    site.compile(CountPolicy.defaults(), site.log("log.csv", "query,user", rows));
    Map<String, Double> published = site.weights();
    assertThat(published.keySet())
        .hasSizeGreaterThan(20)
        .allMatch(query -> people.get(query).size() >= 3);

    try (Suggester suggester = Suggester.open(folder.resolve("store"))) {
      for (int i = 0; i < 300; i++) {
        String search = search();
        List<Suggestion> before = List.of();
        for (int end = 1; end <= search.length(); end++) {
          String typed = search.substring(0, end);
          List<Suggestion> list = suggester.suggest(typed);
          judgeMatches(typed, list, published);
          list.stream().filter(Suggestion::composed).forEach(row -> judgeComposed(typed, row));
          if (end == search.length() && texts(before).contains(search)) {
            assertThat(texts(list)).as(typed).contains(search);
          }
          before = list;
        }
      }
    }
    assertThat(composedRows).isGreaterThan(1000);
    assertThat(unlinkedRows).isGreaterThan(10);
  }

  private static void judgeMatches(
      String typed, List<Suggestion> list, Map<String, Double> published) {
    List<String> matches =
        published.keySet().stream()
            .filter(query -> hasWords(query, typed))
            .sorted(
                Comparator.comparing((String query) -> !query.startsWith(typed))
                    .thenComparing(published::get, Comparator.reverseOrder())
                    .thenComparing(Comparator.naturalOrder()))
            .limit(10)
            .toList();
    assertThat(texts(list).stream().limit(matches.size())).as(typed).isEqualTo(matches);
    assertThat(texts(list)).as(typed).doesNotHaveDuplicates();
    for (Suggestion row : list) {
      assertThat(row.likelihood()).isStrictlyBetween(0.0, 1.0);
      assertThat(row.composed() || published.containsKey(row.text())).as(row.text()).isTrue();
      if (row.match() == Match.PREFIX) {
        assertThat(row.text()).startsWith(typed);
      } else if (row.match() == Match.WORD) {
        assertThat(words(typed)).allMatch(word -> row.text().contains(word));
      }
    }
  }

  /** Each typed word is another word of the query, and only the last may be unfinished. */
  private static boolean hasWords(String query, String typed) {
    List<String> left = new ArrayList<>(words(query));
    List<String> wanted = words(typed);
    String last = wanted.get(wanted.size() - 1);
    return wanted.subList(0, wanted.size() - 1).stream().allMatch(left::remove)
        && (last.isEmpty() || left.stream().anyMatch(word -> word.startsWith(last)));
  }

  private void judgeComposed(String typed, Suggestion row) {
    composedRows++;
    List<String> all = words(row.text());
    assertThat(all).as(typed).doesNotHaveDuplicates().isSubsetOf(WORDS);
    int finished = words(typed).size() - 1;
    List<String> head = all.subList(0, finished);
    boolean unlinked =
        finished > 0
            && !row.text().equals(typed)
            && all.subList(finished, all.size()).stream()
                .anyMatch(
                    added -> head.stream().noneMatch(word -> together.contains(pair(word, added))));
    if (unlinked) {
      unlinkedRows++;
      assertThat(row.text().substring(typed.length()).strip()).as(typed).doesNotContain(" ");
      assertThat(row.likelihood()).as("%s for %s", row, typed).isGreaterThanOrEqualTo(0.05);
    }
  }

  /** One to three different words, the first of the list far more often than the last. */
  private String search() {
    return String.join(
        " ",
        Stream.generate(() -> WORDS.get((int) (WORDS.size() * Math.pow(random.nextDouble(), 3))))
            .distinct()
            .limit(1 + random.nextInt(3))
            .sorted()
            .toList());
  }

  private static Set<String> pair(String word, String other) {
    return Set.copyOf(List.of(word, other));
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }

  private static List<String> texts(List<Suggestion> list) {
    return list.stream().map(Suggestion::text).toList();
  }
}
