package dev.prefixmill.cli.output;

import dev.prefixmill.text.SurfaceForm;
import java.io.PrintWriter;

/** A job's progress on a terminal: its lines, with a bar below them while Spark is at work. */
public final class ProgressBar {
  private static final int WIDTH = 30;

  private final PrintWriter terminal;
  private String shown = "";

  public ProgressBar(PrintWriter terminal) {
    this.terminal = terminal;
  }

  /** Whether standard error is a terminal. Java cannot tell, so the launcher says. */
  public static boolean isWanted() {
    return Boolean.getBoolean("prefixmill.terminal");
  }

  public synchronized void println(String line) {
    String bar = shown;
    draw("");
    terminal.println(SurfaceForm.clean(line));
    draw(bar);
  }

  /** Takes a share from 0 to 1. At 1 the bar is wiped. */
  public synchronized void show(double done) {
    int filled = (int) (done * WIDTH);
    draw(
        done >= 1
            ? ""
            : "["
                + "#".repeat(filled)
                + "-".repeat(WIDTH - filled)
                + "] "
                + (int) (100 * done)
                + "%");
  }

  private void draw(String bar) {
    if (!bar.equals(shown)) {
      terminal.print("\r" + " ".repeat(shown.length()) + "\r" + bar);
      terminal.flush();
      shown = bar;
    }
  }
}
