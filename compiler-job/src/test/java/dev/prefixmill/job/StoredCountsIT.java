package dev.prefixmill.job;

import static dev.prefixmill.job.Site.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.format.LogFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a later release, or this one in another place, needs of the counts. */
class StoredCountsIT {
  private static final CountPolicy PLAIN = CountPolicy.defaults().withDecay(Decay.NONE);
  private static final String HEADER = "query,user,time";
  private static final List<String> FIRST = times(3, "tea,u#,2026-03-01T10:00:00Z");
  private static final List<String> SECOND = times(4, "tea,u#,2026-03-01T11:00:00Z");

  @TempDir Path folder;

  @Test
  void aMovedStoreKnowsItsLogsAndItsVotersUnderNewPathsAndDates() throws IOException {
    Site before = new Site(folder.resolve("before"));
    before.compile(PLAIN, before.log("a.csv", HEADER, FIRST));
    Site after = new Site(Files.move(before.folder, folder.resolve("moved 100%")));
    Path first = Files.setLastModifiedTime(after.folder.resolve("a.csv"), FileTime.fromMillis(0));

    after.compile(night(null, first.toString(), after.log("b.csv", HEADER, SECOND)));

    assertThat(after.weights()).containsOnly(entry("tea", 4.0));
    assertThat(after.said).noneMatch(line -> line.contains("Warning") || line.contains("afresh"));
  }

  @Test
  void countsThatWereMovedAreFoundWhereTheOptionNowPoints() throws IOException {
    Site site = new Site(folder);
    site.compile(night(folder.resolve("old"), site.log("a.csv", HEADER, FIRST)));
    Path moved = Files.move(folder.resolve("old"), folder.resolve("new"));
    String second = site.log("b.csv", HEADER, times(3, "tea,u#,2026-03-02T10:00:00Z"));

    assertThatThrownBy(() -> site.compile(night(null, second)))
        .hasMessageContainingAll("old/", "_ledger.json is missing", "--counts");
    site.compile(night(moved, second));
    assertThat(site.weights()).containsOnly(entry("tea", 6.0));
  }

  @Test
  void aLedgerThatIsNewerDamagedOrAnothersIsRefusedWithTheCause() throws IOException {
    Site site = new Site(folder);
    String log = site.log("a.csv", HEADER, FIRST);
    String other = site.compile(PLAIN, log).base().version();
    Path ledger = ledger(site.compile(PLAIN, log).base().version());
    String sound = Files.readString(ledger);

    Map.of(
            sound.replace("\"format\": 3", "\"format\": 4"),
            "has format 4, which is newer than this release reads (3); upgrade",
            sound.replace("\"rows\": 3", "\"rows\": 7"),
            "is damaged: its content does not match its checksum",
            Files.readString(ledger(other)),
            "is damaged: it belongs to base " + other)
        .forEach(
            (content, cause) ->
                assertThatThrownBy(
                        () -> {
                          Files.writeString(ledger, content);
                          site.compile(night(null, log));
                        })
                    .isInstanceOf(Failure.class)
                    .hasMessageContaining(ledger + " " + cause));
  }

  @Test
  void onlyTheReadingOptionsThatWereGivenAreStored() {
    assertThat(
            new ReadOptions(Map.of(), null, null, null, ZoneId.of("UTC"), null, List.of()).given())
        .isEmpty();
    assertThat(
            new ReadOptions(
                    Map.of(Role.USER, "id"),
                    LogFormat.TSV,
                    "utf8",
                    "day-first",
                    ZoneId.of("Europe/Berlin"),
                    "s",
                    List.of())
                .given())
        .containsOnly(
            entry("column user", "id"),
            entry("format", "tsv"),
            entry("encoding", "UTF-8"),
            entry("time-format", "day-first"),
            entry("time-zone", "Europe/Berlin"),
            entry("param", "s"));
  }

  private Path ledger(String version) {
    return folder.resolve("store/counts/" + version + "/_ledger.json");
  }

  private static CompileOptions night(Path counts, String... logs) {
    return Site.options(PLAIN, logs)
        .withCounts(counts == null ? null : counts.toUri().toString())
        .withRun(true, false);
  }
}
