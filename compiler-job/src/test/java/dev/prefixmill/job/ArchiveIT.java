package dev.prefixmill.job;

import static dev.prefixmill.job.Site.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.api.Suggestion;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.state.CountTable;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.job.state.CountsDirectory;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Small logs that are given an archive, as a large one would be. */
class ArchiveIT {
  private static final CountPolicy PLAIN = CountPolicy.defaults().withDecay(Decay.NONE);
  private static final String HEADER = "query,user,time";

  // A fortnight begins on 12 March 2026.
  private static final String OLD = ",2026-03-01T10:00:00Z";
  private static final String NEW = ",2026-03-15T10:00:00Z";
  private static final String NEXT = ",2026-03-16T10:00:00Z";

  private Site site;

  @BeforeEach
  void open(@TempDir Path folder) {
    site = new Site(folder);
  }

  /**
   * The nights cross two fortnights. They have every kind of row, rows that come late, and a change
   * of the blocklist. Each rebuild is staged first, so that both follow the same live base.
   */
  @Test
  void thirtyNightsGiveTheFilesOfARebuild() {
    Random random = new Random(30);
    String catalog = site.log("catalog.csv", "id,title", times(5, "#,Garden tool #"));
    List<String> logs = new ArrayList<>();
    for (int night = 0; night < 30; night++) {
      logs.add(
          site.log(
              night + ".csv", HEADER + ",context,item,category,results", searches(random, night)));
      CountPolicy policy =
          CountPolicy.defaults()
              .withLists(
                  new WordLists(
                      night < 20 ? List.of() : List.of("rake"), List.of(), List.of(), true));
      boolean compared = Set.of(9, 10, 16, 20, 23, 24, 29).contains(night);
      CompileOptions all = archiving(policy, logs.toArray(String[]::new)).withArchiveFrom(1000);
      CompileOptions tonight =
          archiving(policy, logs.get(night)).withArchiveFrom(1000).withRun(true, true);
      if (!compared) {
        // Without phrases a night is quicker, and the next must make what the archive then lacks.
        site.compile(
            tonight
                .withIndex(Set.of(MatchKind.PREFIX), NearDuplicatePolicy.KEEP, null)
                .withMisspellings(true));
        continue;
      }
      String items = night == 29 ? catalog : null;
      CompileJob.CompileResult rebuilt =
          CompileJob.stage(site.cluster(), site.store, all.withCatalog(items, false));
      CompileJob.CompileResult added = site.compile(tonight.withCatalog(items, false));

      assertThat(added.base().shards()).as("night %d", night).isEqualTo(rebuilt.base().shards());
      assertThat(added.base().supplement())
          .as("night %d", night)
          .isEqualTo(rebuilt.base().supplement());
      assertThat(added.base().contexts()).isEqualTo(rebuilt.base().contexts());
      assertThat(lineOf(added, "Left out").split(", ", -1)[0])
          .isEqualTo(lineOf(rebuilt, "Left out").split(", ", -1)[0]);
    }
    assertThat(counts().dormant(site.cluster().session(), EventKind.SEARCH).count())
        .isGreaterThan(500);
    assertThat(site.weights()).hasSizeGreaterThan(200);
    assertThat(site.said)
        .noneMatch(line -> line.contains("afresh") || line.contains("second vote"));
  }

  @Test
  void anArchiveChangesNoVoteAndNoTotal() {
    Random random = new Random(31);
    List<String> rows = new ArrayList<>();
    IntStream.range(0, 15).forEach(night -> rows.addAll(searches(random, night)));
    String log = site.log("all.csv", HEADER + ",context,item,category,results", rows);
    CompileOptions options =
        archiving(PLAIN, log).withIndex(MatchKind.ALL, NearDuplicatePolicy.KEEP, null);

    CompileJob.CompileResult without = site.compile(options.withArchiveFrom(Long.MAX_VALUE));
    Map<String, Double> weights = site.weights();
    long counted = counts().withDormant(site.cluster().session(), EventKind.SEARCH).count();
    CompileJob.CompileResult with = site.compile(options);

    assertThat(counts().has(CountTable.ARCHIVE)).isTrue();
    assertThat(site.weights()).isEqualTo(weights);
    assertThat(with.base().contexts()).isEqualTo(without.base().contexts());
    assertThat(lineOf(with, "Left out")).isEqualTo(lineOf(without, "Left out"));
    assertThat(counts().withDormant(site.cluster().session(), EventKind.SEARCH).count())
        .isEqualTo(counted);
  }

  @Test
  void aDormantQueryIsExplainedAndWakesWithItsPeople() throws IOException {
    firstNight("slow,ann" + OLD, "slow,bob" + OLD, "mine,ann" + OLD, "mine,bob" + OLD);
    assertThat(counts().table(site.cluster().session(), EventKind.SEARCH).collectAsList())
        .map(row -> row.<String>getAs("key"))
        .containsExactly("tea");
    assertThat(counts().find("", "slow").people()).isEqualTo(2);
    Path archive = site.countsFile("_archive/part-");

    night("slow,cyd" + NEXT, "mine,ann" + NEXT);

    assertThat(site.weights()).isEqualTo(Map.of("tea", 3.0, "slow", 3.0));
    assertThat(Files.isSameFile(archive, site.countsFile("_archive/part-"))).isTrue();
    assertThat(site.said).filteredOn(line -> line.contains("phrases of the archive")).hasSize(1);
  }

