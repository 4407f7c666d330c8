package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.phrase.Phrase;
import dev.prefixmill.job.phrase.PhraseCounter;
import dev.prefixmill.job.state.CountsDirectory;
import dev.prefixmill.job.state.IngestCheckpoint;
import dev.prefixmill.job.state.UserSecret;
import dev.prefixmill.store.Manifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The steps that only a large log takes must give what a small log's would. */
class LargeLogsIT {
  @TempDir Path folder;

  @Test
  void queriesBeyondTheSampleAreCleanedLikeThoseInIt() {
    List<String> rows = new ArrayList<>(Site.times(6, "Filler number #,9000"));
    rows.addAll(
        List.of(
            "garden hose reel,500",
            "garden hose reels,20",
            "gears of war,900",
            "gears of,9",
            "gears if war,5",
            "usps tracking,400",
            "usps rates,300",
            "us ps tracking,6",
            "polycystic syndrome,600",
            "polycystic syndro,5",
            "iPad case,50",
            "iPad stand,40",
            "ipad cover,4"));
    Site site = new Site(folder);
    CompileOptions options =
        Site.options(CountPolicy.defaults(), site.log("a.csv", "query,count", rows));

    site.compile(options);
    Map<String, Double> fromTheSample = site.weights();
    site.compile(options.withSample(3));

    assertThat(site.weights())
        .isEqualTo(fromTheSample)
        .containsEntry("garden hose reel", 520.0)
        .containsEntry("gears of war", 905.0)
        .containsEntry("usps tracking", 406.0)
        .containsKey("iPad cover")
        .doesNotContainKeys("gears of", "polycystic syndro");
  }

  @Test
  void siftingThePhrasesChangesNone() {
    Random random = new Random(8);
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < 4000; i++) {
      String words =
          random
              .ints(1 + random.nextInt(4), 0, 60)
              .mapToObj(n -> n == 0 ? "of" : n == 1 ? "花园" : "w" + n)
              .collect(Collectors.joining(" "));
      rows.add(words + ",u" + random.nextInt(9) + ",c" + random.nextInt(2));
    }
    Site site = new Site(folder);
    Manifest base =
        site.compile(CountPolicy.defaults(), site.log("a.csv", "query,user,context", rows)).base();
    IngestCheckpoint counts =
        CountsDirectory.of(site.store, null, null, site.cluster().hadoop()).checkpointOf(base);
    Dataset<Row> queries =
        PhraseCounter.vouching(
            counts.tables().table(site.cluster().session(), EventKind.SEARCH), Long.MAX_VALUE, 20);
    PhraseCounter counter =
        new PhraseCounter(CountPolicy.defaults(), UserSecret.of(counts).hasher(), false);

    List<String> plain = counter.count(queries, 1, null, null).map(Phrase::toString).collect();
    List<String> sifted =
        counter.count(queries, 3_000_000, null, null).map(Phrase::toString).collect();

    assertThat(new TreeSet<>(sifted)).hasSizeGreaterThan(1000).isEqualTo(new TreeSet<>(plain));
  }

  @Test
  void onlyTheHeaviestQueriesMakeAPhraseAlone() {
    Site site = new Site(folder);
    List<String> rows =
        List.of("red hose reel,900", "blue lawn feed,20", "tall bird table,10", "oak bird table,5");
    Manifest base =
        site.compile(CountPolicy.defaults(), site.log("a.csv", "query,count", rows)).base();
    IngestCheckpoint counts =
        CountsDirectory.of(site.store, null, null, site.cluster().hadoop()).checkpointOf(base);
    Dataset<Row> queries = counts.tables().table(site.cluster().session(), EventKind.SEARCH);

    List<String> phrases =
        new PhraseCounter(CountPolicy.defaults(), UserSecret.of(counts).hasher(), true)
            .count(PhraseCounter.vouching(queries, 4, 1), 4, null, null)
            .map(Phrase::key)
            .collect();

    assertThat(phrases).contains("hose reel", "bird table", "feed").doesNotContain("lawn feed");
  }

  @Test
  void theSummaryAndTheMetricsTimeEachStep() throws IOException {
    Site site = new Site(folder);

    List<String> summary =
        site.compile(CountPolicy.defaults(), site.log("a.csv", "query,count", List.of("tea,5")))
            .summary();

    String took =
        summary.stream().filter(line -> line.startsWith("Took ")).findFirst().orElseThrow();
    String metrics = Files.readString(folder.resolve("store/metrics/compile.prom"));
    for (String step : List.of("read", "count", "learn", "clean", "shards", "phrases", "check")) {
      assertThat(took).containsPattern(" " + step + " \\d+\\.\\d");
      assertThat(metrics)
          .containsPattern(
              "(?m)^prefixmill_job_step_duration_seconds\\{command=\"compile\",step=\""
                  + step
                  + "\"} \\d");
    }
  }
}
