package dev.prefixmill.job.filter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.SurfaceForm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads a blocklist with one entry a line, as text editors and spreadsheets save it. An entry that
 * is decoded wrongly would silently block nothing, so a file whose encoding is uncertain is
 * refused.
 */
public final class BlocklistFile {
  private static final int MAX_BYTES = 16 << 20;

  /**
   * Matches bytes that are unlikely in Windows-1252 text. Western words have only a few accents,
   * whereas other code pages produce runs of high bytes or stray symbols.
   */
  private static final Pattern NOT_WESTERN =
      Pattern.compile(
          "[\\x80-\\xFF]{3}|[\\x81\\x8D\\x8F\\x90\\x9D]|[\\xB3\\xB9]|^[\\x80-\\xFF]{2}$",
          Pattern.MULTILINE);

  /**
   * Matches a line with a second column. A single quoted cell and an exact query may contain
   * separators.
   */
  private static final Pattern COLUMNS =
      Pattern.compile("^\\s*+(?!=)(?:\"(?:[^\"]++|\"\")*+\")?+[^,;\\t]*+[,;\\t][,;\\s]*+\\S");

  private BlocklistFile() {}

  /** Returns the entries of a file, without its comments and empty lines. */
  public static List<String> read(Path file) {
    List<String> entries = new ArrayList<>();
    int number = 0;
    int withColumns = 0;
    for (String line : decode(file, bytes(file)).lines().toList()) {
      number++;
      String entry = unquote(SurfaceForm.clean(line));
      if (entry.isEmpty() || Blocklist.isComment(entry) || (number == 1 && entry.equals("sep="))) {
        continue;
      }
      if (entry.codePointCount(0, entry.length()) > SurfaceForm.MAX_CHARACTERS + 2) {
        throw new Failure(
            "line %d of %s is longer than any query (%d characters); put one entry on each line"
                .formatted(number, file, SurfaceForm.MAX_CHARACTERS));
      }
      entries.add(entry);
      withColumns += COLUMNS.matcher(line).lookingAt() ? 1 : 0;
    }
    if (2 * withColumns > entries.size()) {
      throw new Failure(
          file
              + " seems to have several entries or columns on a line; put one entry on each line, in double quotes if it holds a comma");
    }
    return entries;
  }

  /** Removes the quotes and the trailing empty cells that a spreadsheet adds. */
  private static String unquote(String line) {
    int end = line.length();
    while (end > 0 && ",; ".indexOf(line.charAt(end - 1)) >= 0) {
      end--;
    }
    if (end >= 2 && line.charAt(0) == '"' && line.charAt(end - 1) == '"') {
      return line.substring(1, end - 1).replace("\"\"", "\"").strip();
    }
    return line.substring(0, end);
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
