package dev.prefixmill.job;

import static dev.prefixmill.job.Site.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.store.Layer;
import dev.prefixmill.text.Folding;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IncrementalIT {
  private static final CountPolicy PLAIN = CountPolicy.defaults().withDecay(Decay.NONE);
  private static final String HEADER = "query,user,time";

  private Site site;

  @BeforeEach
  void open(@TempDir Path folder) {
    site = new Site(folder);
  }

  /** Nights overlap and end at midday, and under the short half-life the first ones expire. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nightsGiveTheShardsOfARebuild(boolean shortLived) {
    Random random = new Random(shortLived ? 4 : 5);
    CountPolicy policy =
        shortLived ? PLAIN.withDecay(Decay.halfLife(Duration.ofHours(2))) : CountPolicy.defaults();
    Instant start = Instant.parse("2026-03-01T12:00:00Z");
    List<String> logs = new ArrayList<>();
    Instant asOf = null;
    for (int night = 0; night < 4; night++) {
      Instant from = start.plus(Duration.ofDays(2L * night));
      List<String> rows = new ArrayList<>();
      // One large night, so that the counts change their number of parts.
      String pad = night == 1 ? "x".repeat(1500) : "x";
      for (int i = 0; i < 1500; i++) {
        rows.add(
            "%s %d,%s,%s,c%d,%d,%s"
                .formatted(
                    random.nextBoolean() ? "Tea" : "tea",
                    (int) Math.pow(1500, random.nextDouble()),
                    random.nextInt(10) == 0 ? "" : "u" + random.nextInt(12),
                    from.plusSeconds(random.nextInt(54 * 3600)),
                    random.nextInt(2),
                    random.nextInt(2),
                    pad));
      }
      logs.add(site.log(night + ".csv", HEADER + ",context,clicks,pad", rows));
      asOf = shortLived ? from.plus(Duration.ofHours(40)) : null;
      List<String> tonight = logs.subList(night, night + 1);
      site.compile(
          CompileOptions.of(tonight, ReadOptions.defaults(), policy, asOf).withRun(true, true));
    }
    Site rebuilt = new Site(site.folder.resolve("rebuilt"));
    var whole = rebuilt.compile(CompileOptions.of(logs, ReadOptions.defaults(), policy, asOf));

    assertThat(site.weights()).hasSizeGreaterThan(200).isEqualTo(rebuilt.weights());
    assertThat(site.store.manifest(Layer.BASE, site.store.current(Layer.BASE)).shards())
        .isEqualTo(whole.base().shards());
    assertThat(site.said).noneMatch(line -> line.contains("Warning") || line.contains("afresh"));
  }

  @Test
  void aQueryReachesTheFloorOverSeveralNightsAndARegularDoesNot() {
    for (int night = 0; night < 3; night++) {
      String time = ",2026-03-" + night + "5T10:00:00Z";
      List<String> rows = new ArrayList<>(List.of("slow,u" + night + time, "mine,ann" + time));
      rows.addAll(times(3, "tea,u#" + time));
      add(PLAIN, site.log("today.csv", HEADER, rows));
      assertThat(site.weights().containsKey("slow")).isEqualTo(night == 2);
    }
    assertThat(site.weights()).containsOnly(entry("slow", 3.0), entry("tea", 9.0));
  }

  @Test
  void aLogCountsOnceThoughItIsRepeatedRenamedOrGzipped() throws IOException {
    Path log = Path.of(site.log("a.csv", HEADER, times(3, "tea,,2026-03-01T10:00:00Z")));
    add(PLAIN, log.toString());
    add(PLAIN, log.toString());
    Path zipped = site.folder.resolve("a.1.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(zipped))) {
      Files.copy(log, out);
    }
    add(PLAIN, zipped.toString(), site.log("a.csv", HEADER, List.of("tea,,2026-03-02T10:00:00Z")));
    assertThat(site.weights()).containsOnly(entry("tea", 4.0));
  }

  @Test
  void aNightWithNoUsableSearchWarnsAndKeepsTheAnswers() {
    CountPolicy typing =
        new CountPolicy(
            Folding.WITHOUT_ACCENTS,
            3,
            Decay.NONE,
            true,
            new WordLists(List.of(), List.of(), List.of(), true));
    String first = site.log("a.csv", HEADER, times(3, "tea,u#,2026-03-01T10:00:00Z"));
    add(typing, first);
    add(typing, site.log("b.csv", HEADER, List.of("(not set),ann,2026-03-02T10:00:00Z")));
    add(typing, site.log("c.csv", "", List.of()));
    assertThat(site.compile(Site.options(typing, first).withRun(true, false)).summary())
        .startsWith("Started from the live base's counts, and passed over 1 log that they hold.");
    assertThat(site.weights()).containsOnly(entry("tea", 3.0));
    assertThat(site.said)
        .filteredOn("Warning: there is no new search to count."::equals)
        .hasSize(3);
  }

  @Test
  void whatCannotBeAddedIsRebuiltIfEveryLogIsThereAndRefusedIfNot() {
    String first = site.log("a.csv", HEADER, times(3, "tea,u#,2026-03-01T10:00:00Z"));
    String second = site.log("b.csv", HEADER, times(3, "tea,u#,2026-03-09T10:00:00Z"));
    add(PLAIN, first, second);
    assertThatThrownBy(() -> add(CountPolicy.defaults(), second))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("--half-life");

    site.log("b.csv", HEADER, times(4, "tea,u#,2026-03-09T10:00:00Z"));
    add(PLAIN, second);
    assertThat(site.weights()).containsOnly(entry("tea", 7.0));

    add(
        PLAIN,
        first,
        second,
        site.log("late.csv", HEADER, times(4, "tea,u#,2026-03-01T11:00:00Z")));
    assertThat(site.weights()).containsOnly(entry("tea", 8.0));
    assertThat(site.said).filteredOn(line -> line.contains("afresh")).hasSize(1);
  }

  @Test
  void damagedCountsAreRefusedAndARollbackFindsSoundOnes() throws IOException {
    String first = site.log("a.csv", HEADER, times(3, "tea,u#,2026-03-01T10:00:00Z"));
    String second = site.log("b.csv", HEADER, times(3, "tea,u#,2026-03-09T10:00:00Z"));
    String third = site.log("c.csv", HEADER, times(3, "tea,u#,2026-03-19T10:00:00Z"));
    add(PLAIN, first);
    add(PLAIN, second);

    Path file = site.countsFile("part-00000");
    Files.writeString(file, "x");
    assertThatThrownBy(() -> add(PLAIN, third))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll(file.toString(), "without --incremental");
    site.store.rollBack(damage -> {});
    add(PLAIN, second, third);
    assertThat(site.weights()).containsOnly(entry("tea", 9.0));
  }

  private void add(CountPolicy policy, String... logs) {
    assertThat(site.compile(Site.options(policy, logs).withRun(true, false)).heldBack()).isNull();
  }
}
