package dev.prefixmill.job.ingest.detect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.ingest.ReadResult;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.privacy.PrivateText;
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The same five queries, saved in eleven ways. */
public class ExampleLogsTest {
  public static final List<String> FILES =
      List.of(
          "access.log",
          "access.log.2.gz",
          "analytics-report.csv",
          "clean.csv",
          "events.jsonl",
          "one-busy-user.csv",
          "one-per-line.txt",
          "spreadsheet-semicolons.csv",
          "spreadsheet-unicode.txt",
          "ubi-bulk.ndjson",
          "uniq-c.txt");
  private static final List<String> ANSWER =
      List.of("café table", "cable, 2 m", "canvas 24\"", "007", "null");

  public static byte[] bytes(String name) throws IOException {
    try (InputStream in =
        ExampleLogsTest.class.getResourceAsStream("/dev/prefixmill/job/ingest/examples/" + name)) {
      return in.readAllBytes();
    }
  }

  @ParameterizedTest
  @FieldSource("FILES")
  void eachIsReadWithNoOptions(String name) throws IOException {
    ReadResult read =
        ReadResult.of(Map.of(name, bytes(name)), ReadResult.DEFAULTS, ReadResult.UNSPLIT);
    read.report().check();
    assertThat(ranked(read)).isEqualTo(ANSWER);
    assertThat(read.summary()).doesNotContain("192.0.2", "example.com", "555");
  }

  @Test
  void allAreReadInOneRun() throws IOException {
    Map<String, byte[]> files = new HashMap<>();
    for (String name : FILES) {
      files.put(name, bytes(name));
    }
    assertThat(ranked(ReadResult.of(files, ReadResult.DEFAULTS, 100))).isEqualTo(ANSWER);
  }

  @Test
  void theSummaryNamesFormatColumnsAndSkippedRows() throws IOException {
    ReadResult read = ReadResult.of(bytes("analytics-report.csv"), ReadResult.DEFAULTS);
    assertThat(read.report().lines())
        .containsExactly(
            "Read 11 rows, of which 5 usable.",
            "  /log: CSV; query = 'Search Term', count = 'Total Unique Searches'; not used: '%"
                + " Search Exits'",
            "  Skipped 3 rows: placeholder or total ('(other)' in /log, line 8)",
            "  Skipped 3 rows: note or second table (/log, line 17)");
    assertThat(read.report().warnings()).isEmpty();
  }

  /** By people, of whom there must be three. */
  private static List<String> ranked(ReadResult read) {
    Map<String, Long> people = new HashMap<>();
    Set<String> voted = new HashSet<>();
    for (QueryEvent search : read.searches()) {
      if (search.user() == null || voted.add(search.user() + "\t" + search.text())) {
        people.merge(search.text(), search.count(), Long::sum);
      }
    }
    return people.keySet().stream()
        .filter(text -> people.get(text) >= 3 && PrivateText.in(text) == null)
        .sorted(Comparator.comparing(text -> -people.get(text)))
        .toList();
  }
}
