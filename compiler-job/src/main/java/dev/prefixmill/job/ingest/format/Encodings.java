package dev.prefixmill.job.ingest.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Detects a file's character encoding from its first bytes, and repairs stray bytes in UTF-8. */
public final class Encodings {
  static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  /**
   * Up to this many lines with invalid bytes are taken for damage, and more for another encoding.
   */
  public static final int FEW_DAMAGED_LINES = 3;

  /** Bytes that in Windows-1252 are undefined or rare, but are common in other encodings. */
  private static final String NOT_WESTERN =
      "\u0081\u0082\u0083\u0086\u0087\u0088\u0089\u008D\u008F\u0090\u0098\u009DþÿÞ";

  private Encodings() {}

  /**
   * Returns the encoding of a file that starts with these bytes, or null if it cannot be told. A
   * byte-order mark, or plain evidence of Unicode, outranks the given encoding, which may be meant
   * for other files of the run.
   */
  public static @Nullable Charset detect(byte[] head, @Nullable Charset given) {
    Charset marked = byByteOrderMark(head);
    if (marked != null) {
      return marked;
    }
    int valid = 0;
    int invalid = 0;
    int lines = 1;
    int damagedLines = 0;
    int lastDamaged = 0;
    int validLines = 0; // lines that have non-ASCII characters and no invalid byte
    int lastValid = 0;
    for (int i = 0; i < head.length; ) {
      int length = sequenceLength(head, i, head.length);
      lines += head[i] == '\n' || (head[i] == '\r' && !startsWith(head, i, '\r', '\n')) ? 1 : 0;
      valid += length > 1 ? 1 : 0;
      if (length > 1 && lastValid != lines && lastDamaged != lines) {
        validLines++;
        lastValid = lines;
      } else if (length == 0 && !isCutSequence(head, i)) {
        validLines -= lastValid == lines && lastDamaged != lines ? 1 : 0;
        invalid++;
        damagedLines += lastDamaged == lines ? 0 : 1;
        lastDamaged = lines;
      }
      i += Math.max(length, 1);
    }
    if (given != null) {
      boolean singleByte = given.canEncode() && given.newEncoder().maxBytesPerChar() == 1;
      return invalid == 0 && valid >= (singleByte ? 1 : 8) ? UTF_8 : given;
    }
    Charset wide = byZeroBytes(head);
    if (wide != null) {
      return wide;
    }
    if (valid >= invalid || (validLines > 0 && validLines * 2 >= damagedLines)) {
      return UTF_8;
    }
    boolean few = damagedLines <= FEW_DAMAGED_LINES;
    if (looksWestern(head)) {
      return valid > 0 ? UTF_8 : WINDOWS_1252;
    }
    return few && invalid <= 3 * damagedLines && damagedLines * 3 <= lines ? UTF_8 : null;
  }

  private static @Nullable Charset byByteOrderMark(byte[] head) {
    if (startsWith(head, 0, 0xEF, 0xBB, 0xBF)) {
      return UTF_8;
    } else if (startsWith(head, 0, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    } else if (startsWith(head, 0, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    } else if (startsWith(head, 0, 0xFF, 0xFE)) {
      return UTF_16LE;
    }
    return startsWith(head, 0, 0xFE, 0xFF) ? UTF_16BE : null;
  }

  /** In UTF-16, ASCII characters such as delimiters put zeros at only the odd or even offsets. */
  private static @Nullable Charset byZeroBytes(byte[] head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i & 1] += head[i] == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (most * 10 <= head.length || Math.min(zeros[0], zeros[1]) * 5 > most) {
      return null;
    }
    return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
  }

  /**
   * Whether the bytes look like Windows-1252. Western text has single accents among ASCII letters,
   * while other scripts have long runs of high bytes.
   */
  private static boolean looksWestern(byte[] head) {
    int high = 0;
    int western = 0;
    for (int i = 0; i < head.length; ) {
      int end = i;
      while (end < head.length && head[end] < 0) {
        end++;
      }
      high += end - i;
      western += end > i && isWesternRun(head, 0, i, end, head.length) ? end - i : 0;
      i = end + 1;
    }
    return western >= high * 0.85;
  }

  private static boolean isWesternRun(byte[] b, int floor, int from, int to, int ceiling) {
    for (int i = from; i < to; i++) {
      if (NOT_WESTERN.indexOf(b[i] & 0xFF) >= 0) {
        return false;
      }
    }
    boolean letterBefore = from > floor && isLetter(b[from - 1]);
    boolean letterAfter = to < ceiling && isLetter(b[to]);
    if (to - from == 1) {
      // Ã or Â at the end of a word is the first half of a UTF-8 letter.
      return letterAfter || (b[from] & 0xFE) != 0xC2;
    }
    return to - from <= 3 && (letterBefore || letterAfter);
  }

  private static boolean isLetter(byte b) {
    return (b | 0x20) >= 'a' && (b | 0x20) <= 'z';
  }

  public static String utf8(byte[] bytes, int from, int to) {
    return new String(bytes, from, to - from, UTF_8);
  }

  /** A line's bytes as text, one character for each. */
  public static String raw(byte[] bytes, int from, int to) {
    return new String(bytes, from, to - from, ISO_8859_1);
  }

  /** Whether a decoder, ours or an earlier one, has put its replacement character in the text. */
  public static boolean isDamaged(String text) {
    return text.indexOf(0xFFFD) >= 0;
  }

  /** Decodes UTF-8, reading invalid bytes as Windows-1252 where they make sense in it. */
  static String repair(byte[] bytes, int from, int to) {
    StringBuilder out = new StringBuilder(to - from);
    int copied = from;
    for (int i = from; i < to; ) {
      int end = i;
      while (end < to && sequenceLength(bytes, end, to) == 0) {
        end++;
      }
      if (end == i) {
        i += sequenceLength(bytes, i, to);
        continue;
      }
      // Invalid bytes are a truncated UTF-8 character if they touch valid non-ASCII text, or if
      // they are a lead byte and a continuation byte.
      boolean cut =
          (i > from && bytes[i - 1] < 0)
              || (end < to && bytes[end] < 0)
              || (end - i > 1 && (bytes[i + 1] & 0xC0) == 0x80);
      out.append(utf8(bytes, copied, i));
      out.append(
          !cut && isWesternRun(bytes, from, i, end, to)
              ? new String(bytes, i, end - i, WINDOWS_1252)
              : Character.toString(0xFFFD));
      copied = end;
      i = end;
    }
    return out.append(utf8(bytes, copied, to)).toString();
  }

  /** The length of the UTF-8 sequence that starts here, or 0 if there is none. */
  private static int sequenceLength(byte[] b, int at, int to) {
    int lead = b[at] & 0xFF;
    int length = lead < 0x80 ? 1 : lead < 0xC2 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (lead > 0xF4 || at + length > to) {
      return 0;
    }
    for (int i = 1; i < length; i++) {
      if ((b[at + i] & 0xC0) != 0x80) {
        return 0;
      }
    }
    return length;
  }

  /** Whether this may be a character that the end of a long sample cut in two. */
  private static boolean isCutSequence(byte[] head, int at) {
    return head.length > 4096 && at >= head.length - 3;
  }

  public static boolean startsWith(byte[] bytes, int at, int... expected) {
    for (int i = 0; i < expected.length; i++) {
      if (at + i >= bytes.length || (bytes[at + i] & 0xFF) != expected[i]) {
        return false;
      }
    }
    return true;
  }
}
