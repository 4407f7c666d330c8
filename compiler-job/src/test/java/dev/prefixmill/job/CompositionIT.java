package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.prefixmill.api.Match;
import dev.prefixmill.api.SuggestOptions;
import dev.prefixmill.api.Suggester;
import dev.prefixmill.api.Suggestion;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.job.evaluate.EvaluateJob;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.MatchKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Phrases from a log to the lists that are composed of them. */
class CompositionIT {
  private static final CountPolicy DEFAULTS = CountPolicy.defaults();

  @TempDir Path folder;

  @Test
  void aPhraseNeedsEnoughDifferentPeopleAcrossItsQueries() throws IOException {
    List<String> rows = new ArrayList<>(Site.times(3, "model# hose reel,u#"));
    rows.addAll(Site.times(40, "plant# hose pipe,u0"));
    rows.addAll(Site.times(2, "kit# hose nozzle,u#"));
    rows.addAll(Site.times(40, "unnamed# hose clip,"));
    Site site = compile(DEFAULTS, "query,user", rows);

    assertThat(site.weights()).isEmpty();
    assertThat(composed(site, "Green hose ")).containsExactly("Green hose reel");
    assertThat(composed(site, "green re")).containsExactly("green reel");
    assertThat(composed(site, "green ")).isEmpty();
    assertThat(composed(site, "green no")).isEmpty();
  }

  @Test
  void onePersonsManyQueriesDoNotLiftAPhrase() throws IOException {
    List<String> rows = new ArrayList<>(Site.times(5, "a# hose reel,u#"));
    rows.addAll(Site.times(2, "b# hose pipe,u#"));
    rows.addAll(Site.times(50, "c# hose pipe,spammer"));

    assertThat(composed(compile(DEFAULTS, "query,user", rows), "hose "))
        .containsExactly("hose reel", "hose pipe");
  }

  @Test
  void theStoredPhrasesAreThoseOfAPlainCountInOneNightOrTwo() throws IOException {
    Random random = new Random(3);
    List<String> rows = new ArrayList<>();
    Map<String, Set<String>> people = new HashMap<>();
    for (int i = 0; i < 4000; i++) {
      List<String> words =
          random
              .ints(1 + random.nextInt(3), 0, 40)
              .mapToObj(n -> "w" + (char) ('a' + n / 8) + (char) ('a' + n % 8))
              .toList();
      String user = "u" + random.nextInt(6);
      rows.add(String.join(" ", words) + "," + user + ",2026-05-0" + (1 + i / 500));
      for (int from = 0; from < words.size(); from++) {
        for (int to = from + 1; to <= words.size(); to++) {
          people
              .computeIfAbsent(String.join(" ", words.subList(from, to)), phrase -> new HashSet<>())
              .add(user);
        }
      }
    }
    people.values().removeIf(users -> users.size() < 3);
    Site whole = compile(DEFAULTS, "query,user,time", rows);
    Site nightly = compile(DEFAULTS, "query,user,time", rows.subList(0, 2700));
    nightly.compile(
        Site.options(DEFAULTS, nightly.log("b.csv", "query,user,time", rows.subList(2700, 4000)))
            .withRun(true, false));

    assertThat(phrases(whole))
        .hasSizeGreaterThan(300)
        .containsOnlyKeys(people.keySet())
        .isEqualTo(phrases(nightly));
  }

  @Test
  void phrasesAgeAndFollowTheirContext() throws IOException {
    List<String> rows = new ArrayList<>(Site.times(7, "a# coat sale,u#,2026-03-01,north"));
    rows.addAll(Site.times(4, "b# coat hooks,u#,2026-03-04,south"));
    rows.addAll(Site.times(3, "tea,u#,2026-03-04,north"));
    Site site = compile(DEFAULTS, "query,user,time,context", rows);

    assertThat(composed(site, "coat ")).containsExactly("coat hooks", "coat sale");
    try (Suggester suggester = Suggester.open(site.folder.resolve("store"))) {
      assertThat(suggester.suggest("coat ", SuggestOptions.DEFAULTS.withContext("North")))
          .map(Suggestion::text)
          .containsExactly("coat sale", "coat hooks");
      assertThat(suggester.suggest("coat ", SuggestOptions.DEFAULTS.withMatch(Match.PREFIX)))
          .isEmpty();
      Suggestion first =
          suggester
              .suggest(
                  "Coat h",
                  SuggestOptions.DEFAULTS
                      .withMatch(Match.PREFIX)
                      .withComposed(true)
                      .withHighlights())
              .get(0);
      assertThat(first.match()).isEqualTo(Match.PREFIX);
      assertThat(first.highlights()).containsExactly(new Suggestion.Range(0, 6));
    }
  }

