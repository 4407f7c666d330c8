package dev.prefixmill.text;

import com.ibm.icu.lang.UCharacter;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Turns text into its key, so that spellings which people mean alike compare equal. Compile and
 * lookup share it, and it does not depend on the locale. Safe for use by many threads.
 *
 * <p>Text is folded a piece at a time, a piece being a character and the marks on it. That is what
 * lets a position in the key be traced back to the text, and lets most pieces come from a table.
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
   * Folds typed text, keeping one trailing space because it ends a word.
   *
   * @param sources if given, receives for each byte of the key the UTF-16 range of the piece it
   *     came from, as {@code start << 16 | end}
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
      end = pieceEnd(text, start);
      for (byte b : piece(text, start, end)) {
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
   * Names this folding's behaviour. A store records it, because a cluster may load another ICU than
   * the server does, and keys folded two ways would silently fail to match.
   */
  public String fingerprint() {
    CRC32C crc = new CRC32C();
    crc.update(Utf8.bytes(key(PROBE)));
    return "unicode-"
        + UCharacter.getUnicodeVersion().getMajor()
        + "-"
        + HexFormat.of().toHexDigits((int) crc.getValue());
  }

  /** Whether a character is part of the piece before it, as a mark is. */
  public boolean attaches(int c) {
    return c >= 0x80
        && (c > 0xFFFF
            ? CharacterFolder.attaches(c)
            : !isPlainHan((char) c) && single((char) c).attaches);
  }

  /** These fold to themselves, and are too many for the table to stay in the processor's cache. */
  private static boolean isPlainHan(char c) {
    return c >= 0x4E00 && c <= 0x9FFF;
  }

  private int pieceEnd(String text, int start) {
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

  private byte[] piece(String text, int start, int end) {
    return end == start + 1 ? single(text.charAt(start)).key : marked(text, start, end).key;
  }

  private Marked marked(String text, int start, int end) {
    int hash = 0;
    for (int at = start; at < end; at++) {
      hash = (hash + text.charAt(at)) * 0x9E3779B1;
    }
    @Nullable Marked[] recent = Marked.RECENT[keepsAccents() ? 1 : 0];
    int slot = hash >>> (Integer.SIZE - Marked.SLOT_BITS);
    Marked marked = recent[slot];
    if (marked == null
        || marked.piece.length() != end - start
        || !text.startsWith(marked.piece, start)) {
      marked = new Marked(text.substring(start, end), keepsAccents());
      recent[slot] = marked;
    }
    return marked;
  }

  private Single single(char c) {
    @Nullable Single[] known = Single.KNOWN[keepsAccents() ? 1 : 0];
    Single single = known[c];
    if (single == null) {
      single = new Single(c, keepsAccents());
      known[c] = single;
    }
    return single;
  }

  /** A piece of several characters, as most syllables of Hindi or Thai are. Threads may race. */
  private static final class Marked {
    static final int SLOT_BITS = 12;
    static final @Nullable Marked[][] RECENT = new Marked[2][1 << SLOT_BITS];

    final String piece;
    final byte[] key;

    Marked(String piece, boolean keepAccents) {
      this.piece = piece;
      key = Utf8.bytes(CharacterFolder.fold(piece, keepAccents));
    }
  }

  /** What is known of one BMP character. Its fields are final, so threads may race to store it. */
  private static final class Single {
    static final @Nullable Single[][] KNOWN = new Single[2][1 << 16];

    final byte[] key;
    final boolean attaches;

    Single(char c, boolean keepAccents) {
      key = Utf8.bytes(CharacterFolder.fold(String.valueOf(c), keepAccents));
      attaches = c == '゛' || c == '゜' || CharacterFolder.attaches(c);
    }
  }
}
