package dev.prefixmill.sample;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SampleLogTest {
  private static final int SPIKE_START = ShopSimulation.SECONDS - ShopSimulation.SPIKE_SECONDS;
  private static final List<SampleRow> SEARCHES = ShopSimulation.searches();

  @TempDir Path folder;

  @Test
  void theCommittedFileIsWhatTheGeneratorWrites() throws IOException {
    Path committed = Path.of(System.getProperty("project.root"), "sample-data", "searches.csv");
    Path generated = folder.resolve("searches.csv");
    SampleLog.COMMITTED.write(generated);

    assertThat(Files.mismatch(committed, generated))
        .as("first differing byte; sample-data/README.md tells how to regenerate the file")
        .isEqualTo(-1);
    SampleCatalog.write(generated);
    assertThat(generated).hasSameBinaryContentAs(committed.resolveSibling("catalog.csv"));
    assertThat(Files.size(committed)).isLessThanOrEqualTo(2_000_000);
  }

  @Test
  void aShiftedLogEndsWithItsSpikeJustBeforeTheGivenInstant() throws IOException {
    var log = new SampleLog(Instant.parse("2030-01-01T12:00:00.750Z"));
    Path file = folder.resolve("shifted.csv");
    log.write(file);

    List<String> rows = Files.readAllLines(file).stream().skip(1).toList();
    assertThat(log.spikeStart()).isEqualTo("2030-01-01T11:55:00Z");
    assertThat(rows.stream().map(SampleLogTest::time).toList()).isSorted();
    assertThat(time(rows.get(rows.size() - 1))).isBefore(log.end());
    assertThat(rows.stream().filter(row -> row.contains("misting fan")).map(SampleLogTest::time))
        .isNotEmpty()
        .allMatch(time -> !time.isBefore(log.spikeStart()));
  }

  @Test
  void threeQueriesSpikeOverOrdinaryTraffic() {
    Map<String, Set<Integer>> recent = usersByQuery(search -> search.second() >= SPIKE_START);

    assertThat(recent.keySet().stream().filter(query -> recent.get(query).size() >= 5))
        .containsExactlyInAnyOrder("paddling pool", "tower fan", "misting fan");
    assertThat(recent).hasSizeGreaterThan(30);
  }

  @Test
  void overAThousandQueriesPassTheUserFloor() {
    Map<String, Set<Integer>> users = usersByQuery(search -> search.results() > 0);

    assertThat(users).hasSizeGreaterThan(1_800);
    assertThat(users.values().stream().filter(people -> people.size() >= 3).count())
        .isGreaterThan(1_200);
    assertThat(users.values()).allMatch(people -> people.size() <= users.get("garden hose").size());
  }

  private static Map<String, Set<Integer>> usersByQuery(Predicate<SampleRow> wanted) {
    return SEARCHES.stream()
        .filter(wanted)
        .collect(
            groupingBy(
                search -> search.query().toLowerCase(Locale.ROOT),
                mapping(SampleRow::user, toSet())));
  }

  private static Instant time(String row) {
    return Instant.parse(row.substring(0, row.indexOf(',')));
  }
}
