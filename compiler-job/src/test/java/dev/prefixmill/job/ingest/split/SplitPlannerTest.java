package dev.prefixmill.job.ingest.split;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.ingest.ReadResult;
import dev.prefixmill.job.ingest.detect.ExampleLogsTest;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.access.AccessLogTest;
import dev.prefixmill.text.SurfaceForm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SplitPlannerTest {
  private static final List<String> LINE_ENDS = List.of("\n", "\r\n", "\r");

  /** Each "|" stands for the delimiter. */
  private static final List<String> AWKWARD =
      List.of(
          "sofa|5",
          "café|7",
          "\"a\nb|9\nc\"|3",
          "\"open|2",
          "tv 24\"|4",
          "",
          "|",
          "# note",
          "|99",
          "Day|Visits",
          "5/1/26|6",
          "query|count",
          "\"\n\nDay|Visits\n\"|1",
          "lamp|x",
          "Title",
          "\"\"\"\"|1",
          "\"");

  private static <T> T any(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  @Test
  void tinySplitsOfAwkwardTablesGiveTheRowsOfAnUnsplitRead() {
    Random random = new Random(7);
    long outside = 0;
    for (int round = 0; round < 300; round++) {
      StringBuilder text = new StringBuilder("# title\n\nquery|count\nfirst|1\n");
      for (int i = random.nextInt(60); i >= 0; i--) {
        text.append(any(AWKWARD, random)).append(any(LINE_ENDS, random));
      }
      text.setLength(text.length() - random.nextInt(2));
      String table = text.toString().replace("|", any(List.of(",", ";", "\t"), random));
      outside +=
          sameWhenSplit(table.getBytes(UTF_8), random)
              .rowCounts()
              .skipped(SkipReason.OUTSIDE_TABLE);
    }
    assertThat(outside).isGreaterThan(100);
  }

  @Test
  void quotedTextComesBackWholeAtAnySplitSize() {
    Random random = new Random(8);
    List<String> pieces = List.of("a", "é", "沙", ", ", "\"", "\n", "\r\n", " ", "#", "\n\n");
    for (int round = 0; round < 200; round++) {
      StringBuilder table = new StringBuilder("count,query\n");
      List<String> expected = new ArrayList<>();
      for (int row = 1; row <= 20; row++) {
        StringBuilder query = new StringBuilder("q");
        random.ints(random.nextInt(8), 0, pieces.size()).forEach(i -> query.append(pieces.get(i)));
        table.append(row).append(",\"").append(query.toString().replace("\"", "\"\""));
        table.append('"').append(any(LINE_ENDS, random));
        expected.add(SurfaceForm.clean(query.toString()) + "=" + row);
      }
      assertThat(sameWhenSplit(table.toString().getBytes(UTF_8), random).counts())
          .as(table.toString())
          .isEqualTo(expected);
    }
  }

  @Test
  void formatsOfOneRowALineSplitToo() throws IOException {
    Random random = new Random(9);
    for (int round = 0; round < 10; round++) {
      for (String name : List.of("access.log", "events.jsonl", "one-per-line.txt", "uniq-c.txt")) {
        sameWhenSplit(ExampleLogsTest.bytes(name), random);
      }
      sameWhenSplit(AccessLogTest.CLOUDFRONT.getBytes(UTF_8), random);
    }
  }

  @Test
  void rowsLongerThanTheBufferOrTheLimitSplitToo() {
    String table =
        "query,count,note\n"
            + ("sofa,1,\"" + "word\r\n".repeat(40_000) + "\"\r\n").repeat(3)
            + ("lamp,2," + "x".repeat(2 << 20) + "\r\n")
            + "rug,3,\r\n".repeat(50_000);
    ReadResult split =
        ReadResult.of(Map.of("log", table.getBytes(UTF_8)), ReadResult.DEFAULTS, 100_000);
    assertThat(split.searches()).hasSize(50_003).isEqualTo(ReadResult.of(table).searches());
    assertThat(split.skipped()).isEqualTo(Map.of(SkipReason.LONG_LINE, 1L));
  }

  private static ReadResult sameWhenSplit(byte[] log, Random random) {
    ReadResult whole = ReadResult.of(log, ReadResult.DEFAULTS);
    int splitBytes = 1 + random.nextInt(Math.min(40, log.length / 8));
    ReadResult split = ReadResult.of(Map.of("log", log), ReadResult.DEFAULTS, splitBytes);
    String context = splitBytes + " bytes a split of " + new String(log, UTF_8);
    assertThat(split.splits()).as(context).isGreaterThan(1);
    assertThat(split.searches()).as(context).isEqualTo(whole.searches());
    assertThat(split.skipped()).as(context).isEqualTo(whole.skipped());
    return whole;
  }
}