  @Test
  void aComposedTextReadsLikeASearch() throws IOException {
    Site site =
        popular(
            DEFAULTS,
            "lord of war",
            "red shoes",
            "shoes red",
            "Crème brûlée torch",
            "garden hose",
            "king of the hill");

    assertThat(composed(site, "time lord ")).isEmpty();
    assertThat(composed(site, "time lord of w")).containsExactly("time lord of war");
    assertThat(composed(site, "lion king ")).isEmpty();
    assertThat(composed(site, "big red shoes ")).isEmpty();
    assertThat(composed(site, "big hose")).containsExactly("big hose");
    assertThat(composed(site, "gard")).isEmpty();
    assertThat(composed(site, "Mini creme b")).containsExactly("Mini creme brûlée");
  }

  @Test
  void aGuessComesBeforeComposingOnlyIfASlipIsLikelier() throws IOException {
    Site site = popular(DEFAULTS, "red carpet", "blue cartoon", "winter coat");

    assertThat(all(site, "red cart")).containsExactly("red cartoon");
    assertThat(all(site, "wintre co")).startsWith("winter coat");
    assertThat(all(site, "winter coa")).containsExactly("winter coat");
  }

  @Test
  void oneLetterWithNoEvidenceGivesNoRow() throws IOException {
    Site site = popular(DEFAULTS, "bag", "bed", "bike", "boat", "book", "bowl", "brush", "bucket");

    assertThat(composed(site, "zebra b")).isEmpty();
    assertThat(composed(site, "zebra buc")).containsExactly("zebra bucket");
  }

  @Test
  void aRowThatNothingLinksToTheWordBeforeFillsOnlyAnEmptyList() throws IOException {
    Site site = popular(DEFAULTS, "need for speed", "forza");

    assertThat(all(site, "need for")).containsExactly("need for speed");
    assertThat(all(site, "used forz")).containsExactly("used forza");
  }

  @Test
  void bannedQueriesGiveNoPhrasesAndBannedTextsAreNotComposed() throws IOException {
    CountPolicy policy =
        DEFAULTS.withLists(
            new WordLists(List.of("acme", "cheap pills"), List.of(), List.of(), true));
    Site site =
        popular(
            policy,
            "acme scandal",
            "porn gallery",
            "ann@example.com unsubscribe",
            "' or 1=1 -- payload",
            "vitamin pills",
            "summer job");

    assertThat(phrases(site))
        .containsOnlyKeys("vitamin", "pills", "vitamin pills", "summer", "job", "summer job");
    assertThat(composed(site, "blue pi")).containsExactly("blue pills");
    for (String typed :
        List.of(
            "cheap pi",
            "acme pi",
            "4cme pi",
            "blow j",
            "fuck pi",
            "ann@example.com pi",
            "ann@ pi",
            "202-555-0143 pi",
            "password: hunter2 pi",
            "<script>alert(1)</script> pi",
            "4111 1111 1111 1111 pi")) {
      assertThat(composed(site, typed)).as(typed).isEmpty();
    }
    site.store.editRules(rules -> rules.withBlocks(List.of("blue pill", "job")));
    assertThat(composed(site, "blue pi")).isEmpty();
    assertThat(composed(site, "jo")).isEmpty();
    assertThat(composed(site, "red pi")).containsExactly("red pills");
  }

  @Test
  void evaluateTellsSeenSearchesFromUnseen() {
    Site site = popular(DEFAULTS, "tea", "mug");
    String later = site.log("later.csv", "query", List.of("tea", "big mug"));

    JsonObject every =
        JsonObject.of(
                new EvaluateJob(List.of(later), ReadOptions.defaults(), null, MatchKind.ALL)
                    .run(site.cluster(), site.store)
                    .toJson())
            .object("everyPrefix");

    // Of the six prefixes of "big mug", the last finds it first, and the others find nothing.
    assertThat(every.object("seen").number("mrr")).isEqualTo(1);
    assertThat(every.object("unseen").number("mrr")).isCloseTo(1.0 / 6, within(1e-5));
    assertThat(every.number("mrr")).isEqualTo(3.0 / 8);
    assertThat(every.number("emptyLists")).isEqualTo(5.0 / 8);
  }

  private Site popular(CountPolicy policy, String... queries) {
    return compile(
        policy,
        "query,user",
        Stream.of(queries).flatMap(query -> Site.times(5, query + ",u#").stream()).toList());
  }

  private Site compile(CountPolicy policy, String header, List<String> rows) {
    Site site = new Site(folder.resolve("site" + folder.toFile().list().length));
    site.compile(policy, site.log("a.csv", header, rows));
    return site;
  }

  private static Map<String, Double> phrases(Site site) {
    Map<String, Double> weights = new TreeMap<>();
    try (Version base = site.store.openCurrent(Layer.BASE)) {
      base.phrases()
          .forEach(file -> file.forEach("", entry -> weights.put(entry.key(), entry.weight())));
    }
    return weights;
  }

  private static List<String> composed(Site site, String typed) throws IOException {
    return site.suggest(typed).stream().filter(Suggestion::composed).map(Suggestion::text).toList();
  }

  private static List<String> all(Site site, String typed) throws IOException {
    return site.suggest(typed).stream().map(Suggestion::text).toList();
  }
}
