package dev.prefixmill.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.state.CountsDirectory;
import dev.prefixmill.job.trend.TrendJob;
import dev.prefixmill.job.trend.TrendOptions;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The guards, through whole compiles and rounds of trends. */
class SafetyIT {
  private static final Instant NOON = Instant.parse("2026-05-02T12:00:00Z");
  private static final CountPolicy DEFAULTS = CountPolicy.defaults();

  @TempDir Path folder;

  @Test
  void compileAndTrendPublishOnlyTheSafeCases() throws IOException {
    List<JsonObject> cases = cases("safety.jsonl");
    List<String> rows = new ArrayList<>();
    cases.forEach(each -> rows.addAll(Site.times(50, row(each.string("text"), "u#"))));
    List<String> safe =
        cases.stream()
            .filter(each -> each.flag("published"))
            .map(each -> each.string("text"))
            .toList();

    Site site = new Site(folder.resolve("night"));
    String log = site.log("a.csv", "query,user,time", rows);
    String summary = String.join("\n", site.compile(DEFAULTS, log).summary());
    assertThat(site.weights()).containsOnlyKeys(safe);
    assertThat(summary)
        .contains(
            "5 queries with offensive words",
            "4 queries of junk",
            "100 rows: placeholder",
            "600 rows with personal data",
            "250 rows with a secret");
    assertThat(String.join("\n", site.said))
        .contains("left out as secrets", "left out as offensive", "left out as junk");

    Site quiet = quietSite();
    trend(quiet, log);
    assertThat(quiet.weights(Layer.OVERLAY)).containsOnlyKeys(safe);
  }

  @Test
  void aCatalogueRescuesItsPartNumbersInCompileAndTrend() throws IOException {
    Site site = new Site(folder);
    List<String> rows = new ArrayList<>(Site.times(900, "tea,u#,2026-05-01"));
    List<String> parts = List.of("4155550132", "relay 0790000001");
    parts.forEach(part -> rows.addAll(Site.times(45, part + ",u#,2026-05-01")));
    rows.addAll(Site.times(10, "020 7946 0958,u#,2026-05-01"));
    String log = site.log("a.csv", "query,user,time", rows);
    site.compile(DEFAULTS, log);
    assertThat(site.weights()).containsOnlyKeys("tea");
    assertThat(site.said)
        .filteredOn(line -> line.startsWith("Warning"))
        .singleElement()
        .asString()
        .contains("10.0% of the rows", "personal data", "--catalog");

    site.said.clear();
    String catalog =
        site.log(
            "items.csv",
            "id,title",
            List.of("415-555-0132,fuse", "2,relay 0790000001", "13800138001,switch"));
    site.compile(Site.options(DEFAULTS, log).withCatalog(catalog, false));
    assertThat(site.weights()).containsOnlyKeys("tea", "4155550132", "relay 0790000001");
    assertThat(site.said).noneMatch(line -> line.startsWith("Warning"));

    List<String> burst = new ArrayList<>(Site.times(200, row("13800138001", "u#")));
    burst.addAll(Site.times(200, row("13800138002", "u#")));
    trend(site, site.log("now.csv", "query,user,time", burst));
    assertThat(site.weights(Layer.OVERLAY)).containsOnlyKeys("13800138001");
  }

  @Test
  void everyCaseOfABlockHolds() throws IOException {
    Folding folding = Folding.WITHOUT_ACCENTS;
    for (JsonObject each : cases("blocks.jsonl")) {
      assertThat(
              Blocklist.of(List.of(each.string("entry")), folding)
                  .blocks(folding.key(each.string("text"))))
          .as(each.string("text"))
          .isEqualTo(each.flag("blocked"));
    }
  }

  @Test
  void forgedAddressesPlantNothing() throws IOException {
    Site site = new Site(folder);
    site.compile(
        DEFAULTS,
        Files.writeString(folder.resolve("access.log"), resource("forged-forwarded.log"))
            .toString());
    assertThat(site.weights()).containsOnlyKeys("garden hose", "lawn mower", "rake");
  }

