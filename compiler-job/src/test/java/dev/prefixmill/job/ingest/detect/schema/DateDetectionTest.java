package dev.prefixmill.job.ingest.detect.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.ingest.ReadResult;
import dev.prefixmill.job.ingest.format.SkipReason;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DateDetectionTest {
  private static final String UNSURE = "date,query\n01/05/2026,sofa\n";

  @Test
  void anOrderThatNothingSettlesStops() {
    assertThatThrownBy(() -> ReadResult.of(UNSURE))
        .hasMessageContaining("'01/05/2026'")
        .hasMessageContaining("--time-format day-first or --time-format month-first");
    assertThat(ReadResult.of(UNSURE, ReadResult.timeFormat("month-first")).times())
        .containsExactly("2026-01-05T00:00:00Z");
    assertThat(ReadResult.of(UNSURE, ReadResult.timeFormat("dd/MM/yyyy")).times())
        .containsExactly("2026-05-01T00:00:00Z");
  }

  @Test
  void oneDateFarDownSettlesTheOrder() {
    ReadResult read =
        ReadResult.of(UNSURE + "02/05/2026,lamp\n".repeat(30_000) + "13/05/2026,rug\n");
    assertThat(read.times().get(0)).isEqualTo("2026-05-01T00:00:00Z");
    assertThat(read.summary()).contains("day first");
  }

  @Test
  void anotherFileSettlesTheOrder() {
    Map<String, byte[]> files =
        Map.of("a", UNSURE.getBytes(UTF_8), "b", "date,query\n01/13/2026,rug\n".getBytes(UTF_8));
    assertThat(ReadResult.of(files, ReadResult.DEFAULTS, ReadResult.UNSPLIT).times())
        .containsExactly("2026-01-05T00:00:00Z", "2026-01-13T00:00:00Z");
  }

  @Test
  void bothOrdersInOneFileStop() {
    assertThatThrownBy(() -> ReadResult.of("date,query\n13/05/2026,a\n05/14/2026,b\n"))
        .hasMessageContaining("day first ('13/05/2026') and with the month first ('05/14/2026')");
  }

  @Test
  void aPatternLeavesLogsInAUsualSpellingAlone() {
    ReadResult read =
        ReadResult.of("time,query\n2026-05-01T10:00:00Z,a\n", ReadResult.timeFormat("dd/MM/yyyy"));
    assertThat(read.times()).containsExactly("2026-05-01T10:00:00Z");
  }

  @Test
  void aDayAndATimeOfDayAreJoined() {
    assertThat(ReadResult.of("Date,Time,Query\n2026-05-01,10:30 PM,sofa\n").times())
        .containsExactly("2026-05-01T22:30:00Z");
  }

  @Test
  void aDurationCalledTimeGivesWayToTheTimestamp() {
    assertThat(ReadResult.of("time,timestamp,query\n0.03,1777629600,sofa\n").times())
        .containsExactly("2026-05-01T10:00:00Z");
  }

  @Test
  void farFutureRowsAreSkipped() {
    ReadResult read =
        ReadResult.of("time,query\n2026-12-01 23:00,a\n2099-01-01,b\n99999999999,c\n");
    assertThat(read.texts()).containsExactly("a");
    assertThat(read.skipped()).isEqualTo(Map.of(SkipReason.FUTURE, 2L));
    read.report().check();
  }
}
