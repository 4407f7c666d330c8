package dev.prefixmill.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * Computes an ETag from the body alone, so that it is equal on every replica and across versions.
 */
final class Etag {
  private static final byte[] HEX = "0123456789abcdef".getBytes(ISO_8859_1);

  private Etag() {}

  /** A strong tag, with its quotes. */
  static String of(byte[] body) {
    // Two different polynomials give 64 bits, and both run in hardware.
    CRC32C high = new CRC32C();
    high.update(body, 0, body.length);
    CRC32 low = new CRC32();
    low.update(body, 0, body.length);
    long bits = (high.getValue() << 32) | low.getValue();

    byte[] tag = new byte[18];
    tag[0] = '"';
    tag[17] = '"';
    for (int i = 16; i > 0; i--, bits >>>= 4) {
      tag[i] = HEX[(int) bits & 15];
    }
    return new String(tag, ISO_8859_1);
  }
}
