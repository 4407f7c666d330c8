package dev.prefixmill.job.spelling;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;

/**
 * Finds the words within two edits of another by symmetric deletion, as in Garbe's SymSpell. Close
 * words become equal when a letter or two are taken from each, so a word is indexed under the
 * hashes of those remainders. A search costs the same for any number of words.
 */
final class CloseWords {
  /** Two edits are tried only towards this many of the commonest words, and from this length on. */
  private static final int COMMON_WORDS = 20_000;

  private static final int MIN_LENGTH_FOR_TWO_EDITS = 5;
  private static final int MAX_LENGTH_FOR_TWO_EDITS = 16;

  /** The most words under one remainder. A short one has very many, and the commonest suffice. */
  private static final int MAX_PER_REMAINDER = 8;

  private final List<String> words;

  /** Open addressing. A slot is a remainder's hash and then one more than a word's index. */
  private final long[] slots;

  private CloseWords(List<String> words, long[] slots) {
    this.words = words;
    this.slots = slots;
  }

  /** Indexes words that are given commonest first. */
  static CloseWords of(List<String> words) {
    int[] entries = {1};
    for (int i = 0; i < words.size(); i++) {
      forEachRemainder(words.get(i), i < COMMON_WORDS, hash -> entries[0]++);
    }
    CloseWords index = new CloseWords(words, new long[Integer.highestOneBit(entries[0] * 3)]);
    for (int i = 0; i < words.size(); i++) {
      int word = i;
      forEachRemainder(words.get(i), i < COMMON_WORDS, hash -> index.add(hash, word));
    }
    return index;
  }

  /** The words that may be close to one, commonest first. Some are not close at all. */
  List<String> near(String word) {
    Set<Integer> found = new TreeSet<>();
    forEachRemainder(
        word,
        true,
        hash -> {
          for (int at = hash & (slots.length - 1);
              slots[at] != 0;
              at = (at + 1) & (slots.length - 1)) {
            if ((int) (slots[at] >>> Integer.SIZE) == hash) {
              found.add((int) slots[at] - 1);
            }
          }
        });
    return found.stream().map(words::get).filter(other -> !other.equals(word)).toList();
  }

  private void add(int hash, int word) {
    int at = hash & (slots.length - 1);
    for (int same = 0; slots[at] != 0; at = (at + 1) & (slots.length - 1)) {
      if ((int) (slots[at] >>> Integer.SIZE) == hash && ++same == MAX_PER_REMAINDER) {
        return;
      }
    }
    slots[at] = (long) hash << Integer.SIZE | (word + 1);
  }

  private static void forEachRemainder(String word, boolean twoEdits, IntConsumer action) {
    boolean deep =
        twoEdits
            && word.length() >= MIN_LENGTH_FOR_TWO_EDITS
            && word.length() <= MAX_LENGTH_FOR_TWO_EDITS;
    action.accept(hashWithout(word, -1, -1));
    for (int first = 0; first < word.length(); first++) {
      action.accept(hashWithout(word, first, -1));
      for (int second = first + 1; deep && second < word.length(); second++) {
        action.accept(hashWithout(word, first, second));
      }
    }
  }

  private static int hashWithout(String word, int first, int second) {
    long hash = 0;
    for (int i = 0; i < word.length(); i++) {
      hash =
          i == first || i == second
              ? hash
              : Long.rotateLeft((hash + word.charAt(i)) * 0x9E3779B97F4A7C15L, 29);
    }
    return (int) ((hash * 0x9E3779B97F4A7C15L) >>> Integer.SIZE);
  }
}
