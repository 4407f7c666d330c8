package dev.prefixmill.job;

import static dev.prefixmill.job.Site.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PicksIT {
  private static final CountPolicy PLAIN = CountPolicy.defaults().withDecay(Decay.NONE);

  private static List<String> picks(int people, String text, int position) {
    return times(
        people, request("192.0.2.#", "/v1/picked?q=t&text=" + text + "&position=" + position, 204));
  }

  private static String request(String address, String target, int status) {
    return address
        + " - - [01/May/2026:10:00:00 +0000] \"GET "
        + target
        + " HTTP/1.1\" "
        + status
        + " 0 \"-\" \"Firefox\"";
  }

  @Test
  void picksLiftWithinBoundsByPositionAndPublishNothing(@TempDir Path folder) {
    Site site = new Site(folder);
    List<String> searches = new ArrayList<>();
    for (String query : List.of("tent", "toast", "tulip", "trowel", "tarp")) {
      searches.addAll(times(20, request("192.0.2.#", "/search?q=" + query, 200)));
    }
    searches.add(request("192.0.2.1", "/search?q=rare", 200));
    List<String> picks =
        Stream.of(
                picks(10, "toast", 1),
                picks(10, "tulip", 6),
                picks(250, "tarp", 9),
                picks(50, "rare", 1),
                picks(50, "unsearched", 1),
                picks(9, "tent", 99),
                times(300, request("192.0.2.1", "/v1/picked?q=t&text=trowel&position=5", 204)),
                times(9, request("192.0.2.#", "/v1/picked?q=t&text=trowel&position=5", 429)))
            .flatMap(List::stream)
            .toList();

    List<String> summary =
        site.compile(
                PLAIN,
                site.log("both.log", "", Stream.concat(picks.stream(), searches.stream()).toList()))
            .summary();
    assertThat(summary).contains("  Took 670 rows as picks or clicks, which are not searches.");
    Map<String, Double> weights = site.weights();
    assertThat(weights)
        .containsOnlyKeys("tent", "toast", "tulip", "trowel", "tarp")
        .containsEntry("tent", 20.0)
        .containsEntry("trowel", 20.0);
    assertThat(
            List.of(
                20.5, weights.get("toast"), 23.0, weights.get("tulip"), weights.get("tarp"), 40.0))
        .isSorted();

    Site nightly = new Site(folder.resolve("nightly"));
    for (List<String> night :
        List.of(searches, picks.subList(0, 15), picks.subList(5, picks.size()))) {
      nightly.compile(
          Site.options(PLAIN, nightly.log(night.size() + ".log", "", night)).withRun(true, false));
    }
    assertThat(nightly.weights()).isEqualTo(weights);
  }

  @Test
  void onePersonCountsOnceThoughTheSearchesNameNoUsers(@TempDir Path folder) {
    Site site = new Site(folder);
    site.compile(
        PLAIN,
        site.log("searches.csv", "query,count", List.of("tent,20")),
        site.log(
            "picks.log",
            "",
            times(50, request("192.0.2.1", "/v1/picked?text=tent&position=5", 204))));
    assertThat(site.weights()).containsOnly(entry("tent", 20.0));
  }
}
