package dev.prefixmill.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
  private final StringWriter terminal = new StringWriter();
  private final ProgressBar bar = new ProgressBar(new PrintWriter(terminal, true));

  @Test
  void theBarStaysBelowTheLinesAndIsWipedAtTheEnd() {
    bar.show(0.5);
    bar.println("Counting...");
    assertThat(screen()).containsExactly("Counting...", "[###############---------------] 50%");

    bar.show(1);
    assertThat(screen()).containsExactly("Counting...", "");
  }

  @Test
  void withoutABarALineIsPlain() {
    bar.println("Counting...");

    assertThat(terminal).hasToString("Counting..." + System.lineSeparator());
  }

  /** What a terminal shows, where a carriage return writes over its line. */
  private List<String> screen() {
    List<String> lines = new ArrayList<>();
    for (String line : terminal.toString().split("\n", -1)) {
      StringBuilder shown = new StringBuilder();
      for (String part : line.split("\r", -1)) {
        shown.replace(0, part.length(), part);
      }
      lines.add(shown.toString().strip());
    }
    return lines;
  }
}
