package dev.prefixmill.text;

import static dev.prefixmill.text.ByteTrie.NONE;

/**
 * Finds the entries of a {@link Blocklist} in a key, spelled as they are.
 *
 * <p>All entries are stored in one {@link EntryTrie}, which is walked from the start of each word
 * of the key. The cost therefore depends on the key's length and hardly at all on the number of
 * entries. A space in the trie matches any gap between two words.
 */
final class LiteralMatcher {
  /**
   * What {@link #blockedPrefix} returns when the key is blocked but longer keys that start with it
   * may not be.
   */
  static final int THIS_KEY_ONLY = Integer.MAX_VALUE;

  private final ByteTrie trie;

  private final int exact;
  private final int insideWords;

  LiteralMatcher(EntryTrie entries) {
    trie = entries.trie();
    exact = trie.child(trie.root(), (byte) EntryTrie.EXACT);
    insideWords = trie.child(trie.root(), (byte) EntryTrie.INSIDE_WORDS);
  }

  /** See {@link Blocklist#blockedPrefix}. */
  int blockedPrefix(byte[] key, int from, int to) {
    int end = NONE;
    boolean inWord = false;
    for (int at = from; at < to && (end == NONE || at < end); at += Utf8.width(key[at])) {
      int c = Utf8.codePointAt(key, at);
      boolean spaced = isSpacedLetter(c);
      if (c != ' ' && !(inWord && spaced)) {
        end = earliest(end, match(trie.root(), key, at, to));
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
      if ((flags & EntryTrie.ENDS_ANYWHERE) != 0) {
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
