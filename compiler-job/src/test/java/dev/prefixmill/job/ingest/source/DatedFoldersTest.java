package dev.prefixmill.job.ingest.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatedFoldersTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "/logs/2026/05, 2026-06-01T00:00:00Z",
    "/2026/05/01/13, 2026-05-01T14:00:00Z",
    "/year=2026/month=5/day=1/hour=3, 2026-05-01T04:00:00Z",
    "/dt=2026-05-01, 2026-05-02T00:00:00Z",
    "/dt=2026-05-01/hr=23, 2026-05-02T00:00:00Z",
    "/search-2026050113, 2026-05-01T14:00:00Z",
    "/20260501/7, ",
    "/2026-05-01/7, 2026-05-02T00:00:00Z",
    "/dt=2026-05-01/shard=12, ",
    "/2026/shard=03, ",
    "/tenant/2019, ",
    "/2026/13, ",
    "/12026/05, ",
    "/2026-05-01/web, "
  })
  void aPathGivesTheEndOfItsPeriod(String path, Instant end) {
    assertThat(DatedFolders.end(path)).isEqualTo(end);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/*/*/*/*/*.csv"})
  void recentLogsAreFoundAmongOldOnesThatAreNeverListed(String glob) throws IOException {
    Instant now = Instant.parse("2026-03-20T18:00:00Z");
    DateTimeFormatter hours = DateTimeFormatter.ofPattern("yyyy/MM/dd/HH").withZone(ZoneOffset.UTC);
    for (int age = 0; age < 24 * 40; age += 2) {
      Files.createFile(
          Files.createDirectories(folder.resolve(hours.format(now.minus(Duration.ofHours(age)))))
              .resolve("log.csv"));
    }
    List<LogFile> recent =
        LogLister.list(new Configuration(), List.of(folder + glob), now, Integer.MAX_VALUE);
    assertThat(recent)
        .map(file -> file.uri().replaceAll(".*/2026/|/log.csv", ""))
        .containsExactly(
            "02/28/22",
            "03/19/22",
            "03/20/02",
            "03/20/04",
            "03/20/06",
            "03/20/08",
            "03/20/10",
            "03/20/12",
            "03/20/14",
            "03/20/16",
            "03/20/18");
    assertThat(
            LogLister.list(
                new Configuration(), List.of(folder + glob), Instant.MIN, Integer.MAX_VALUE))
        .hasSize(480);
  }
}
