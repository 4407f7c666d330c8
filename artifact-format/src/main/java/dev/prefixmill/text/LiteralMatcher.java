package dev.prefixmill.text;

import static dev.prefixmill.text.ByteTrie.NONE;
import static dev.prefixmill.text.ByteTrie.ROOT;

import java.util.ArrayList;
import java.util.List;

/**
 * Finds the entries of a {@link Blocklist} in a key, spelled as they are.
 *
 * <p>All entries are stored in one {@link ByteTrie}, which is walked from the start of each word of
 * the key. The cost therefore depends on the key's length and hardly at all on the number of
 * entries. A space in the trie matches any gap between two words.
 */
final class LiteralMatcher {
  /**
   * What {@link #blockedPrefix} returns when the key is blocked but longer keys that start with it
   * may not be.
   */
  static final int THIS_KEY_ONLY = Integer.MAX_VALUE;

  // Keys have no control characters, so these two can prefix the special kinds of entry.
  private static final char EXACT = 1;
  private static final char INSIDE_WORDS = 2;

  private static final int ENDS_WITH_WORD = 1;
  private static final int ENDS_ANYWHERE = 2;

  private final ByteTrie trie;

  private final int exact;
  private final int insideWords;

  private LiteralMatcher(ByteTrie trie) {
    this.trie = trie;

    exact = trie.child(ROOT, (byte) EXACT);
    insideWords = trie.child(ROOT, (byte) INSIDE_WORDS);
  }

  /** Takes entries in their {@link Blocklist#canonical} form. */
  static LiteralMatcher of(List<String> entries) {
    List<ByteTrie.Item> items = new ArrayList<>();
    entries.forEach(entry -> items.add(item(entry)));
    return new LiteralMatcher(ByteTrie.build(items));
  }

  /** See {@link Blocklist#blockedPrefix}. */
  int blockedPrefix(byte[] key, int from, int to) {
    int end = NONE;
    boolean inWord = false;
    for (int at = from; at < to && (end == NONE || at < end); at += Utf8.width(key[at])) {
      int c = Utf8.codePointAt(key, at);
      boolean spaced = isSpacedLetter(c);
      if (c != ' ' && !(inWord && spaced)) {
        end = earliest(end, match(ROOT, key, at, to));
      }
      if (insideWords != NONE) {
        end = earliest(end, match(insideWords, key, at, to));
      }
      if (c < 0x300 || !spaced || !CharacterFolder.isMark(c)) {
        inWord = spaced;
      }
    }
    if (end != NONE) {
      return end == THIS_KEY_ONLY ? end : end - from;
    }
    int node = trie.follow(exact, key, from, to);
    return node != NONE && trie.flags(node) != 0 ? THIS_KEY_ONLY : NONE;
  }

  /**
   * Walks the trie from a node, and returns the earliest position in the key at which an entry is
   * certain to match.
   */
  private int match(int start, byte[] key, int from, int to) {
    int end = NONE;
    int at = from;
    for (int node = start; node != NONE; ) {
      int flags = trie.flags(node);
      if ((flags & ENDS_ANYWHERE) != 0) {
        return earliest(end, at);
      }
      if (at == to) {
        return flags == 0 ? end : earliest(end, THIS_KEY_ONLY);
      }
      int c = Utf8.codePointAt(key, at);
      int next = at + Utf8.width(key[at]);
      if (flags != 0 && !isSpacedLetter(c)) {
        return earliest(end, next);
      }
      if (at > from && !WordTokenizer.isLetterOrDigit(c)) {
        end = earliest(end, matchAcrossGap(node, key, at, to));
        if (isPunctuation(c)) {
          break;
        }
      }
      node = trie.follow(node, key, at, next);
      at = next;
    }
    return end;
  }

  private int matchAcrossGap(int node, byte[] key, int from, int to) {
    int afterPunctuation = from;
    while (afterPunctuation < to && isPunctuation(Utf8.codePointAt(key, afterPunctuation))) {
      afterPunctuation += Utf8.width(key[afterPunctuation]);
    }
    int nextWord = afterPunctuation;
    while (nextWord < to && !WordTokenizer.isLetterOrDigit(Utf8.codePointAt(key, nextWord))) {
      nextWord += Utf8.width(key[nextWord]);
    }
    int gap = trie.child(node, (byte) ' ');
    int end = match(gap, key, nextWord, to);
    if (afterPunctuation > from && afterPunctuation < nextWord) {
      end = earliest(end, match(gap, key, afterPunctuation, to));
    }
    // "t-shirt" is also "tshirt", but "1.5" is not "15" and "he'll" is not "hell".
    if (nextWord == from + 1
        && nextWord < to
        && (key[from] == '-' || key[from] == '.' || key[from] == '_')
        && !(WordTokenizer.isDigit(key[from - 1]) && WordTokenizer.isDigit(key[nextWord]))) {
      end = earliest(end, match(node, key, nextWord, to));
    }
    return end;
  }

  private static int earliest(int a, int b) {
    return a == NONE ? b : b == NONE ? a : Math.min(a, b);
  }

  private static ByteTrie.Item item(String entry) {
    if (entry.startsWith("=")) {
      return new ByteTrie.Item(EXACT + entry.substring(1), ENDS_WITH_WORD);
    }
    String words = entry;
    if (words.endsWith("*") && !words.endsWith("**")) {
      words = words.substring(0, words.length() - 1);
    }
    int flags = words.equals(entry) && endsInWord(words) ? ENDS_WITH_WORD : ENDS_ANYWHERE;
    if (words.startsWith("*") && !words.startsWith("**")) {
      words = INSIDE_WORDS + words.substring(1);
    }
    return new ByteTrie.Item(words, flags);
  }

  private static boolean endsInWord(String words) {
    int end = words.length();
    while (end > 0 && CharacterFolder.isMark(words.codePointBefore(end))) {
      end -= Character.charCount(words.codePointBefore(end));
    }
    return end > 0 && isSpacedLetter(words.codePointBefore(end));
  }

  static boolean isSpacedLetter(int c) {
    return WordTokenizer.isLetterOrDigit(c) && !WordTokenizer.isUnspaced(c);
  }

  /**
   * Punctuation separates words. Other symbols, as in "c++" and "a$$", are part of an entry's
   * spelling.
   */
  static boolean isPunctuation(int c) {
    return switch (c) {
      case ' ', '-', '_', '.', ',', ';', ':', '/', '\'', '"', '(', ')', '?', '、', '。', '・', '·' ->
          true;
      default -> false;
    };
  }
}
