package dev.prefixmill.bench.lookup;

import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

/**
 * Looks for the slowest text by a seeded search, which splices and cuts the slowest ones so far.
 */
final class SlowTexts {
  private static final int KEPT = 40;
  private static final int FIRST_TEXTS = 3000;
  private static final int TRIES = 12_000;
  private static final List<String> BITS =
      List.of(" ", " ", "x ", "a ", "1", "2 ", "-", "e", "s", "t", "的", "小", "the ");

  private record Timed(String text, long nanos) {}

  private final Lookup lookup = new Lookup();
  private final Random random = new Random(1);
  private final Set<String> tried = new HashSet<>();
  private final TreeSet<Timed> slowest =
      new TreeSet<>(Comparator.comparingLong(Timed::nanos).thenComparing(Timed::text));
  private final SuggestIndex index;

  private SlowTexts(SuggestIndex index) {
    this.index = index;
  }

  static void print(SuggestIndex index, List<String> usual) {
    SlowTexts search = new SlowTexts(index);
    usual.stream().limit(FIRST_TEXTS).forEach(search::add);
    for (int i = 0; i < TRIES; i++) {
      search.add(search.changed(search.any(List.copyOf(search.slowest)).text, usual));
    }
    double meanNanos =
        usual.stream().mapToLong(text -> search.timed(text, 1).nanos).average().orElseThrow();
    Timed worst =
        search.slowest.stream()
            .map(each -> search.timed(each.text, 20))
            .max(Comparator.comparingLong(Timed::nanos))
            .orElseThrow();
    System.out.printf(
        Locale.ROOT,
        "%nThe slowest text found takes %.0f µs with items=3, or %.0f times the mean: '%s'%n",
        (double) worst.nanos / 1e3,
        (double) worst.nanos / meanNanos,
        worst.text);
  }

  private String changed(String text, List<String> usual) {
    int at = text.offsetByCodePoints(0, random.nextInt(text.codePointCount(0, text.length()) + 1));
    return switch (random.nextInt(5)) {
      case 0 -> text.substring(0, at);
      case 1 -> text.substring(at);
      case 2 -> text + text.substring(at);
      case 3 -> text.substring(0, at) + any(usual) + text.substring(at);
      default -> text.substring(0, at) + any(BITS) + text.substring(at);
    };
  }

  private void add(String text) {
    if (text.length() <= SurfaceForm.MAX_CHARACTERS && tried.add(text)) {
      boolean mayBeSlow = slowest.size() < KEPT || timed(text, 1).nanos > slowest.first().nanos;
      if (mayBeSlow && slowest.add(timed(text, 3)) && slowest.size() > KEPT) {
        slowest.pollFirst();
      }
    }
  }

  /** The fastest of some runs, since a pause of the machine is no fault of the text. */
  private Timed timed(String text, int runs) {
    LookupRequest request =
        new LookupRequest(text, LookupRequest.DEFAULT_LIMIT, MatchKind.ALL, "", 3, 0);
    long least = Long.MAX_VALUE;
    for (int run = 0; run < runs; run++) {
      long start = System.nanoTime();
      lookup.suggest(index, request, 0);
      lookup.items(index, request, 0);
      least = Math.min(least, System.nanoTime() - start);
    }
    return new Timed(text, least);
  }

  private <T> T any(List<T> list) {
    return list.get(random.nextInt(list.size()));
  }
}
