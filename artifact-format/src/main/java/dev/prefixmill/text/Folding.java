package dev.prefixmill.text;

import com.ibm.icu.lang.UCharacter;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Normalizes text into its key, so that spellings which differ only in case, width, accents and the
 * like compare equal. The job and the lookup share it. It does not depend on the locale, and it is
 * thread-safe.
 *
 * <p>Text is folded one cluster at a time, where a cluster is a character with its combining marks.
 * This lets a highlighter map each byte of the key back to the text, and lets most results come
 * from a cache. ASCII and common Han characters bypass the cache.
 */
public enum Folding {
  WITHOUT_ACCENTS,
  WITH_ACCENTS;

  /**
   * Room enough for the key of any text that {@link SurfaceForm#fits}, and for eight-byte reads.
   */
  public static final int BUFFER_BYTES = SurfaceForm.MAX_KEY_BYTES + 16;

  private static final String PROBE =
      "Åß İı ΟΔΟΣ œﬁ ＵＳＢ ёй أَخ ラｶﾞ 과ㄳ किं ’“– ٣ ™ ǅ 🎄\uFE0F e\u0301";

  public static Folding of(boolean keepAccents) {
    return keepAccents ? WITH_ACCENTS : WITHOUT_ACCENTS;
  }

  public boolean keepsAccents() {
    return this == WITH_ACCENTS;
  }

  /** The key of a whole query: folded, trimmed and single-spaced. */
  public String key(String text) {
    if (isFoldedAscii(text)) {
      return text;
    }
    // No character folds to more than 33 bytes, and few to more than 3.
    byte[] key = new byte[text.length() * 3 + 8];
    int length = fold(text, key, null);
    if (length < 0) {
      key = new byte[text.length() * 33 + 8];
      length = fold(text, key, null);
    }
    return Utf8.string(key, 0, length > 0 && key[length - 1] == ' ' ? length - 1 : length);
  }

  /**
   * Folds typed text into a buffer. One trailing space is kept, because it shows that the last word
   * is complete.
   *
   * @param sources if not null, receives for each byte of the key the UTF-16 range of the cluster
   *     that it came from, as {@code start << 16 | end}
   * @return the key's length, or -1 if it does not fit in {@code key} with eight bytes to spare
   */
  public int fold(String text, byte[] key, int @Nullable [] sources) {
    int room = key.length - 8;
    int length = 0;
    int size = text.length();
    for (int start = 0, end; start < size; start = end) {
      char c = text.charAt(start);
      end = start + 1;
      if (c >= ' ' && c <= '~' && (end == size || text.charAt(end) < 0x80)) {
        if (c != ' ' || (length > 0 && key[length - 1] != ' ')) {
          if (length == room) {
            return -1;
          }
          if (sources != null) {
            sources[length] = start << 16 | end;
          }
          key[length++] = (byte) (c >= 'A' && c <= 'Z' ? c + 32 : c == '`' ? '\'' : c);
        }
        continue;
      }
      if (isPlainHan(c)
          && (end == size || text.charAt(end) < 0x80 || isPlainHan(text.charAt(end)))
          && sources == null
          && length + 3 <= room) {
        length = Utf8.put(key, length, c);
        continue;
      }
      end = clusterEnd(text, start);
      for (byte b : foldCluster(text, start, end)) {
        if (b != ' ' || (length > 0 && key[length - 1] != ' ')) {
          if (length == room) {
            return -1;
          }
          if (sources != null) {
            sources[length] = start << 16 | end;
          }
          key[length++] = b;
        }
      }
    }
    return length;
  }

  /**
   * Identifies this folding's behaviour. A manifest records it, because a Spark cluster may load a
   * different ICU than the server, and keys that were folded differently would silently fail to
   * match.
   */
  public String fingerprint() {
    CRC32C crc = new CRC32C();
    crc.update(Utf8.bytes(key(PROBE)));
    return "unicode-"
        + UCharacter.getUnicodeVersion().getMajor()
        + "-"
        + HexFormat.of().toHexDigits((int) crc.getValue());
  }

