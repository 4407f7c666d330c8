package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** A base of format 2 has no evidence of which words go together, and still gives no nonsense. */
class FormatTwoSenseTest {
  private static final Path STORE =
      Path.of(System.getProperty("project.root"), "cli/src/test/golden/1.1.0/store");

  @Test
  void aSmallWordOrOneLetterLeadsNowhere() {
    assertThat(Outcome.of(STORE, "query", "zebra crossing for ").lines()).isEmpty();
    assertThat(Outcome.of(STORE, "query", "zebra c").lines()).isEmpty();
  }

  @Test
  void aWordThatIsAllButTypedIsFinished() {
    assertThat(Outcome.of(STORE, "query", "zebra furnitu").lines())
        .containsExactly("zebra furniture\t(composed)");
  }
}
