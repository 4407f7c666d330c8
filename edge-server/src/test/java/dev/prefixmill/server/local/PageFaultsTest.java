package dev.prefixmill.server.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageFaultsTest {
  @Test
  void aMajorFaultCountsAsRecentForAWhile(@TempDir Path folder) throws IOException {
    String line = "7 (a (b) c) S 1 7 7 0 -1 4194304 %d 0 %d 0 3 1";
    Path stat = Files.writeString(folder.resolve("stat"), line.formatted(100, 5));
    try (PageFaults faults = new PageFaults(stat)) {
      Files.writeString(stat, line.formatted(900, 5));
      faults.poll();
      assertThat(faults.areRecent()).isFalse();
      Files.writeString(stat, line.formatted(900, 6));
      for (int i = 0; i < PageFaults.QUIET_POLLS; i++) {
        faults.poll();
        assertThat(faults.areRecent()).isTrue();
      }
      faults.poll();
      assertThat(faults.areRecent()).isFalse();
    }
  }
}
