package dev.prefixmill.server.scattergather;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Objects;

/** Reads and writes the strings of a {@link ShardReply}: a 32-bit length in bytes, then UTF-8. */
final class LengthPrefixedText {
  private LengthPrefixedText() {}

  static int maxBytes(String text) {
    return Integer.BYTES + 3 * text.length();
  }

  static void write(ByteBuffer out, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    out.putInt(bytes.length).put(bytes);
  }

  /** Throws IndexOutOfBoundsException if the length is wrong. */
  static String read(ByteBuffer in) {
    return new String(readBytes(in), UTF_8);
  }

  static byte[] readBytes(ByteBuffer in) {
    int length = in.getInt();
    Objects.checkFromIndexSize(in.position(), length, in.limit());
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }
}