  @Test
  void rowsWithoutAUserAreOnePersonADayButKeepTheirWeight() {
    Site site = new Site(folder);
    CountPolicy plain = DEFAULTS.withDecay(Decay.NONE);
    List<String> rows = new ArrayList<>(Site.times(3, "tea,u#,2026-05-01"));
    rows.addAll(Site.times(40, "tea,,2026-05-01"));
    rows.addAll(Site.times(40, "planted,,2026-05-01"));
    rows.addAll(List.of("daily,,2026-05-01", "daily,,2026-05-02"));
    site.compile(plain, site.log("a.csv", "query,user,time", rows));
    assertThat(site.weights()).isEqualTo(Map.of("tea", 43.0));

    List<String> next = List.of("planted,,2026-05-01", "planted,,2026-05-03", "daily,,2026-05-03");
    site.compile(
        Site.options(plain, site.log("b.csv", "query,user,time", next)).withRun(true, false));
    assertThat(site.weights()).isEqualTo(Map.of("tea", 43.0, "daily", 3.0));
  }

  @Test
  void aColumnOfUsersThatIsAlwaysEmptyIsIgnored() {
    Site site = new Site(folder);
    site.compile(DEFAULTS, site.log("a.csv", "query,user,time", Site.times(3, "tea,,2026-05-01")));
    assertThat(site.weights()).containsOnlyKeys("tea");
  }

  @Test
  void aBurstFromOneNetworkIsNoTrend() {
    Site site = quietSite();
    List<String> rows = new ArrayList<>(Site.times(200, row("one block", "s#") + ",203.0.113.#"));
    rows.addAll(Site.times(200, row("one site", "") + ",2001:db8:1:#::1"));
    rows.addAll(Site.times(200, row("many networks", "") + ",2001:db8:#::1"));
    rows.addAll(Site.times(200, row("behind a balancer", "s#") + ",10.0.0.5"));
    rows.addAll(Site.times(200, row("nobody", "") + ","));
    trend(site, site.log("now.csv", "query,session,time,ip", rows));
    assertThat(site.weights(Layer.OVERLAY)).containsOnlyKeys("many networks", "behind a balancer");
  }

  @Test
  void aBlocklistDoesNotBringUpTheTwinsOfWhatItBlocks() {
    Site site = new Site(folder);
    String log =
        site.log(
            "a.csv",
            "query,count",
            List.of(
                "free iphone,900",
                "free iphnoe,20",
                "iphone free,30",
                "free phone,500",
                "bitches,900",
                "bitchas,9",
                "witches,9"));
    CountPolicy policy =
        DEFAULTS.withLists(new WordLists(List.of("free iphone"), List.of(), List.of(), true));
    assertThat(site.compile(policy, log).summary())
        .anyMatch(line -> line.contains("2 queries nearly the same"));
    assertThat(site.weights()).containsOnlyKeys("free phone", "witches");
  }

  @Test
  void theCountsAreOwnerOnlyAndTheirHashesNeedTheSecret() throws IOException {
    Site site = new Site(folder);
    String log = site.log("a.csv", "query,user", Site.times(3, "tea,u#"));
    site.compile(DEFAULTS, log);
    List<Long> first = people(site);
    try (Stream<Path> files = Files.walk(folder.resolve("store/counts"))) {
      for (Path file : files.toList()) {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
            .as("%s", file)
            .endsWith("------");
      }
    }
    site.compile(DEFAULTS, log);
    assertThat(people(site)).hasSize(3).doesNotContainAnyElementsOf(first);

    Files.delete(site.countsFile("_secret"));
    assertThatThrownBy(() -> site.compile(Site.options(DEFAULTS, log).withRun(true, false)))
        .hasMessageContainingAll("secret", "PREFIXMILL_SECRET");
  }

  private static List<Long> people(Site site) {
    Manifest base = site.store.manifest(Layer.BASE, site.store.current(Layer.BASE));
    return CountsDirectory.of(site.store, null, null, site.cluster().hadoop())
        .checkpointOf(base)
        .tables()
        .votes(site.cluster().session())
        .collectAsList()
        .stream()
        .map(vote -> vote.<Long>getAs("person"))
        .toList();
  }

  private Site quietSite() {
    Site site = new Site(folder.resolve("quiet"));
    new VersionBuilder().add("tea", 9000).publish(site.store, Layer.BASE);
    return site;
  }

  private static void trend(Site site, String log) {
    Duration minutes = Duration.ofMinutes(5);
    TrendJob.run(
        site.cluster(),
        site.store,
        new TrendOptions(List.of(log), ReadOptions.defaults(), minutes, NOON, minutes, false));
  }

  private static String row(String text, String user) {
    return '"' + text.replace("\"", "\"\"") + "\"," + user + "," + NOON.minusSeconds(9);
  }

  private static List<JsonObject> cases(String name) throws IOException {
    return resource(name).lines().map(line -> JsonObject.parse(line.getBytes(UTF_8))).toList();
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = SafetyIT.class.getResourceAsStream("cases/" + name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