  /** Whether a character belongs to the cluster before it, as a combining mark does. */
  public boolean attaches(int c) {
    return c >= 0x80
        && (c > 0xFFFF
            ? CharacterFolder.attaches(c)
            : !isPlainHan((char) c) && foldedChar((char) c).attaches);
  }

  /**
   * These characters fold to themselves. Caching so many would push the table out of the
   * processor's cache.
   */
  private static boolean isPlainHan(char c) {
    return c >= 0x4E00 && c <= 0x9FFF;
  }

  private int clusterEnd(String text, int start) {
    int end = start + Character.charCount(text.codePointAt(start));
    while (end < text.length()) {
      int next = text.codePointAt(end);
      if (!attaches(next)) {
        break;
      }
      end += Character.charCount(next);
    }
    return end;
  }

  private byte[] foldCluster(String text, int start, int end) {
    return end == start + 1
        ? foldedChar(text.charAt(start)).key
        : foldedCluster(text, start, end).key;
  }

  private FoldedCluster foldedCluster(String text, int start, int end) {
    int hash = 0;
    for (int at = start; at < end; at++) {
      hash = (hash + text.charAt(at)) * 0x9E3779B1;
    }
    @Nullable FoldedCluster[] recent = FoldedCluster.RECENT[keepsAccents() ? 1 : 0];
    int slot = hash >>> (Integer.SIZE - FoldedCluster.SLOT_BITS);
    FoldedCluster foldedCluster = recent[slot];
    if (foldedCluster == null
        || foldedCluster.cluster.length() != end - start
        || !text.startsWith(foldedCluster.cluster, start)) {
      foldedCluster = FoldedCluster.of(text.substring(start, end), keepsAccents());
      recent[slot] = foldedCluster;
    }
    return foldedCluster;
  }

  private FoldedChar foldedChar(char c) {
    @Nullable FoldedChar[] known = FoldedChar.KNOWN[keepsAccents() ? 1 : 0];
    FoldedChar foldedChar = known[c];
    if (foldedChar == null) {
      foldedChar = FoldedChar.of(c, keepsAccents());
      known[c] = foldedChar;
    }
    return foldedChar;
  }

  /**
   * A cached cluster of several characters, as most Hindi and Thai syllables are. Its fields are
   * final, so threads can share the cache without locks.
   */
  private static final class FoldedCluster {
    static final int SLOT_BITS = 12;
    static final @Nullable FoldedCluster[][] RECENT = new FoldedCluster[2][1 << SLOT_BITS];

    final String cluster;
    final byte[] key;

    private FoldedCluster(String cluster, byte[] key) {
      this.cluster = cluster;
      this.key = key;
    }

    static FoldedCluster of(String cluster, boolean keepAccents) {
      return new FoldedCluster(cluster, Utf8.bytes(CharacterFolder.fold(cluster, keepAccents)));
    }
  }

  /**
   * A cached character of the Basic Multilingual Plane. Its fields are final, so threads can share
   * the cache without locks.
   */
  private static final class FoldedChar {
    static final @Nullable FoldedChar[][] KNOWN = new FoldedChar[2][1 << 16];

    final byte[] key;
    final boolean attaches;

    private FoldedChar(byte[] key, boolean attaches) {
      this.key = key;
      this.attaches = attaches;
    }

    static FoldedChar of(char c, boolean keepAccents) {
      return new FoldedChar(
          Utf8.bytes(CharacterFolder.fold(String.valueOf(c), keepAccents)),
          c == '゛' || c == '゜' || CharacterFolder.attaches(c));
    }
  }

  /** Whether a text is ASCII that folding would leave as it is, which most logged queries are. */
  private static boolean isFoldedAscii(String text) {
    char previous = ' ';
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' '
          || c > '~'
          || (c >= 'A' && c <= 'Z')
          || c == '`'
          || (c == ' ' && previous == ' ')) {
        return false;
      }
      previous = c;
    }
    return previous != ' ';
  }
}
