package dev.prefixmill.job.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.ingest.row.Skip;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DatesTest {
  private static final String UNSURE = "date,query\n01/05/2026,sofa\n";

  @Test
  void anOrderThatNothingSettlesStops() {
    assertThatThrownBy(() -> Read.of(UNSURE))
        .hasMessageContaining("'01/05/2026'")
        .hasMessageContaining("--time-format day-first or --time-format month-first");
    assertThat(Read.of(UNSURE, Read.timeFormat("month-first")).times())
        .containsExactly("2026-01-05T00:00:00Z");
    assertThat(Read.of(UNSURE, Read.timeFormat("dd/MM/yyyy")).times())
        .containsExactly("2026-05-01T00:00:00Z");
  }

  @Test
  void oneDateFarDownSettlesTheOrder() {
    Read read = Read.of(UNSURE + "02/05/2026,lamp\n".repeat(30_000) + "13/05/2026,rug\n");
    assertThat(read.times().get(0)).isEqualTo("2026-05-01T00:00:00Z");
    assertThat(read.summary()).contains("day first");
  }

  @Test
  void anotherFileSettlesTheOrder() {
    Map<String, byte[]> files =
        Map.of("a", UNSURE.getBytes(UTF_8), "b", "date,query\n01/13/2026,rug\n".getBytes(UTF_8));
    assertThat(Read.of(files, Read.DEFAULTS, Read.UNSPLIT).times())
        .containsExactly("2026-01-05T00:00:00Z", "2026-01-13T00:00:00Z");
  }

  @Test
  void bothOrdersInOneFileStop() {
    assertThatThrownBy(() -> Read.of("date,query\n13/05/2026,a\n05/14/2026,b\n"))
        .hasMessageContaining("day first ('13/05/2026') and with the month first ('05/14/2026')");
  }

  @Test
  void aPatternLeavesLogsInAUsualSpellingAlone() {
    Read read = Read.of("time,query\n2026-05-01T10:00:00Z,a\n", Read.timeFormat("dd/MM/yyyy"));
    assertThat(read.times()).containsExactly("2026-05-01T10:00:00Z");
  }

  @Test
  void aDayAndATimeOfDayAreJoined() {
    assertThat(Read.of("Date,Time,Query\n2026-05-01,10:30 PM,sofa\n").times())
        .containsExactly("2026-05-01T22:30:00Z");
  }

  @Test
  void aDurationCalledTimeGivesWayToTheTimestamp() {
    assertThat(Read.of("time,timestamp,query\n0.03,1777629600,sofa\n").times())
        .containsExactly("2026-05-01T10:00:00Z");
  }

  @Test
  void farFutureRowsAreSkipped() {
    Read read = Read.of("time,query\n2026-12-01 23:00,a\n2099-01-01,b\n99999999999,c\n");
    assertThat(read.texts()).containsExactly("a");
    assertThat(read.skipped()).isEqualTo(Map.of(Skip.FUTURE, 2L));
    read.report().check();
  }
}
