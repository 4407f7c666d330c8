package dev.prefixmill.cli.inspect;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;

/**
 * The prefixes that are typed most: those whose completions weigh most together. Keys come in
 * order, so one pass with a running total for each length finds them, whatever the base's size.
 */
public final class HotPrefixes {
  /**
   * The longest prefix counted, in UTF-16 units of a key. Few people type further before they pick
   * a suggestion.
   */
  private static final int MAX_LENGTH = 30;

  private static final Comparator<WeightedPrefix> HOTTEST_FIRST =
      Comparator.comparingDouble((WeightedPrefix prefix) -> -prefix.weight)
          .thenComparingInt(prefix -> prefix.typed.length())
          .thenComparing(WeightedPrefix::typed, Utf8.ORDER);

  private final Folding folding;
  private final int wanted;
  private final PriorityQueue<WeightedPrefix> hottest =
      new PriorityQueue<>(HOTTEST_FIRST.reversed());

  // For each prefix of the last key, by length: its weight so far and its heaviest completion.
  private final double[] totals = new double[MAX_LENGTH + 1];
  private final Entry[] heaviest = new Entry[MAX_LENGTH + 1];
  private String last = "";

  /** A typed text, and what its completions weigh together. */
  record WeightedPrefix(String typed, double weight) {}

  private HotPrefixes(Folding folding, int wanted) {
    this.folding = folding;
    this.wanted = wanted;
  }

  /** Returns the top prefixes, heaviest first, in lower case and with their accents. */
  public static List<String> of(Version base, int count) {
    return of(base.shards(), "", base.manifest().folding(), count).stream()
        .map(WeightedPrefix::typed)
        .toList();
  }

  static List<WeightedPrefix> of(
      List<Shard> shards, String contextKey, Folding folding, int count) {
    HotPrefixes prefixes = new HotPrefixes(folding, count);
    shards.forEach(shard -> shard.forEach(contextKey, prefixes::add));
    prefixes.finishLongerThan(0);
    return prefixes.hottest.stream().sorted(HOTTEST_FIRST).toList();
  }

  private void add(Entry entry) {
    String key = entry.key().substring(0, Math.min(MAX_LENGTH, entry.key().length()));
    int shared = Arrays.mismatch(key.toCharArray(), last.toCharArray());
    finishLongerThan(shared < 0 ? key.length() : shared);
    for (int length = 1; length <= key.length(); length++) {
      if (totals[length] == 0 || entry.weight() > heaviest[length].weight()) {
        heaviest[length] = entry;
      }
      totals[length] += entry.weight();
    }
    last = key;
  }

  private void finishLongerThan(int shared) {
    for (int length = last.length(); length > shared; length--) {
      if (hottest.size() < wanted || totals[length] >= hottest.element().weight) {
        offer(last.substring(0, length), heaviest[length].text(), totals[length]);
      }
      totals[length] = 0;
    }
  }

  /**
   * Finds the typed text that folds to a key prefix, because a URL holds text and not keys. A
   * prefix that nobody can type, such as half of the "ss" that ß folds to, is skipped.
   */
  private void offer(String key, String completion, double weight) {
    String text = completion.toLowerCase(Locale.ROOT);
    for (int end = 0; end < text.length(); ) {
      end += Character.charCount(text.codePointAt(end));
      String typed = text.substring(0, end);
      if (key.equals(folding.key(typed) + (typed.endsWith(" ") ? " " : ""))) {
        hottest.add(new WeightedPrefix(typed, weight));
        if (hottest.size() > wanted) {
          hottest.remove();
        }
        return;
      }
    }
  }
}
