package dev.prefixmill.job.ingest.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeParserTest {
  private final TimeParser times = TimeParser.create(null, DateOrder.UNKNOWN, ZoneOffset.UTC);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-05-13T14:30:00Z",
        "2026-05-13 14:30:00.000",
        "2026-05-13 14:30:00,000",
        "2026-05-13T14:30",
        "2026-05-13T20:00:00+05:30",
        "2026-05-13 10:30:00-04",
        "2026-05-13T15:30:00.000000+0100",
        "2026-05-13T16:30:00+02:00[Europe/Berlin]",
        "2026-05-13 14:30:00 UTC",
        "2026/05/13 14:30",
        "2026年5月13日 14:30",
        "20260513T143000Z",
        "20260513143000",
        "202605131430",
        "13/05/2026 14:30",
        "5/13/26 2:30 PM",
        "13.05.2026, 14:30",
        "13-May-26 14:30",
        "13. Mai 2026 14:30 Uhr",
        "13/May/2026:16:30:00 +0200",
        "May 13th, 2026 @ 14:30:00.000",
        "Wed, 13 May 2026 14:30:00 GMT",
        "Wed May 13 07:30:00 PDT 2026",
        "Wed May 13 2026 16:30:00 GMT+0200 (Central European Summer Time)",
        "1778682600",
        "1778682600.000",
        "1.7786826E9",
        "1778682600000",
        "1778682600000000",
        "1778682600000000000",
        "46155.604166667",
      })
  void usualSpellingsGiveTheSameInstant(String text) {
    assertThat(Instant.ofEpochMilli(times.parse(text))).isEqualTo("2026-05-13T14:30:00Z");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "0",
        "0.25",
        "1500",
        "2026",
        "10:30",
        "May 13",
        "2026-02-30",
        "2026-05-13 25:00",
        "2026-05-13 14",
        "0001-01-01",
        "13/13/2026",
        "2026-05-13 14:30 CST",
        "yesterday",
        "-5"
      })
  void whatIsNoTimeIsUnreadable(String text) {
    assertThat(times.parse(text)).isEqualTo(TimeParser.UNREADABLE);
  }

  @Test
  void onlyDottedDatesAreTakenDayFirstUnasked() {
    assertThat(times.parse("01/05/2026")).isEqualTo(TimeParser.AMBIGUOUS);
    assertThat(times.parse("01.05.2026")).isEqualTo(times.parse("20260501"));
  }

  @Test
  void localTimesAgreeWithTheJdkAcrossClockChanges() {
    Random random = new Random(3);
    for (String name : new String[] {"Europe/Berlin", "Australia/Lord_Howe", "+05:45"}) {
      ZoneId zone = ZoneId.of(name);
      TimeParser local = TimeParser.create(null, DateOrder.UNKNOWN, zone);
      LocalDateTime time = LocalDateTime.of(2026, 1, 1, 0, 0);
      while (time.getYear() == 2026) {
        time = time.plusNanos(random.nextInt(3_000_000) * 1_000_000L);
        assertThat(local.parse(time.toString()))
            .isEqualTo(time.atZone(zone).toInstant().toEpochMilli());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"%Y-%m-%d", "yyyy-mm-dd", "HH:mm", "dd/MM/yyyy hh:mm", "nonsense{"})
  void aPatternThatWouldMisreadIsRefused(String pattern) {
    assertThatThrownBy(() -> TimeParser.checkFormat(pattern)).hasMessageContaining("--time-format");
  }
}
