package dev.prefixmill.text;

import static dev.prefixmill.text.ByteTrie.NONE;
import static dev.prefixmill.text.ByteTrie.ROOT;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a key contains a banned word or phrase. It is immutable and thread-safe.
 *
 * <p>All entries are stored in one {@link ByteTrie}, which is walked from the start of each word of
 * the key. The cost therefore depends on the key's length and hardly at all on the number of
 * entries. A space in the trie matches any gap between two words. The manual's page on safety gives
 * the syntax.
 */
public final class Blocklist {
  /**
   * What {@link #blockedPrefix} returns when the key is blocked but longer keys that start with it
   * may not be.
   */
  private static final int THIS_KEY_ONLY = Integer.MAX_VALUE;

  // Keys have no control characters, so these two can prefix the special kinds of entry.
  private static final char EXACT = 1;
  private static final char INSIDE_WORDS = 2;

  private static final int ENDS_WITH_WORD = 1;
  private static final int ENDS_ANYWHERE = 2;

  private final ByteTrie trie;
  private final boolean empty;
  private final int exact;
  private final int insideWords;

  private Blocklist(ByteTrie trie, boolean empty) {
    this.trie = trie;
    this.empty = empty;
    exact = trie.child(ROOT, (byte) EXACT);
    insideWords = trie.child(ROOT, (byte) INSIDE_WORDS);
  }

  /** Builds a blocklist. Empty lines and comments are ignored. */
  public static Blocklist of(List<String> lines, Folding folding) {
    List<ByteTrie.Item> items = new ArrayList<>();
    for (String line : lines) {
      String entry = canonical(line, folding);
      if (entry != null) {
        items.add(item(entry));
      }
    }
    return new Blocklist(ByteTrie.build(items), items.isEmpty());
  }

  /** A comment starts with "# " or "##". A line such as "#tag" is an entry. */
  public static boolean isComment(String line) {
    return line.equals("#") || line.startsWith("# ") || line.startsWith("##");
  }

  /**
   * Returns the same string for all lines that block the same keys, or null for a line that blocks
   * none.
   */
  public static @Nullable String canonical(String line, Folding folding) {
    String key = folding.key(line);
    if (isComment(key)) {
      return null;
    }
    if (key.startsWith("=")) {
      String query = key.substring(1).strip();
      return query.isEmpty() ? null : "=" + query;
    }
    // Several stars at an end are censored letters, not a wildcard.
    boolean openStart = key.startsWith("*") && !key.startsWith("**");
    boolean openEnd = key.length() > 1 && key.endsWith("*") && !key.endsWith("**");
    String words = words(key.substring(openStart ? 1 : 0, key.length() - (openEnd ? 1 : 0)));
    return words.isEmpty() ? null : (openStart ? "*" : "") + words + (openEnd ? "*" : "");
  }

  public boolean isEmpty() {
    return empty;
  }

  public boolean blocks(String key) {
    if (empty) {
      return false;
    }
    byte[] bytes = Utf8.bytes(key);
    return blocks(bytes, 0, bytes.length);
  }

  /** Does not allocate. */
  public boolean blocks(byte[] key, int from, int to) {
    return blockedPrefix(key, from, to) != NONE;
  }

  /**
   * Tests a key, and tells a lookup whether it can skip a whole range of keys.
   *
   * @return -1 if the key is not blocked; otherwise the length in bytes of its shortest prefix
   *     under which every key is blocked, or {@link Integer#MAX_VALUE} if it has no such prefix
   */
  public int blockedPrefix(byte[] key, int from, int to) {
    if (empty) {
      return NONE;
    }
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

  /** Turns each run of punctuation into one space. A leading dot stays: ".net" is not "net". */
  private static String words(String key) {
    StringBuilder out = new StringBuilder();
    boolean gapDue = false;
    for (int i = 0; i < key.length(); ) {
      int c = key.codePointAt(i);
      boolean leadingDot =
          i == 0
              && c == '.'
              && key.length() > 1
              && WordTokenizer.isLetterOrDigit(key.codePointAt(1));
      i += Character.charCount(c);
      if (isPunctuation(c) && !leadingDot) {
        gapDue = !out.isEmpty();
      } else {
        out.append(gapDue ? " " : "").appendCodePoint(c);
        gapDue = false;
      }
    }
    return out.toString();
  }

  private static boolean isSpacedLetter(int c) {
    return WordTokenizer.isLetterOrDigit(c) && !WordTokenizer.isUnspaced(c);
  }

  /**
   * Punctuation separates words. Other symbols, as in "c++" and "a$$", are part of an entry's
   * spelling.
   */
  private static boolean isPunctuation(int c) {
    return switch (c) {
      case ' ', '-', '_', '.', ',', ';', ':', '/', '\'', '"', '(', ')', '?', '、', '。', '・', '·' ->
          true;
      default -> false;
    };
  }
}
