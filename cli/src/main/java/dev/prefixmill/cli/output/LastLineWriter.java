package dev.prefixmill.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/** Prints lines and remembers the last, which after a failure is the one that names the cause. */
public final class LastLineWriter extends PrintWriter {
  private volatile String lastLine = "prefixmill: failed";

  public LastLineWriter(OutputStream out) {
    super(out, true, UTF_8);
  }

  @Override
  public void println(@Nullable String line) {
    lastLine = String.valueOf(line);
    super.println(line);
  }

  public String lastLine() {
    return lastLine;
  }
}
