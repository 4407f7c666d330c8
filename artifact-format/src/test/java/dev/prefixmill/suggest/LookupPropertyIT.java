package dev.prefixmill.suggest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.suggest.oracle.Oracle;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.rank.Proposals;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LookupPropertyIT {
  @TempDir Path folder;

  /** {@code -Dseeds=500} searches harder. */
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 12));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void prefixAnswersEqualASortOfTheWholeLog(int seed) {
    Random random = new Random(seed * 7919L);
    RandomLog log = new RandomLog(random);
    List<Entry> entries = log.entries(1 + random.nextInt(seed % 3 == 0 ? 100 : 6000));
    VersionBuilder base =
        build(Map.of("", entries), random, NearDuplicatePolicy.KEEP)
            .kinds(Set.of(MatchKind.PREFIX));
    List<Entry> ranked =
        entries.stream()
            .sorted(
                Comparator.comparingDouble(Entry::weight)
                    .reversed()
                    .thenComparing(Entry::key, Utf8.ORDER))
            .toList();
    try (Served served = new Served(folder, base)) {
      for (int i = 0; i < 300; i++) {
        String typed = i == 0 ? "" : log.typed();
        int limit = 1 + random.nextInt(LookupRequest.MAX_LIMIT);
        String prefix = Folding.WITHOUT_ACCENTS.key(typed + "|").replace("|", "");
        assertThat(Served.texts(served.answer(new LookupRequest(typed, limit, MatchKind.ALL, ""))))
            .as("'%s', limit %d", typed, limit)
            .isEqualTo(
                ranked.stream()
                    .filter(e -> e.key().startsWith(prefix))
                    .limit(limit)
                    .map(Entry::text)
                    .toList());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void layersRulesContextsKindsAndNearDuplicatesMergeAsByBruteForce(int seed) {
    Random random = new Random(seed * 104729L + 1);
    RandomLog log = new RandomLog(random);
    NearDuplicatePolicy policy =
        NearDuplicatePolicy.parse(List.of("fold", "keep", "fold", "0.82").get(seed % 4));
    Map<String, List<Entry>> base =
        Map.of("", log.entries(100 + random.nextInt(3000)), "de", log.entries(300));
    Map<String, List<Entry>> overlay =
        seed % 3 == 0
            ? Map.of()
            : Map.of("", log.entries(200), "de", log.entries(20), "fr", log.entries(20));
    Rules rules = seed % 5 < 2 ? Rules.NONE : rules(log, random);
    Oracle oracle = new Oracle(base, overlay, rules, policy);
    try (Served served =
        new Served(
            folder,
            build(base, random, policy),
            overlay.isEmpty() ? null : build(overlay, random, policy),
            rules)) {
      for (int i = 0; i < 200; i++) {
        LookupRequest request =
            new LookupRequest(
                log.typed(),
                random.nextBoolean() ? 10 : 1 + random.nextInt(LookupRequest.MAX_LIMIT),
                kinds(random),
                List.of("", "", "de", "fr", "xx").get(random.nextInt(5)));
        LookupResult answer = served.answer(request);
        assertThat(Oracle.rows(answer)).as("%s", request).isEqualTo(oracle.answer(request));
        for (int row = 0; row < answer.size(); row++) {
          assertThat(answer.highlight(row)).as("%s", request).isSorted();
          assertThat(IntStream.of(answer.highlight(row)).max().orElse(0))
              .isLessThanOrEqualTo(answer.text(row).length());
        }
      }
    }
  }

  /** Each word has hundreds or thousands of entries, and two may share nearly none or very many. */
  @Test
  void commonWordsAreFoundTogetherAsByBruteForce() {
    Random random = new Random(5);
    Supplier<String> word =
        () -> "w" + Integer.toString((int) (Math.pow(random.nextDouble(), 2) * 60), 4);
    List<Entry> entries =
        Stream.generate(() -> words(word, 2 + random.nextInt(3)))
            .distinct()
            .limit(12_000)
            .map(text -> new Entry(text, text, 1 + random.nextInt(500)))
            .toList();
    Map<String, List<Entry>> base = Map.of("", entries);
    Oracle oracle = new Oracle(base, Map.of(), Rules.NONE, NearDuplicatePolicy.KEEP);
    Set<MatchKind> kinds = Set.of(MatchKind.PREFIX, MatchKind.WORD);
    try (Served served =
        new Served(folder, build(base, random, NearDuplicatePolicy.KEEP).shards(2))) {
      for (int i = 0; i < 200; i++) {
        String typed = i == 0 ? "w0 w0 w0 " : words(word, 2 + i % 2) + (i % 3 == 0 ? "" : " ");
        LookupRequest request = new LookupRequest(typed, LookupRequest.MAX_LIMIT, kinds, "");
        assertThat(Oracle.rows(served.answer(request)))
            .as("%s", request)
            .isEqualTo(oracle.answer(request));
      }
    }
  }

  @Test
  void typosInLaterWordsAreFoundAsByBruteForce() {
    int found = 0;
    for (int seed : seeds().toArray()) {
      Random random = new Random(seed * 7901L + 3);
      RandomLog log = new RandomLog(random);
      // Numbers are never corrected, so nothing matches from the start of a query.
      Map<String, List<Entry>> base =
          Map.of(
              "",
              log.entries(1500).stream()
                  .map(e -> new Entry("77 " + e.key(), "77 " + e.text(), e.weight()))
                  .filter(e -> SurfaceForm.fits(e.text(), e.key()))
                  .filter(e -> Folding.WITHOUT_ACCENTS.key(e.text()).equals(e.key()))
                  .toList());
      Oracle oracle = new Oracle(base, Map.of(), Rules.NONE, NearDuplicatePolicy.KEEP);
      try (Served served =
          new Served(folder.resolve("s" + seed), build(base, random, NearDuplicatePolicy.KEEP))) {
        for (int i = 0; i < 100; i++) {
          LookupRequest request = LookupRequest.of(log.typed().replaceAll(" +(?=.)", ""));
          List<Oracle.Row> rows = Oracle.rows(served.answer(request));
          assertThat(rows).as("%s", request).isEqualTo(oracle.answer(request));
          found += !rows.isEmpty() && rows.get(0).kind() == MatchKind.TYPO ? 1 : 0;
        }
      }
    }
    assertThat(found).isGreaterThan(50);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void scatterGatherAnswersAsOneServerDoes(int seed) {
    Random random = new Random(seed * 7907L + 2);
    RandomLog log = new RandomLog(random);
    NearDuplicatePolicy policy = NearDuplicatePolicy.parse(seed % 2 == 0 ? "fold" : "0.5");
    Map<String, List<Entry>> base = Map.of("", log.entries(1500), "de", log.entries(100));
    Map<String, List<Entry>> overlay = Map.of("", log.entries(50));
    Rules rules = rules(log, random);
    List<Served> parts = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      int part = i;
      Map<String, List<Entry>> share = new HashMap<>();
      base.forEach(
          (context, entries) ->
              share.put(
                  context,
                  entries.stream()
                      .filter(e -> Math.floorMod(e.key().hashCode(), 3) == part)
                      .toList()));
      parts.add(
          new Served(
              folder.resolve("part" + i),
              build(share, random, policy),
              build(overlay, random, policy),
              rules));
    }
    Lookup lookup = new Lookup();
    RoutedLookup router = new RoutedLookup();
    try (Served whole =
        new Served(
            folder.resolve("whole"),
            build(base, random, policy),
            build(overlay, random, policy),
            rules)) {
      for (int i = 0; i < 150; i++) {
        LookupRequest request =
            new LookupRequest(
                log.typed(),
                1 + random.nextInt(20),
                kinds(random),
                random.nextBoolean() ? "" : "de");
        JsonReplyWriter routed = new JsonReplyWriter();
        int depth = 1 + random.nextInt(RoutedLookup.depthFor(request.limit()));
        do {
          List<Proposals> proposed = new ArrayList<>();
          for (Served part : parts) {
            proposed.add(lookup.propose(part.index, request, depth, 0));
          }
          routed.suggestions(
              request.typed(), router.collect(request, Folding.WITHOUT_ACCENTS, policy, proposed));
          depth *= 4;
        } while (router.ranOut());
        JsonReplyWriter direct = new JsonReplyWriter();
        direct.suggestions(request.typed(), whole.answer(request));
        assertThat(routed.toString()).as("%s", request).isEqualTo(direct.toString());
      }
    } finally {
      parts.forEach(Served::close);
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aHeadChangesNoPrefixListAndLimitsOnlyTheOtherMatches(int seed) {
    Random random = new Random(seed * 7927L + 4);
    RandomLog log = new RandomLog(random);
    NearDuplicatePolicy policy = NearDuplicatePolicy.parse(seed % 2 == 0 ? "fold" : "keep");
    Map<String, List<Entry>> base = Map.of("", log.entries(1500), "de", log.entries(200));
    Map<String, List<Entry>> overlay = Map.of("", log.entries(50));
    double floor =
        base.get("").stream()
            .mapToDouble(Entry::weight)
            .sorted()
            .toArray()[base.get("").size() * (80 + seed % 20) / 100];
    Map<String, List<Entry>> head = new HashMap<>();
    base.forEach(
        (context, entries) ->
            head.put(context, entries.stream().filter(e -> e.weight() > floor).toList()));
    Rules rules = Rules.plain("r", rules(log, random).blocks(), List.of());
    Oracle ofAll = new Oracle(base, overlay, rules, policy);
    Oracle ofHead = new Oracle(head, overlay, rules, policy);
    try (Served served =
        new Served(
            folder,
            build(base, random, policy).shards(60).headAbove(floor),
            build(overlay, random, policy),
            rules)) {
      for (int i = 0; i < 200; i++) {
        boolean byPrefix = i % 2 == 0;
        String typed = log.typed();
        LookupRequest request =
            new LookupRequest(
                i % 4 == 0 ? typed.replaceAll("(?s)^(.{0,1}).*", i % 8 == 0 ? "" : "$1") : typed,
                1 + random.nextInt(LookupRequest.MAX_LIMIT),
                MatchKind.parse(byPrefix ? "prefix" : "word,sound"),
                random.nextBoolean() ? "" : "de");
        assertThat(Oracle.rows(served.answer(request)))
            .as("%s", request)
            .isEqualTo((byPrefix ? ofAll : ofHead).answer(request));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aSlipIsMendedInTheTailAlikeWithAnyNumberOfShards(int seed) {
    Random random = new Random(seed * 7927L + 5);
    RandomLog log = new RandomLog(random);
    Map<String, List<Entry>> base = Map.of("", log.entries(1500), "de", log.entries(200));
    double floor =
        base.get("").stream()
            .mapToDouble(Entry::weight)
            .sorted()
            .toArray()[base.get("").size() / 2];
    NearDuplicatePolicy policy = NearDuplicatePolicy.KEEP;
    Rules rules = Rules.plain("r", List.of(), List.of());
    int fromTail = 0;
    try (Served one =
            new Served(
                folder.resolve("one"),
                build(base, random, policy).shards(1).headAbove(floor),
                null,
                rules);
        Served many =
            new Served(
                folder.resolve("many"),
                build(base, random, policy).shards(60).headAbove(floor),
                null,
                rules)) {
      for (int i = 0; i < 200; i++) {
        Entry meant = base.get("").get(random.nextInt(base.get("").size()));
        int end = meant.key().offsetByCodePoints(meant.key().length(), -1);
        String typed =
            i % 2 == 0 || end > 100
                ? log.typed()
                : meant.key().substring(0, end) + "q" + meant.key().substring(end);
        LookupRequest request =
            new LookupRequest(typed, 10, MatchKind.ALL, random.nextBoolean() ? "" : "de");
        LookupResult answer = many.answer(request);
        fromTail +=
            IntStream.range(0, answer.size())
                    .anyMatch(
                        row -> answer.match(row) == MatchKind.TYPO && answer.weight(row) <= floor)
                ? 1
                : 0;
        assertThat(Oracle.rows(answer))
            .as("%s", request)
            .isEqualTo(Oracle.rows(one.answer(request)));
      }
    }
    assertThat(fromTail).isGreaterThan(10);
  }

  private static String words(Supplier<String> word, int count) {
    return String.join(" ", Stream.generate(word).limit(count).toList());
  }

  private static Rules rules(RandomLog log, Random random) {
    List<String> blocks = new ArrayList<>(List.of(log.word(), log.word() + " " + log.word() + "*"));
    Stream.generate(() -> "=" + log.query()).limit(random.nextInt(200)).forEach(blocks::add);
    return Rules.plain("r", blocks, Stream.generate(log::query).limit(random.nextInt(15)).toList());
  }

  private static Set<MatchKind> kinds(Random random) {
    Set<MatchKind> kinds = EnumSet.allOf(MatchKind.class);
    if (random.nextBoolean()) {
      kinds.removeIf(kind -> random.nextBoolean());
    }
    return kinds;
  }

  private static VersionBuilder build(
      Map<String, List<Entry>> lists, Random random, NearDuplicatePolicy policy) {
    VersionBuilder builder =
        new VersionBuilder()
            .nearDuplicates(policy)
            .shards(random.nextBoolean() ? 1 : 1 + random.nextInt(12));
    lists.forEach(
        (context, entries) -> {
          entries.forEach(entry -> builder.add(context, entry.text(), entry.weight()));
          builder.total(context, 1);
        });
    return builder;
  }
}
