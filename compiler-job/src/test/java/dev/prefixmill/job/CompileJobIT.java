package dev.prefixmill.job;

import static dev.prefixmill.job.Site.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.state.NewStore;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.VersionState;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompileJobIT {
  private static final CountPolicy DEFAULTS = CountPolicy.defaults();

  private Site site;

  @BeforeEach
  void open(@TempDir Path folder) {
    site = new Site(folder.resolve("a site"));
  }

  @Test
  void shardsAreByteIdenticalHoweverTheRowsAreOrderedAndPartitioned() throws IOException {
    Random random = new Random(3);
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      rows.add(
          "%s %d,u%d,%s,c%d,%d"
              .formatted(
                  List.of("Été", "ete", "🎄", "ｱ", "tea").get(random.nextInt(5)),
                  (int) Math.pow(2000, random.nextDouble()),
                  random.nextInt(300),
                  Instant.ofEpochSecond(1_700_000_000L + random.nextInt(20 * 86_400)),
                  random.nextInt(3),
                  random.nextInt(2)));
    }
    String header = "query,user,time,context,clicks";
    Manifest one = compileInFive(site, site.log("all.csv", header, rows));

    // An unused column makes the same searches big enough to be counted in more partitions.
    Collections.shuffle(rows, random);
    rows.replaceAll(row -> row + "," + "x".repeat(100));
    Site other = new Site(site.folder.resolve("other"));
    Manifest two =
        compileInFive(
            other,
            other.log("b.csv", header + ",pad", rows.subList(0, 7000)),
            other.log("a.csv", header + ",pad", rows.subList(7000, rows.size())));

    assertThat(names(site.folder.resolve("store/counts/" + one.version())))
        .noneMatch(name -> name.startsWith("part-00001"));
    assertThat(names(other.folder.resolve("store/counts/" + two.version())))
        .anyMatch(name -> name.startsWith("part-00001"))
        .noneMatch(name -> name.endsWith(".crc"));
    assertThat(two.shards()).hasSize(5).isEqualTo(one.shards());
    assertThat(two.contexts()).hasSize(4).isEqualTo(one.contexts());
    for (ShardFile shard : one.shards()) {
      assertThat(other.folder.resolve("store/base/" + two.version()).resolve(shard.file()))
          .hasSameBinaryContentAs(
              site.folder.resolve("store/base/" + one.version()).resolve(shard.file()));
    }

    rows.addAll(times(30, "a newcomer,u#,2023-12-01T00:00:00Z,c0,0,x"));
    Manifest next =
        compileInFive(site, site.log("next.csv", header + ",pad", rows.subList(2000, rows.size())));
    assertThat(next.shards())
        .map(ShardFile::from)
        .isEqualTo(one.shards().stream().map(ShardFile::from).toList());
  }

  @Test
  void aBaseThatLosesTooMuchIsKeptButNotPublishedUnlessForced() {
    String live = site.compile(DEFAULTS, totals("tea #", 10)).base().version();

    CompileJob.CompileResult shrunk = site.compile(DEFAULTS, totals("tea #", 5));
    assertThat(shrunk.heldBack()).contains("5 queries", "10 queries", "--force");
    assertThat(site.store.state(Layer.BASE, shrunk.base().version()))
        .isEqualTo(VersionState.HELD_BACK);

    String other = totals("coffee #", 10);
    assertThat(site.compile(DEFAULTS, other).heldBack()).contains("lacks 10 of");
    assertThat(site.store.current(Layer.BASE)).isEqualTo(live);

    CompileJob.CompileResult forced =
        site.compile(Site.options(DEFAULTS, other).withRun(false, true));
    assertThat(site.store.current(Layer.BASE)).isEqualTo(forced.base().version());
    assertThat(String.join("\n", forced.summary()))
        .contains("New in the top 50: 'coffee 0'", "Gone altogether from the top 50: 'tea 0'");
  }

  @Test
  void badInputIsNamedAndLeavesNothingBehind() throws IOException {
    String live = site.compile(DEFAULTS, totals("tea #", 3)).base().version();
    String lonely =
        site.log("lonely.csv", "query,user,time", List.of("tea,ann,2026-01-01T00:00:00Z"));
    assertRefused(Site.options(DEFAULTS, lonely), "--min-users");
    assertRefused(Site.options(DEFAULTS, lonely + ".absent"), "lonely.csv.absent");
    assertRefused(
        CompileOptions.of(List.of(lonely), ReadOptions.defaults(), DEFAULTS, Instant.EPOCH),
        "at or after --as-of");
    assertThat(site.store.versions(Layer.BASE)).containsExactly(live);
    assertThat(names(site.folder.resolve("store/counts"))).containsExactly(live);
  }

  @Test
  void aFailedFirstCompileLeavesThePlaceAsItWas() throws IOException {
    String lonely = site.log("lonely.csv", "query,user", List.of("tea,ann"));
    Path store = site.folder.resolve("store");
    assertRefused(Site.options(DEFAULTS, lonely), "--min-users");
    assertThat(store).doesNotExist();

    Files.createDirectory(store);
    assertRefused(Site.options(DEFAULTS, lonely), "--min-users");
    assertThat(store).isEmptyDirectory();

    Files.writeString(Files.createDirectory(store.resolve("counts")).resolve("notes.txt"), "mine");
    assertRefused(Site.options(DEFAULTS, lonely), "--min-users");
    assertThat(names(store)).containsExactly("counts");
    assertThat(store.resolve("counts/notes.txt")).hasContent("mine");
  }

  @Test
  void aFailedFirstCompileSparesAnothersDraft() throws IOException {
    NewStore made = NewStore.at(site.store);
    try (DraftVersion other = site.store.begin(Layer.BASE)) {
      made.remove(site.cluster().hadoop());
      assertThat(site.store.state(Layer.BASE, other.version())).isEqualTo(VersionState.BUILDING);
    }
  }

  @Test
  void countsOutsideTheStoreStayThereAndArePrunedWithTheirOwnBase() throws IOException {
    Path counts = site.folder.resolve("private counts");
    CompileOptions options =
        Site.options(DEFAULTS, totals("tea #", 3))
            .withCounts(counts.toUri().toString())
            .withKeep(1)
            .withRun(true, false);
    List<String> kept = new ArrayList<>();
    kept.add(new Site(site.folder.resolve("other")).compile(options).base().version());
    site.compile(options);
    kept.add(site.compile(options).base().version());
    kept.add(site.compile(options).base().version());
    assertThat(names(counts)).isEqualTo(kept);
    assertThat(site.store.versions(Layer.BASE)).isEqualTo(kept.subList(1, 3));
    String forgetful = site.compile(Site.options(DEFAULTS, totals("tea #", 3))).base().version();
    assertThat(names(counts)).contains(forgetful);
    assertThat(site.folder.resolve("store/counts")).doesNotExist();
  }

  @Test
  void twoCompilesAtOnceBothEndWhole() throws IOException {
    List<CompletableFuture<CompileJob.CompileResult>> runs =
        Stream.of(totals("tea #", 9), totals("tea #", 10))
            .map(
                log ->
                    CompletableFuture.supplyAsync(
                        () -> site.compile(DEFAULTS, log), job -> new Thread(job).start()))
            .toList();
    List<String> versions = runs.stream().map(run -> run.join().base().version()).sorted().toList();
    assertThat(versions).doesNotHaveDuplicates().contains(site.store.current(Layer.BASE));
    versions.forEach(version -> site.store.verify(Layer.BASE, version));
    assertThat(names(site.folder.resolve("store/counts"))).isEqualTo(versions);
  }

  @Test
  void aDamagedLiveBaseIsReplaced() throws IOException {
    String log = totals("tea #", 3);
    String damaged = site.compile(DEFAULTS, log).base().version();
    Files.writeString(site.folder.resolve("store/base/" + damaged + "/manifest.json"), "{");
    assertThat(site.compile(DEFAULTS, log).heldBack()).isNull();
    assertThat(site.weights()).hasSize(3);
  }

  private static Manifest compileInFive(Site where, String... logs) {
    return where
        .compile(Site.options(DEFAULTS, logs).withIndex(MatchKind.ALL, NearDuplicatePolicy.FOLD, 5))
        .base();
  }

  private String totals(String query, int queries) {
    return site.log(
        query.charAt(0) + "" + queries + ".csv", "query,count", times(queries, query + ",5"));
  }

  private void assertRefused(CompileOptions options, String words) {
    assertThatThrownBy(() -> site.compile(options))
        .isInstanceOf(Failure.class)
        .hasMessageContaining(words);
  }

  private static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
