package dev.prefixmill.job.trend;

import static dev.prefixmill.job.Site.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.Site;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.jdk.javaapi.CollectionConverters;

class TrendJobTest {
  private static final Instant NOON = Instant.parse("2024-03-02T12:00:00Z");

  private final List<String> rows = new ArrayList<>();
  private Site site;

  @BeforeEach
  void open(@TempDir Path folder) {
    site = new Site(folder);
    new VersionBuilder().add("tea", 9000).add("tent", 1000).publish(site.store, Layer.BASE);
  }

  @Test
  void anOverlayFollowsItsBasesRulesWithoutBeingTold() {
    CountPolicy policy =
        new CountPolicy(
            Folding.WITH_ACCENTS,
            20,
            Decay.NONE,
            false,
            new WordLists(List.of("foul"), List.of("dull"), List.of(), true));
    List<String> history =
        List.of("tea,90000,Chile", "tea,9000,Norway", "ski,1000,Norway", "ski,9000,Chile");
    site.compile(
        Site.options(policy, site.log("old.csv", "query,count,context", history))
            .withIndex(Set.of(MatchKind.PREFIX), NearDuplicatePolicy.KEEP, null)
            .withRun(false, true));
    search("tea", 3000, "Chile", -1);
    search("ski", 200, "Chile", -1);
    search("ski", 60, "Norway", -1);
    for (String query : List.of("År", "foul word", "dull thing", "ann@example.org")) {
      search(query, 30, "Peru", -1);
    }
    search("under the floor", 19, "Chile", -1);
    search("too early", 30, "Chile", -6);
    search("too late", 30, "Chile", 0);
    rows.addAll(times(500, "one user,ann," + NOON.minusSeconds(9) + ",Chile"));

    Manifest overlay = trend(NOON, false).overlay();
    assertThat(site.weights(Layer.OVERLAY)).containsOnlyKeys("År", "Norway/ski");
    assertThat(overlay.folding()).isEqualTo(Folding.WITH_ACCENTS);
    assertThat(overlay.kinds()).containsExactlyInAnyOrder(MatchKind.PREFIX, MatchKind.TYPO);
    assertThat(overlay.nearDuplicates()).isEqualTo(NearDuplicatePolicy.KEEP);
    assertThat(overlay.expiresAt()).isAfter(Instant.now().plus(Duration.ofMinutes(5)));
  }

  @Test
  void aSpikeStaysWhileItLastsAndALateRunDoesNotBringItBack() {
    for (int minute : new int[] {-1, 4, 9}) {
      search("tea", 90, "", minute);
      search("tent", minute < 9 ? 90 : 10, "", minute);
    }
    for (int minute : new int[] {0, 5, 5}) {
      trend(NOON.plusSeconds(60L * minute), false);
      assertThat(site.weights(Layer.OVERLAY)).containsOnlyKeys("tent").containsValue(5000.0);
    }
    trend(NOON.plusSeconds(600), false);
    assertThat(site.weights(Layer.OVERLAY)).isEmpty();

    assertThat(trend(NOON, false).summary().get(0)).contains("later window", "--force");
    assertThat(site.weights(Layer.OVERLAY)).isEmpty();
    trend(NOON, true);
    assertThat(site.weights(Layer.OVERLAY)).containsOnlyKeys("tent");
  }

  @Test
  void logsWithoutTheBasesContextsTrendGloballyAndSaySo() {
    new VersionBuilder().add("tea", 9000).add("Chile", "tea", 900).publish(site.store, Layer.BASE);
    search("tent", 90, "Chile", -1);
    trend(NOON, false);
    assertThat(site.said).noneMatch(line -> line.startsWith("Warning"));

    trend(List.of(site.log("plain.csv", "query,user,time,country", rows)), NOON, false);
    assertThat(site.weights(Layer.OVERLAY)).containsOnlyKeys("tent");
    assertThat(site.said).anyMatch(line -> line.contains("--column context=NAME"));
  }

  @Test
  void threeSearchesOnAQuietSiteAreNoTrend() {
    search("new thing", 3, "", -1);
    assertThat(trend(NOON, false).summary()).contains("Nothing is trending.");
  }

  @Test
  void anEmptyWindowSaysSoAndOldFilesAreNotOpened() throws IOException {
    search("tent", 90, "", -1);
    Path old = Files.write(site.folder.resolve("old.csv.gz"), new byte[] {0x1F, (byte) 0x8B, 0});
    Files.setLastModifiedTime(old, FileTime.from(NOON));
    TrendJob.TrendResult outcome = trend(null, false);
    assertThat(outcome.summary().get(0)).contains("is empty", "--as-of");
    assertThat(site.store.current(Layer.OVERLAY)).isNull();
    assertThatThrownBy(() -> trend(NOON, false)).isInstanceOf(Failure.class);
  }

  @Test
  void aRoundLeavesNoShuffleFiles() {
    search("tent", 90, "", -1);
    SparkRuntime cluster = site.cluster();
    List<String> before = shuffleFiles(cluster);
    assertThat(trend(NOON, false).overlay()).isNotNull();
    assertThat(shuffleFiles(cluster)).isSubsetOf(before);
  }

  private static List<String> shuffleFiles(SparkRuntime cluster) {
    var files = cluster.context().env().blockManager().diskBlockManager().getAllFiles();
    return CollectionConverters.asJava(files).stream()
        .map(File::getName)
        .filter(name -> name.startsWith("shuffle"))
        .toList();
  }

  private void search(String query, int users, String context, int minute) {
    rows.addAll(
        times(
            users, query + "," + context + "u#," + NOON.plusSeconds(60L * minute) + "," + context));
  }

  private TrendJob.TrendResult trend(Instant asOf, boolean force) {
    List<String> logs =
        new ArrayList<>(List.of(site.log("new.csv", "query,user,time,context", rows)));
    if (Files.exists(site.folder.resolve("old.csv.gz"))) {
      logs.add(site.folder.resolve("old.csv.gz").toString());
    }
    return trend(logs, asOf, force);
  }

  private TrendJob.TrendResult trend(List<String> logs, Instant asOf, boolean force) {
    return TrendJob.run(
        site.cluster(),
        site.store,
        new TrendOptions(
            logs,
            ReadOptions.defaults(),
            TrendOptions.DEFAULT_WINDOW,
            asOf,
            TrendOptions.DEFAULT_TTL,
            force));
  }
}
