package dev.prefixmill.text;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a key contains a banned word or phrase, as it is spelled or in disguise. It is
 * immutable and thread-safe. The manual's page on safety gives the syntax.
 *
 * <p>Nearly every key is cleared by one pass through a {@link SkeletonIndex}, whatever the number
 * of entries. Only the rest reach the {@link LiteralMatcher} and the {@link DisguiseMatcher}.
 */
public final class Blocklist {
  private static final int NOT_BLOCKED = -1;

  private final LiteralMatcher literal;
  private final @Nullable SkeletonIndex skeletons;
  private final boolean empty;
  private final long heapBytes;

  private Blocklist(Stream<String> lines, Folding folding, boolean seesThroughDisguises) {
    EntryTrie entries =
        EntryTrie.of(lines.map(line -> canonical(line, folding)).filter(Objects::nonNull));
    literal = new LiteralMatcher(entries);
    skeletons = seesThroughDisguises ? new SkeletonIndex(entries) : null;
    empty = entries.trie().isEmpty();
    heapBytes = entries.trie().size() + (skeletons == null ? 0 : skeletons.heapBytes());
  }

  /** Builds a blocklist. Empty lines and comments are ignored. */
  public static Blocklist of(List<String> lines, Folding folding) {
    return of(lines.stream(), folding);
  }

  /** Builds a blocklist without ever holding all its lines. */
  public static Blocklist of(Stream<String> lines, Folding folding) {
    return new Blocklist(lines, folding, true);
  }

  /** Builds a blocklist that sees through no disguise, as a base of format 1 has it. */
  public static Blocklist literal(List<String> lines, Folding folding) {
    return literal(lines.stream(), folding);
  }

  public static Blocklist literal(Stream<String> lines, Folding folding) {
    return new Blocklist(lines, folding, false);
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

  public long heapBytes() {
    return heapBytes;
  }

  public boolean blocks(String key) {
    if (empty) {
      return false;
    }
    byte[] bytes = Utf8.bytes(key);
    return blocks(bytes, 0, bytes.length);
  }

  public boolean blocks(byte[] key, int from, int to) {
    return blockedPrefix(key, from, to) != NOT_BLOCKED;
  }

  /**
   * Tests a key, and tells a lookup whether it can skip a whole range of keys.
   *
   * @return -1 if the key is not blocked; otherwise the length in bytes of a prefix under which
   *     every key is blocked, or {@link Integer#MAX_VALUE} if none is known
   */
  public int blockedPrefix(byte[] key, int from, int to) {
    if (empty || (skeletons != null && !skeletons.mayMatch(key, from, to))) {
      return NOT_BLOCKED;
    }
    int prefix = literal.blockedPrefix(key, from, to);
    if (prefix != NOT_BLOCKED || skeletons == null) {
      return prefix;
    }
    int end = skeletons.endOfDisguisedEntry(key, from, to);
    if (end == DisguiseMatcher.NO_MATCH) {
      return NOT_BLOCKED;
    }
    return end < to && key[end] == ' ' ? end + 1 - from : LiteralMatcher.THIS_KEY_ONLY;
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
      if (LiteralMatcher.isPunctuation(c) && !leadingDot) {
        gapDue = !out.isEmpty();
      } else {
        out.append(gapDue ? " " : "").appendCodePoint(c);
        gapDue = false;
      }
    }
    return out.toString();
  }
}
