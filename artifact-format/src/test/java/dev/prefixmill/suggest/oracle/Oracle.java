package dev.prefixmill.suggest.oracle;

import static dev.prefixmill.text.MatchKind.PREFIX;
import static dev.prefixmill.text.MatchKind.SOUND;
import static dev.prefixmill.text.MatchKind.TYPO;
import static dev.prefixmill.text.MatchKind.WORD;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Rules;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.oracle.PlainWords.Word;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.SurfaceForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Computes a list by brute force: it sorts every entry, tests each against the manual's rules, and
 * takes from the top. It shares no matching or near-duplicate code with the lookup. It does share
 * the folding, the cleaning of text and the blocklist, which have tests of their own.
 */
public final class Oracle {
  public record Row(
      String key, String text, double weight, MatchKind kind, boolean trending, boolean pinned) {}

  private record Query(Entry entry, boolean trending, List<Word> words, List<String> sounds) {}

  private static final Folding FOLDING = Folding.WITHOUT_ACCENTS;

  private static final Comparator<Query> BEST_FIRST =
      Comparator.<Query>comparingDouble(query -> -query.entry().weight())
          .thenComparing(query -> query.entry().key().codePoints().toArray(), Arrays::compare)
          .thenComparing(query -> !query.trending());

  private final Map<String, List<Entry>> base;
  private final Map<String, List<Entry>> overlay;
  private final Rules rules;
  private final Blocklist blocks;
  private final String policy;

  /** The first blocked matches of the current request, which hide what they would have hidden. */
  private final List<Row> blocked = new ArrayList<>();

  /** Whether a query has matched, even if a blocked one hides it. */
  private boolean hasMatch;

  private final Map<String, List<Query>> rankedByContext = new HashMap<>();

  public Oracle(
      Map<String, List<Entry>> base,
      Map<String, List<Entry>> overlay,
      Rules rules,
      NearDuplicatePolicy policy) {
    this.base = base;
    this.overlay = overlay;
    this.rules = rules;
    this.blocks = Blocklist.of(rules.blocks(), FOLDING);
    this.policy = policy.toString();
  }

  public static List<Row> rows(LookupResult r) {
    return IntStream.range(0, r.size())
        .mapToObj(
            i -> new Row(r.key(i), r.text(i), r.weight(i), r.match(i), r.trending(i), r.pinned(i)))
        .toList();
  }

  public List<Row> answer(LookupRequest request) {
    // A key has no trailing space, so a sentinel keeps the one that was typed.
    String typed = FOLDING.key(request.typed() + "|").replaceFirst("\\|$", "");
    List<Word> words = PlainWords.of(typed);
    int characters =
        Math.min(PlainTypos.length(typed.strip()), PlainTypos.length(request.typed().strip()));
    PlainTypos cautious = PlainTypos.cautious(typed, characters);
    PlainTypos bold = PlainTypos.bold(typed, characters);
    List<String> sounds = PlainSounds.prefixes(typed);

    List<Row> rows = new ArrayList<>();
    blocked.clear();
    hasMatch = false;
    addPins(rows, request, typed);
    add(rows, request, PREFIX, query -> query.entry().key().startsWith(typed));
    add(rows, request, WORD, query -> PlainWords.matches(typed, words, query.words()));
    if (characters >= 3) {
      add(rows, request, TYPO, query -> cautious.matches(query.entry().key()));
    }
    if (!hasMatch && characters >= 5 && words.size() == 1 && request.kinds().contains(WORD)) {
      add(
          rows,
          request,
          TYPO,
          query -> query.words().stream().anyMatch(word -> cautious.matches(word.text())));
    }
    if (!hasMatch && characters >= 3) {
      add(rows, request, TYPO, query -> bold.matches(query.entry().key()));
    }
    if (!hasMatch) {
      add(
          rows,
          request,
          SOUND,
          query ->
              query.sounds().stream()
                  .anyMatch(sound -> sounds.stream().anyMatch(sound::startsWith)));
    }
    return rows;
  }

  private void addPins(List<Row> rows, LookupRequest request, String typed) {
    for (String pin : request.kinds().contains(PREFIX) ? rules.pins() : List.<String>of()) {
      String text = SurfaceForm.clean(pin);
      String key = FOLDING.key(text);
      if (SurfaceForm.fits(text, key) && key.startsWith(typed)) {
        double weight =
            base.get("").stream().filter(e -> e.key().equals(key)).mapToDouble(Entry::weight).sum();
        offer(rows, new Row(key, text, weight, PREFIX, false, true), request);
      }
    }
  }

  private void add(
      List<Row> rows, LookupRequest request, MatchKind kind, Predicate<Query> matches) {
    if (!request.kinds().contains(kind)) {
      return;
    }
    for (String context : Stream.of(request.context(), "").distinct().toList()) {
      for (Query query : rankedByContext.computeIfAbsent(context, this::rank)) {
        if (rows.size() < request.limit() && matches.test(query)) {
          Entry entry = query.entry();
          offer(
              rows,
              new Row(entry.key(), entry.text(), entry.weight(), kind, query.trending(), false),
              request);
        }
      }
    }
  }

  private List<Query> rank(String context) {
    return Stream.concat(
            base.getOrDefault(context, List.of()).stream().map(entry -> analyze(entry, false)),
            overlay.getOrDefault(context, List.of()).stream().map(entry -> analyze(entry, true)))
        .sorted(BEST_FIRST)
        .toList();
  }

  private static Query analyze(Entry entry, boolean trending) {
    List<Word> words = PlainWords.of(entry.key());
    return new Query(entry, trending, words, PlainSounds.of(words));
  }

  private void offer(List<Row> rows, Row row, LookupRequest request) {
    hasMatch |= !blocks.blocks(row.key());
    if (blocks.blocks(row.key())) {
      if (!row.pinned()
          && blocked.size() < 16
          && blocked.stream().noneMatch(kept -> kept.key().equals(row.key()))) {
        blocked.add(row);
      }
    } else if (rows.size() < request.limit()
        && blocked.stream().noneMatch(above -> hides(above, row))
        && rows.stream().noneMatch(above -> above.key().equals(row.key()) || hides(above, row))) {
      rows.add(row);
    }
  }

  private boolean hides(Row above, Row below) {
    return !below.pinned()
        && PlainNearDuplicates.hides(
            policy, above.key(), above.weight(), below.key(), below.weight());
  }
}