  @Test
  void dormantQueriesStillTeachTheirPhrases() throws IOException {
    firstNight(
        "red copper kettle,ann" + OLD,
        "old copper kettle,bob" + OLD,
        "big copper kettle,cyd" + OLD);
    night("tea,dan" + NEXT);

    assertThat(site.suggest("copper ket")).map(Suggestion::text).containsExactly("copper kettle");
  }

  @Test
  void aWokenQueryIsNotCountedTwiceTowardsTheFloor() throws IOException {
    CountPolicy five = PLAIN.withMinUsers(5);
    List<String> rows = new ArrayList<>(times(5, "tea" + NEW));
    rows.addAll(times(3, "my zzpriv plan,2026-03-01T1#:00:00Z"));
    site.compile(archiving(five, site.log("a.csv", "query,time", rows)));
    site.compile(
        archiving(five, site.log("b.csv", "query,time", List.of("my zzpriv plan" + NEXT)))
            .withRun(true, true));

    assertThat(site.suggest("zzpri")).isEmpty();
    assertThat(site.suggest("tea zzpri")).isEmpty();
  }

  @Test
  void eachBaseHasItsOwnArchiveAndADamagedOneIsNamed() throws IOException {
    firstNight("slow,ann" + OLD, "slow,bob" + OLD);
    Path first = site.countsFile("_ledger.json").getParent();
    night("tea,dan" + NEXT);
    FileUtils.deleteDirectory(first.toFile());
    night("slow,cyd" + NEXT);
    assertThat(site.weights()).containsKey("slow");

    Path archive = site.countsFile("_archive/part-");
    Files.delete(archive);
    Files.writeString(archive, "x");
    assertThatThrownBy(() -> night("tea,eve" + NEXT))
        .hasMessageContainingAll(archive.toString(), "without --incremental");
    site.store.rollBack(damage -> {});
    night("slow,fay" + NEXT);
    assertThat(site.weights()).containsEntry("slow", 3.0);
  }

  private static List<String> searches(Random random, int night) {
    List<String> words =
        List.of(
            "garden", "hose", "rake", "lawn", "mower", "steel", "green", "Reel", "gardne", "seed",
            "pot", "shed", "for");
    Instant day = Instant.parse("2026-03-03T00:00:00Z").plus(Duration.ofDays(night));
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < 250; i++) {
      long rank = (long) Math.pow(20_000, random.nextDouble());
      Random text = new Random(rank * 0x9E3779B97F4A7C15L);
      String query =
          text.ints(3, 0, words.size()).mapToObj(words::get).collect(Collectors.joining(" "))
              + (rank > 50 ? " w" + rank % 900 : "");
      String user = random.nextInt(10) == 0 ? "" : "u" + random.nextInt(200);
      Instant time = day.plusSeconds(random.nextInt(86_400));
      String rest =
          "c%d,%s,%s,%d"
              .formatted(
                  random.nextInt(2),
                  random.nextInt(3) == 0 ? rank % 5 : "",
                  random.nextInt(4) == 0 ? "Tools" : "",
                  random.nextInt(20));
      rows.add(String.join(",", query, user, time.toString(), rest));
      if (query.contains("gardne")
          && !user.isEmpty()
          && InputStats.dayOf(time.toEpochMilli())
              == InputStats.dayOf(time.plusSeconds(9).toEpochMilli())) {
        rows.add(
            String.join(
                ",",
                query.replace("gardne", "garden"),
                user,
                time.plusSeconds(9).toString(),
                rest));
      }
    }
    if (night == 16) {
      rows.addAll(times(4, "a late arrival,,2026-03-04T1#:00:00Z,c0,,,1"));
    }
    return rows;
  }

  private void firstNight(String... old) {
    List<String> rows = new ArrayList<>(List.of(old));
    rows.addAll(times(3, "tea,u#" + NEW));
    site.compile(archiving(PLAIN, site.log("first.csv", HEADER, rows)));
  }

  private void night(String... rows) {
    site.compile(archiving(PLAIN, site.log("next.csv", HEADER, List.of(rows))).withRun(true, true));
  }

  private static CompileOptions archiving(CountPolicy policy, String... logs) {
    return Site.options(policy, logs).withArchiveFrom(1);
  }

  private static String lineOf(CompileJob.CompileResult result, String start) {
    return result.summary().stream()
        .filter(line -> line.startsWith(start))
        .findFirst()
        .orElseThrow();
  }

  private CountTables counts() {
    Manifest base = site.store.manifest(Layer.BASE, site.store.current(Layer.BASE));
    return CountsDirectory.of(site.store, null, null, site.cluster().hadoop())
        .checkpointOf(base)
        .tables();
  }
}
