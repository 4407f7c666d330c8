package dev.prefixmill.job.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.Site;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.text.MatchKind;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateJobTest {
  @Test
  void figuresMatchAWorkedExample(@TempDir Path folder) {
    Site site = new Site(folder);
    new VersionBuilder().add("tea", 9).add("tennis", 5).publish(site.store, Layer.BASE);
    String log =
        site.log(
            "a.csv",
            "query,count,time",
            List.of(
                "tea,100,2026-02-28T23:59:59Z",
                "TEA,1,2026-03-01T00:00:00Z",
                "tennis,2,2026-03-01T10:00:00Z",
                "ox,1,2026-03-01T10:00:00Z"));

    JsonObject scores = JsonObject.parse(Json.write(evaluate(site, log, "2026-03-01").toJson()));

    // tea is first for its 3 prefixes; tennis is second for 2 and first for 3; ox misses twice.
    assertThat(scores.integer("searches")).isEqualTo(4);
    assertThat(scores.number("mrr")).isCloseTo((3 + 2 * 4) / 15.0, within(1e-6));
    assertThat(scores.number("keystrokesSaved")).isCloseTo((2 + 2 * 5) / 17.0, within(1e-6));
    JsonObject oneLetter = scores.objects("byPrefixLength").get(0);
    assertThat(oneLetter.number("successAt1")).isEqualTo(0.25);
    assertThat(oneLetter.number("successAt5")).isEqualTo(0.75);
    assertThatThrownBy(() -> evaluate(site, log, "2027-01-01")).hasMessageContaining("--from");
  }

  @Test
  void replayingTheLastDayThatTheBaseCountedIsWarnedOf(@TempDir Path folder) {
    Site site = new Site(folder);
    String log =
        site.log("a.csv", "query,count,date", List.of("tea,9,2026-02-28", "tea,9,2026-03-01"));
    Instant march = Instant.parse("2026-03-01T00:00:00Z");
    site.compile(
        CompileOptions.of(List.of(log), ReadOptions.defaults(), CountPolicy.defaults(), march));
    evaluate(site, log, "2026-03-01");
    assertThat(site.said).noneMatch(line -> line.startsWith("Warning"));

    site.compile(CountPolicy.defaults(), log);
    evaluate(site, log, "2026-03-01");
    assertThat(site.said)
        .anyMatch(line -> line.contains("flatters it; --from 2026-03-01T00:00:00.001Z"));
  }

  private static Scorecard evaluate(Site site, String log, String day) {
    Instant from = Instant.parse(day + "T00:00:00Z");
    return new EvaluateJob(List.of(log), ReadOptions.defaults(), from, Set.of(MatchKind.PREFIX))
        .run(site.cluster(), site.store);
  }
}
