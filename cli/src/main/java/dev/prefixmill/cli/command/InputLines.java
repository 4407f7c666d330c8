package dev.prefixmill.cli.command;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** The lines of standard input, in UTF-8 or UTF-16 with a byte order mark, in bounded memory. */
final class InputLines {
  /**
   * Longer lines are truncated. The lookup accepts far less, so it still rejects them as too long.
   */
  private static final int MAX_LINE_LENGTH = 4096;

  private final InputStream bytes;
  private final Runnable beforeWaiting;
  private @Nullable Reader reader;
  private boolean afterReturn;

  /**
   * @param beforeWaiting runs when there is no input yet, as its sender may be waiting for output
   */
  InputLines(InputStream in, Runnable beforeWaiting) {
    this.bytes = new BufferedInputStream(in);
    this.beforeWaiting = beforeWaiting;
  }

  /** Returns the next line, or null at the end of the input. */
  @Nullable String next() {
    try {
      if (reader == null) {
        reader = open();
      }
      return line(reader);
    } catch (IOException e) {
      throw new Failure("cannot read standard input (" + e.getMessage() + "); send it text", e);
    }
  }

  private Reader open() throws IOException {
    bytes.mark(1);
    boolean utf16 = bytes.read() >= 0xFE; // 0xFE and 0xFF never occur in UTF-8.
    bytes.reset();
    return new BufferedReader(new InputStreamReader(bytes, utf16 ? UTF_16 : UTF_8));
  }

  private @Nullable String line(Reader in) throws IOException {
    StringBuilder line = new StringBuilder();
    while (true) {
      if (!in.ready()) {
        beforeWaiting.run();
      }
      int c = in.read();
      boolean restOfLineEnd = afterReturn && c == '\n';
      afterReturn = c == '\r';
      if (c < 0) {
        return line.isEmpty() ? null : line.toString();
      }
      if (restOfLineEnd || (c == 0xFEFF && line.isEmpty())) {
        continue;
      }
      if (c == '\n' || c == '\r') {
        return line.toString();
      }
      if (line.length() < MAX_LINE_LENGTH) {
        line.append((char) c);
      }
    }
  }
}
