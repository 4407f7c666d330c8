package dev.prefixmill.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.prefixmill.error.Failure;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.text.Utf8;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.CRC32C;

/**
 * Reads and writes a JSON file that carries its own checksum. The first field is a format number.
 * The last is the CRC-32C of every byte before the checksum's own digits. Manifests and the job's
 * checkpoint use this format.
 */
public final class CheckedJson {
  private static final String END = "\"\n}\n";
  private static final int DIGITS = 8;

  private CheckedJson() {}

  public static byte[] write(int format, Map<String, Object> body) {
    Map<String, Object> fields = Json.object("format", format);
    fields.putAll(body);
    fields.put("crc32c", hex(0));
    byte[] bytes = Utf8.bytes(Json.pretty(fields) + "\n");
    int covered = bytes.length - END.length() - DIGITS;
    System.arraycopy(Utf8.bytes(hex(crc32c(bytes, covered))), 0, bytes, covered, DIGITS);
    return bytes;
  }

  /**
   * Verifies a file and passes its fields to {@code body}. The format number is checked first,
   * because a newer format may compute its checksum differently.
   *
   * @param file the file's name, for the error about a format above {@code newest}
   * @param damaged builds the error from a clause that says what is wrong
   */
  public static <T> T read(
      String file,
      byte[] bytes,
      int newest,
      Function<JsonObject, T> body,
      Function<String, Failure> damaged) {
    long format;
    try {
      JsonObject fields = JsonObject.parse(bytes);
      format = fields.integer("format");
      if (format <= newest) {
        verifyChecksum(bytes);
        return body.apply(fields);
      }
    } catch (Failure e) {
      throw damaged.apply(e.getMessage());
    }
    throw new Failure(
        file
            + (" has format " + format + ", which is newer than this release reads (" + newest)
            + "); upgrade Prefixmill");
  }

  static int crc32c(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  static String hex(int crc32c) {
    return HexFormat.of().toHexDigits(crc32c);
  }

  private static void verifyChecksum(byte[] bytes) {
    int covered = Math.max(0, bytes.length - END.length() - DIGITS);
    String end = new String(bytes, covered, bytes.length - covered, ISO_8859_1);
    if (!end.equals(hex(crc32c(bytes, covered)) + END)) {
      throw new Failure("its content does not match its checksum");
    }
  }
}
