package dev.prefixmill.cli.output;

import dev.prefixmill.text.SurfaceForm;
import java.io.PrintWriter;

/**
 * Prints errors and warnings, one line each. A message may quote a file name or a user's text, so
 * control characters are removed before it reaches the terminal.
 */
public final class ErrorOutput {
  private ErrorOutput() {}

  public static void error(PrintWriter err, String message) {
    err.println("prefixmill: " + SurfaceForm.clean(message));
  }

  public static void warning(PrintWriter err, String message) {
    err.println(SurfaceForm.clean("Warning: " + message));
  }
}
