package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.store.Layer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The choice of a half-life, on generated logs whose best one is known. */
class AutoHalfLifeIT {
  private static final CountPolicy AUTO = CountPolicy.defaults();
  private static final int QUERIES = 300;

  @TempDir Path folder;

  @Test
  void aSteadyLogAgesSlowlyAndKeepsItsChoice() {
    Site site = new Site(folder);

    site.compile(AUTO, site.log("a.csv", "query,date", days(0, 40, false)));
    String chosen = halfLife(site);
    assertThat(chosen).isIn("30d", "none");

    for (int day = 40; day < 43; day++) {
      site.compile(
          Site.options(AUTO, site.log(day + ".csv", "query,date", days(day, day + 1, false)))
              .withRun(true, false));
      assertThat(halfLife(site)).isEqualTo(chosen);
    }
  }

  @Test
  void anIncrementalNightThatChangesTheChoiceGivesTheWeightsOfAFullCompile() {
    Site site = new Site(folder.resolve("nightly"));
    String steady = site.log("a.csv", "query,date", days(0, 40, false));
    String moving = site.log("b.csv", "query,date", days(40, 52, true));
    site.compile(AUTO, steady);

    site.compile(Site.options(AUTO, moving).withRun(true, true));
    Site full = new Site(folder.resolve("full"));
    full.compile(AUTO.withDecay(Decay.halfLife(Duration.ofDays(1))), steady, moving);

    assertThat(halfLife(site)).isEqualTo("1d");
    assertThat(site.weights()).isEqualTo(full.weights());
  }

  @Test
  void aShortLogKeepsTheBlend() {
    Site site = new Site(folder);

    site.compile(AUTO, site.log("a.csv", "query,date", days(0, 6, false)));

    assertThat(halfLife(site)).isEqualTo("1d and 7d");
  }

  /** Searches by Zipf's law. In a moving log, each query climbs twenty places a day. */
  private static List<String> days(int from, int until, boolean moving) {
    List<String> rows = new ArrayList<>();
    for (int day = from; day < until; day++) {
      Random random = new Random(day * 7919L);
      for (int row = 0; row < (moving ? 1500 : 200); row++) {
        int rank = (int) Math.pow(QUERIES, Math.sqrt(random.nextDouble()));
        int query = ((moving ? rank + 20 * day : rank) * 37) % QUERIES;
        rows.add("item" + (1000 + query) + "," + LocalDate.parse("2026-01-01").plusDays(day));
      }
    }
    return rows;
  }

  private static String halfLife(Site site) {
    return BuildInfo.of(site.store.manifest(Layer.BASE, site.store.current(Layer.BASE))).halfLife();
  }
}
