package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DryRunTest {
  @TempDir Path folder;

  @Test
  void itShowsHowTheInputIsUnderstoodAndWritesNothing() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            """
        Search Timestamp,visitor,Search term
        2026-05-01 10:00,secret-id,garden hose
        2026-05-01 10:01,secret-id,Garden Hose
        2026-05-01 10:02,other,ann@example.org
        2026-05-01 10:03,other,garden hose
        2026-05-01 10:04,other,rake
        2026-05-01 10:05,third,sixth row
        """);
    Path catalog = Files.writeString(folder.resolve("catalog.csv"), "sku,Titel\n7,Hose reel\n");
    Path store = folder.resolve("store");
    List<String> lines =
        Outcome.of(store, "compile", "--dry-run", "--catalog", catalog.toString(), log.toString())
            .lines();
    assertThat(lines)
        .map(String::strip)
        .containsSubsequence(
            "Read 6 rows, of which 6 usable.",
            "'garden hose', time 2026-05-01T10:00:00Z, user #1, count 1",
            "(private), time 2026-05-01T10:02:00Z, user #2, count 1",
            "2  garden hose",
            "1  rake",
            "title 'Hose reel', id 7");
    assertThat(String.join("\n", lines))
        .contains("CSV; query = 'Search term'")
        .doesNotContain("secret-id", "example.org", "'sixth row'");
    assertThat(store).doesNotExist();
  }

  @Test
  void itNeedsNoStoreAndRefusesWhatACompileWould() throws IOException {
    Path log = Files.writeString(folder.resolve("log.csv"), "a,b\n1,2\n");
    Outcome.of("compile", "--dry-run", log.toString()).assertRefused(1, "no query column");
    Outcome.of("compile", log.toString()).assertRefused(2, "--store");
  }
}
