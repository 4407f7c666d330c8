package dev.prefixmill.job.filter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UCharacterCategory;
import dev.prefixmill.error.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads a list that an owner wrote, as text editors and spreadsheets save it. An entry that is
 * decoded wrongly would silently do nothing, so a file whose encoding is uncertain is refused.
 */
public final class ListFile {
  private static final int MAX_BYTES = 16 << 20;

  /** The longest line of synonyms fits, even with a backslash before every character. */
  private static final int MAX_LINE_CHARACTERS = 100_000;

  /** No query has so many. Normalizing a run of marks takes time by the square of its length. */
  private static final int MAX_MARKS_IN_A_ROW = 250;

  /**
   * Matches bytes that are unlikely in Windows-1252 text. Western words have only a few accents,
   * whereas other code pages produce runs of high bytes or stray symbols.
   */
  private static final Pattern NOT_WESTERN =
      Pattern.compile(
          "[\\x80-\\xFF]{3}|[\\x81\\x8D\\x8F\\x90\\x9D]|[\\xB3\\xB9]|^[\\x80-\\xFF]{2}$",
          Pattern.MULTILINE);

  private ListFile() {}

  /** Returns the lines of a file, each of which is short and plain enough to be read quickly. */
  public static List<String> lines(Path file) {
    List<String> lines = decode(file, bytes(file)).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.codePointCount(0, line.length()) > MAX_LINE_CHARACTERS) {
        throw new Failure(
            "line %d of %s is over 100,000 characters, the limit; put one entry or rule on each line"
                .formatted(i + 1, file));
      }
      if (line.length() > MAX_MARKS_IN_A_ROW && hasTooManyMarks(line)) {
        throw new Failure(
            "line %d of %s has over %d combining marks in a row, which no query has; remove it"
                .formatted(i + 1, file, MAX_MARKS_IN_A_ROW));
      }
    }
    return lines;
  }

  /** An invisible character does not end a run, because cleaning removes it. */
  private static boolean hasTooManyMarks(String line) {
    int run = 0;
    for (int at = 0; at < line.length() && run <= MAX_MARKS_IN_A_ROW; ) {
      int c = line.codePointAt(at);
      at += Character.charCount(c);
      switch (UCharacter.getType(c)) {
        case UCharacterCategory.NON_SPACING_MARK, UCharacterCategory.COMBINING_SPACING_MARK ->
            run++;
        case UCharacterCategory.FORMAT,
            UCharacterCategory.CONTROL,
            UCharacterCategory.UNASSIGNED -> {}
        default -> run = 0;
      }
    }
    return run > MAX_MARKS_IN_A_ROW;
  }

  private static byte[] bytes(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new Failure(file + " is over 16 MB, the limit for a list; shorten it");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new Failure("the list " + file + " does not exist; check the path", e);
    } catch (IOException e) {
      throw new Failure("the list " + file + " cannot be read; name a file that you may read", e);
    }
  }

  private static String decode(Path file, byte[] bytes) {
    String raw = new String(bytes, ISO_8859_1);
    Charset charset = detectCharset(raw);
    String text;
    try {
      text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      if (!charset.equals(UTF_8) || isPartlyUtf8(bytes) || NOT_WESTERN.matcher(raw).find()) {
        throw unclearEncoding(file);
      }
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    if (text.indexOf(0) >= 0) {
      throw unclearEncoding(file);
    }
    return text;
  }

  /**
   * Recognises UTF-16 by its byte-order mark, or else by the zero byte of its first ASCII
   * character.
   */
  private static Charset detectCharset(String raw) {
    if (raw.startsWith("\u00FF\u00FE")) {
      return UTF_16LE;
    }
    if (raw.startsWith("\u00FE\u00FF")) {
      return UTF_16BE;
    }
    int zero = raw.indexOf(0);
    return zero < 0 ? UTF_8 : zero % 2 == 1 ? UTF_16LE : UTF_16BE;
  }

  /** Whether a file that is not valid UTF-8 contains some, as happens when two lists are joined. */
  private static boolean isPartlyUtf8(byte[] bytes) {
    return new String(bytes, UTF_8).chars().anyMatch(c -> c > 0x7F && c != 0xFFFD);
  }

  private static Failure unclearEncoding(Path file) {
    return new Failure(
        "the encoding of " + file + " is not clear; save it as plain UTF-8 text, one entry a line");
  }
}
