package dev.prefixmill.shard.dictionary;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.text.WordTokenizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A Bloom filter of every start of every word in the vocabulary. A word has some hundreds of
 * neighbours, and nearly all are no words. The hash is a polynomial, so that of each neighbour
 * takes a few multiplications and no walk of the FST. It is thread-safe.
 */
final class StartFilter {
  private static final long BASE = 0x9E3779B97F4A7C15L;
  private static final int STARTS_PER_SLOT = 5;
  private static final int DEEP = 2;

  private final PackedInts slots;

  /** The letters that an edit may bring into a word, by the word's script. */
  private final Map<Character.UnicodeScript, char[]> alphabets =
      new EnumMap<>(Character.UnicodeScript.class);

  StartFilter(PackedInts slots, PackedInts letters) {
    CorruptShardException.unless(slots.size() > 0, "its filter is empty");
    this.slots = slots;
    Map<Character.UnicodeScript, StringBuilder> found =
        new EnumMap<>(Character.UnicodeScript.class);
    for (int i = 0; i < letters.size(); i++) {
      char letter = (char) letters.getInt(i);
      found
          .computeIfAbsent(Character.UnicodeScript.of(letter), unused -> new StringBuilder("'-"))
          .append(letter);
    }
    found.forEach((script, alphabet) -> alphabets.put(script, alphabet.toString().toCharArray()));
  }

  static long[] slotsOf(Collection<String> words) {
    long[] hashes =
        words.stream()
            .flatMapToLong(word -> Arrays.stream(hashesOfStarts(word), 1, word.length() + 1))
            .sorted()
            .distinct()
            .toArray();
    long[] slots = new long[hashes.length / STARTS_PER_SLOT + 1];
    for (long hash : hashes) {
      slots[slot(mix(hash), slots.length)] |= bits(mix(hash));
    }
    return slots;
  }

  static int[] lettersOf(Collection<String> words) {
    BitSet letters = new BitSet();
    words.forEach(word -> word.chars().forEach(letters::set));
    return letters.stream()
        .filter(c -> WordTokenizer.isLetterOrDigit(c) && !WordTokenizer.isDigit(c))
        .toArray();
  }

  boolean mayStartWord(String text) {
    long hash = 0;
    for (int at = 0; at < text.length(); at++) {
      hash = hash * BASE + text.charAt(at);
    }
    return text.isEmpty() || has(hash);
  }

  /** Visits the texts within one edit of a word that may start a word, perhaps more than once. */
  void forEachNeighbour(String word, Consumer<String> visitor) {
    int length = word.length();
    long[] starts = hashesOfStarts(word);
    long[] powers = new long[length + 1];
    long[] ends = new long[length + 1];
    powers[length] = 1;
    for (int at = length - 1; at >= 0; at--) {
      ends[at] = ends[at + 1] + word.charAt(at) * powers[at + 1];
      powers[at] = powers[at + 1] * BASE;
    }
    char[] alphabet =
        alphabets.getOrDefault(Character.UnicodeScript.of(word.charAt(0)), new char[0]);
    for (int at = 0; at <= length && (at == 0 || has(starts[at])); at++) {
      long head = starts[at] * BASE;
      for (char letter : alphabet) {
        // Deep in a word few letters can follow, so one probe mostly saves two.
        if (at >= DEEP && !has(head + letter)) {
          continue;
        }
        if (has((head + letter) * powers[at] + ends[at])) {
          visitor.accept(word.substring(0, at) + letter + word.substring(at));
        }
        if (at < length && has((head + letter) * powers[at + 1] + ends[at + 1])) {
          visitor.accept(word.substring(0, at) + letter + word.substring(at + 1));
        }
      }
      if (at < length && has(starts[at] * powers[at + 1] + ends[at + 1])) {
        visitor.accept(word.substring(0, at) + word.substring(at + 1));
      }
      if (at + 1 < length
          && has(
              ((head + word.charAt(at + 1)) * BASE + word.charAt(at)) * powers[at + 2]
                  + ends[at + 2])) {
        visitor.accept(
            word.substring(0, at) + word.charAt(at + 1) + word.charAt(at) + word.substring(at + 2));
      }
    }
  }

  private boolean has(long hash) {
    long mixed = mix(hash);
    return (~slots.getWord(slot(mixed, slots.size())) & bits(mixed)) == 0;
  }

  private static long[] hashesOfStarts(String word) {
    long[] hashes = new long[word.length() + 1];
    for (int at = 0; at < word.length(); at++) {
      hashes[at + 1] = hashes[at] * BASE + word.charAt(at);
    }
    return hashes;
  }

  private static long mix(long hash) {
    long spread = (hash ^ hash >>> 32) * BASE;
    return spread ^ spread >>> 32;
  }

  private static int slot(long mixed, int slots) {
    return (int) (((mixed >>> 32) * slots) >>> 32);
  }

  private static long bits(long mixed) {
    return 1L << mixed | 1L << (mixed >>> 6) | 1L << (mixed >>> 12) | 1L << (mixed >>> 18);
  }
}
