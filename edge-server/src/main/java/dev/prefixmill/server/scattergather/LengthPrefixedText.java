package dev.prefixmill.server.scattergather;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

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

  /**
   * Reads from a buffer that wraps a whole array. Throws IndexOutOfBoundsException if the length is
   * wrong.
   */
  static String read(ByteBuffer in) {
    int length = in.getInt();
    String text = new String(in.array(), in.arrayOffset() + in.position(), length, UTF_8);
    in.position(in.position() + length);
    return text;
  }
}
