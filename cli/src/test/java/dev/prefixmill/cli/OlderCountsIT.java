package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The counts of each release, carried on as those of a large log would be. */
class OlderCountsIT {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"1.0.0", "1.1.0"})
  void theyKeepEveryVoteAndPersonInAnArchive(String release) throws IOException {
    List<String> plain = afterTwoNights(release, Long.MAX_VALUE);
    List<String> archived = afterTwoNights(release, 1);

    assertThat(archived).hasSizeGreaterThan(100).isEqualTo(plain);
    assertThat(archived)
        .anyMatch(line -> line.contains("heirloom quince"))
        .noneMatch(line -> line.contains("heirloom medlar"));
    assertThat(
            folder.resolve(
                1
                    + "/counts/"
                    + Store.local(folder.resolve("1")).current(Layer.BASE)
                    + "/_archive"))
        .isNotEmptyDirectory();
  }

  /** Two people had searched for each of the heirlooms, and g0 was one of those for medlars. */
  private List<String> afterTwoNights(String release, long archiveFrom) throws IOException {
    Path store = folder.resolve(Long.toString(archiveFrom));
    FileUtils.copyDirectory(
        Path.of(System.getProperty("project.root"), "cli/src/test/golden", release, "store")
            .toFile(),
        store.toFile());
    try (SparkRuntime spark = SparkRuntime.start("local[2]", line -> {})) {
      for (String rows :
          List.of(
              "2026-07-06T09:00:00Z,ann,tea",
              "2026-07-07T09:00:00Z,bob,heirloom quince\n2026-07-07T09:00:00Z,g0,heirloom medlar")) {
        Path log =
            Files.writeString(folder.resolve("night.csv"), "time,user,query\n" + rows + "\n");
        CompileJob.run(
            spark,
            Store.local(store),
            CompileOptions.of(
                    List.of(log.toString()), ReadOptions.defaults(), CountPolicy.defaults(), null)
                .withIndex(Set.of(MatchKind.PREFIX), NearDuplicatePolicy.KEEP, null)
                .withRun(true, true)
                .withArchiveFrom(archiveFrom));
      }
    }
    return Outcome.of(store, "inspect", "--dump").lines();
  }
}
