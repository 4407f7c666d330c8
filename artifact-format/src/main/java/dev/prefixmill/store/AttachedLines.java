package dev.prefixmill.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.util.stream.Stream;

/** Decodes the lines of a text attachment one at a time, as a list can have millions. */
final class AttachedLines extends InputStream {
  private final ByteBuffer rest;

  private AttachedLines(ByteBuffer content) {
    rest = content.duplicate();
  }

  static Stream<String> of(ByteBuffer content) {
    return new BufferedReader(new InputStreamReader(new AttachedLines(content), UTF_8)).lines();
  }

  @Override
  public int read() {
    return rest.hasRemaining() ? rest.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int from, int length) {
    int taken = Math.min(length, rest.remaining());
    rest.get(into, from, taken);
    return taken == 0 && length > 0 ? -1 : taken;
  }
}
