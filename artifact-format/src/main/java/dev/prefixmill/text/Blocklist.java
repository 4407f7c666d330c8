package dev.prefixmill.text;

import static dev.prefixmill.text.ByteTrie.NONE;
import static dev.prefixmill.text.ByteTrie.ROOT;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a key holds a banned word or phrase. Immutable, and safe for use by many threads.
 *
 * <p>The entries are one trie, walked from the start of each word of the key, so the work depends
 * on the key and hardly on the number of entries. In the trie a space stands for any gap between
 * two words. See docs/guides/safety.md for the syntax.
 */
public final class Blocklist {
  /** What {@link #blockedPrefix} returns when longer keys need not be blocked. */
  private static final int THIS_KEY_ONLY = Integer.MAX_VALUE;

  // Keys hold no control characters, so these two can lead the entries of a special kind.
  private static final char EXACT = 1;
  private static final char INSIDE_WORDS = 2;

  private static final int ENDS_WITH_WORD = 1;
  private static final int ENDS_ANYWHERE = 2;

  private final ByteTrie trie;
  private final boolean empty;
  private final int exact;
  private final int insideWords;

  private Blocklist(List<ByteTrie.Item> items) {
    trie = new ByteTrie(items);
    empty = items.isEmpty();
    exact = trie.child(ROOT, (byte) EXACT);
    insideWords = trie.child(ROOT, (byte) INSIDE_WORDS);
  }

  /** Lines that hold no entry are passed over. */
  public static Blocklist of(List<String> lines, Folding folding) {
    List<ByteTrie.Item> items = new ArrayList<>();
    for (String line : lines) {
      String entry = canonical(line, folding);
      if (entry != null) {
        items.add(item(entry));
      }
    }
    return new Blocklist(items);
  }

  /** The entries of a file, without its comments and empty lines. */
  public static List<String> read(Path file) {
    return ListFile.read(file);
  }

  /** One spelling for all the lines that block the same keys, or null for one that blocks none. */
  public static @Nullable String canonical(String line, Folding folding) {
    String key = folding.key(line);
    if (ListFile.isComment(key)) {
      return null;
    }
    if (key.startsWith("=")) {
      String query = key.substring(1).strip();
      return query.isEmpty() ? null : "=" + query;
    }
    // More than one star at an end is a word with its letters starred out.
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
   * Lets a lookup skip a whole range of blocked keys.
   *
   * @return -1 if the key is not blocked; else the length in bytes of its shortest prefix that no
   *     allowed key has, or {@link Integer#MAX_VALUE} if there is no such prefix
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
        end = earlier(end, match(ROOT, key, at, to));
      }
      if (insideWords != NONE) {
        end = earlier(end, match(insideWords, key, at, to));
      }
      if (c < 0x300 || !spaced || !CharacterFolder.isMark(c)) {
        inWord = spaced;
      }
    }
    if (end != NONE) {
      return end == THIS_KEY_ONLY ? end : end - from;
    }
    int node = trie.follow(exact, key, from, to);
    return node != NONE && trie.mark(node) != 0 ? THIS_KEY_ONLY : NONE;
  }

  /** The position at which the first entry that goes on from this node is certain to match. */
  private int match(int start, byte[] key, int from, int to) {
    int end = NONE;
    int at = from;
    for (int node = start; node != NONE; ) {
      int mark = trie.mark(node);
      if ((mark & ENDS_ANYWHERE) != 0) {
        return earlier(end, at);
      }
      if (at == to) {
        return mark == 0 ? end : earlier(end, THIS_KEY_ONLY);
      }
      int c = Utf8.codePointAt(key, at);
      int next = at + Utf8.width(key[at]);
      if (mark != 0 && !isSpacedLetter(c)) {
        return earlier(end, next);
      }
      if (at > from && !WordTokenizer.isLetterOrDigit(c)) {
        end = earlier(end, matchAcrossGap(node, key, at, to));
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
      end = earlier(end, match(gap, key, afterPunctuation, to));
    }
    // "t-shirt" is also "tshirt", but "1.5" is not "15" and "he'll" is not "hell".
    if (nextWord == from + 1
        && nextWord < to
        && (key[from] == '-' || key[from] == '.' || key[from] == '_')
        && !(WordTokenizer.isDigit(key[from - 1]) && WordTokenizer.isDigit(key[nextWord]))) {
      end = earlier(end, match(node, key, nextWord, to));
    }
    return end;
  }

  private static int earlier(int a, int b) {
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
    int mark = words.equals(entry) && endsInWord(words) ? ENDS_WITH_WORD : ENDS_ANYWHERE;
    if (words.startsWith("*") && !words.startsWith("**")) {
      words = INSIDE_WORDS + words.substring(1);
    }
    return new ByteTrie.Item(words, mark);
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

  /** Other signs, as in "c++" and "a$$", are part of an entry's spelling. */
  private static boolean isPunctuation(int c) {
    return switch (c) {
      case ' ', '-', '_', '.', ',', ';', ':', '/', '\'', '"', '(', ')', '?', '、', '。', '・', '·' ->
          true;
      default -> false;
    };
  }
}
