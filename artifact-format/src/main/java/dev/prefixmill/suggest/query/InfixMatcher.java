package dev.prefixmill.suggest.query;

import dev.prefixmill.shard.words.Term;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Infix matching: each typed word must equal a different word of the key, in any order. The last
 * typed word may be only a prefix of one.
 */
public final class InfixMatcher {
  private final byte[] typed;
  private final int[] bounds = new int[2 * WordTokenizer.MAX_WORDS];
  private final int[] keyBounds = new int[2 * WordTokenizer.MAX_WORDS];

  /** For each word of the last key tested, how many of its bytes a typed word matched. */
  private final int[] matched = new int[WordTokenizer.MAX_WORDS];

  private int count;
  private int keyCount;
  private int keyStart;
  private boolean unfinished;

  InfixMatcher(byte[] typed) {
    this.typed = typed;
  }

  void split(int length) {
    count = WordTokenizer.split(typed, 0, length, bounds);
    if (count == 0) {
      return;
    }
    int end = to(count - 1);
    if (end == length - 1 && WordTokenizer.mayGoOnAfter(typed[end - 1], typed[end])) {
      bounds[2 * count - 1] = length;
    }
    unfinished = to(count - 1) == length;
  }

  public int count() {
    return count;
  }

  private int from(int word) {
    return bounds[2 * word];
  }

  private int to(int word) {
    return bounds[2 * word + 1];
  }

  private boolean isFinished(int word) {
    return !unfinished || word < count - 1;
  }

  /** A word as a term. It is the given one if that is the same, so that it is looked up once. */
  Term term(int word, Term likely) {
    return likely.isPrefix != isFinished(word) && likely.bytes.length == to(word) - from(word)
        ? likely
        : new Term(Utf8.string(typed, from(word), to(word)), !isFinished(word));
  }

  /**
   * Assigns key words greedily. Finished words go first, so the unfinished one cannot take a word
   * that they need.
   */
  public boolean match(byte[] key, int from, int to) {
    keyStart = from;
    keyCount = WordTokenizer.split(key, from, to, keyBounds);
    Arrays.fill(matched, 0, keyCount, 0);
    for (int word = 0; word < count; word++) {
      if (!claim(word, key)) {
        return false;
      }
    }
    return true;
  }

  /** Writes the start and end of each matched part of a key, in order, and returns their number. */
  public int matchedParts(byte[] key, int from, int to, int[] parts) {
    int found = 0;
    if (match(key, from, to)) {
      for (int i = 0; i < keyCount; i++) {
        if (matched[i] > 0) {
          parts[2 * found] = keyBounds[2 * i] - from;
          parts[2 * found + 1] = keyBounds[2 * i] - from + matched[i];
          found++;
        }
      }
    }
    return found;
  }

  /** The same for the key that has just matched, as a list. */
  public List<Integer> matchedRanges() {
    List<Integer> ranges = new ArrayList<>();
    for (int i = 0; i < keyCount; i++) {
      if (matched[i] > 0) {
        ranges.add(keyBounds[2 * i] - keyStart);
        ranges.add(keyBounds[2 * i] - keyStart + matched[i]);
      }
    }
    return ranges;
  }

  private boolean claim(int word, byte[] key) {
    int length = to(word) - from(word);
    for (int i = 0; i < keyCount; i++) {
      int start = keyBounds[2 * i];
      int size = keyBounds[2 * i + 1] - start;
      if (matched[i] == 0
          && (isFinished(word) ? size == length : size >= length)
          && Arrays.equals(typed, from(word), to(word), key, start, start + length)) {
        matched[i] = length;
        return true;
      }
    }
    return false;
  }
}
