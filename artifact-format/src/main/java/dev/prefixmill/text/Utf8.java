package dev.prefixmill.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Comparator;

/**
 * Reads and writes UTF-8 in byte arrays, for loops that must not allocate. The bytes are assumed to
 * be valid.
 */
public final class Utf8 {
  /**
   * Orders keys by their UTF-8 bytes. {@link String#compareTo} gives a different order above
   * U+D7FF.
   */
  public static final Comparator<String> ORDER = new CodePointOrder();

  private Utf8() {}

  public static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  public static String string(byte[] bytes, int from, int to) {
    return new String(bytes, from, to - from, UTF_8);
  }

  /**
   * Decodes through a caller's buffer. For non-ASCII text this avoids the JDK's validation and its
   * temporary array.
   */
  public static String string(byte[] bytes, int from, int to, char[] buffer) {
    if (from == to || (bytes[from] | bytes[to - 1]) >= 0) {
      return string(bytes, from, to);
    }
    int length = 0;
    for (int at = from; at < to; at += width(bytes[at])) {
      length += Character.toChars(codePointAt(bytes, at), buffer, length);
    }
    return String.valueOf(buffer, 0, length);
  }

  public static int length(String text) {
    int length = text.length();
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      // Each half of a surrogate pair stands for two bytes.
      length += c < 0x80 ? 0 : c < 0x800 || Character.isSurrogate(c) ? 1 : 2;
    }
    return length;
  }

  /** The bytes in the character that starts with {@code lead}. */
  public static int width(byte lead) {
    return lead >= 0 ? 1 : lead < (byte) 0xE0 ? 2 : lead < (byte) 0xF0 ? 3 : 4;
  }

  public static int widthOf(int codePoint) {
    return codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
  }

  public static boolean isContinuation(byte b) {
    return b < (byte) 0xC0;
  }

  public static int codePointAt(byte[] bytes, int at) {
    int lead = bytes[at];
    if (lead >= 0) {
      return lead;
    }
    int second = bytes[at + 1] & 0x3F;
    if (lead < (byte) 0xE0) {
      return (lead & 0x1F) << 6 | second;
    }
    int third = bytes[at + 2] & 0x3F;
    if (lead < (byte) 0xF0) {
      return (lead & 0x0F) << 12 | second << 6 | third;
    }
    return (lead & 0x07) << 18 | second << 12 | third << 6 | (bytes[at + 3] & 0x3F);
  }

  /** Writes a code point and returns the position after it. */
  public static int put(byte[] bytes, int at, int c) {
    if (c < 0x80) {
      bytes[at] = (byte) c;
      return at + 1;
    }
    if (c < 0x800) {
      bytes[at++] = (byte) (0xC0 | c >> 6);
    } else {
      if (c < 0x10000) {
        bytes[at++] = (byte) (0xE0 | c >> 12);
      } else {
        bytes[at++] = (byte) (0xF0 | c >> 18);
        bytes[at++] = (byte) (0x80 | (c >> 12 & 0x3F));
      }
      bytes[at++] = (byte) (0x80 | (c >> 6 & 0x3F));
    }
    bytes[at] = (byte) (0x80 | (c & 0x3F));
    return at + 1;
  }

  /** Whether untrusted bytes are valid UTF-8 without ASCII control characters. */
  public static boolean isPrintable(byte[] bytes) {
    boolean ascii = true;
    for (byte b : bytes) {
      if (b >= 0 && b < ' ') {
        return false;
      }
      ascii &= b >= 0;
    }
    return ascii || Arrays.equals(bytes, bytes(new String(bytes, UTF_8)));
  }

  /** The length of the same text in UTF-16 units. */
  public static int utf16Length(byte[] bytes, int from, int to) {
    int units = 0;
    for (int at = from; at < to; at++) {
      if (!isContinuation(bytes[at])) {
        units += (bytes[at] & 0xF8) == 0xF0 ? 2 : 1;
      }
    }
    return units;
  }

  private static final class CodePointOrder implements Comparator<String> {
    @Override
    public int compare(String a, String b) {
      int shorter = Math.min(a.length(), b.length());
      for (int i = 0; i < shorter; i++) {
        if (a.charAt(i) != b.charAt(i)) {
          return Integer.compare(a.codePointAt(i), b.codePointAt(i));
        }
      }
      return Integer.compare(a.length(), b.length());
    }
  }
}
