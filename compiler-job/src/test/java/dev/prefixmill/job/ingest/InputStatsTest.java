package dev.prefixmill.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputStatsTest {
  private static final long DAY = 86_400_000;
  private static final long TODAY = 20_000;

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "one row years late but in the past,  10000, 15000,  1,  1, true",
    "one row three days late in a big log, 10000, 10003,  1,  1, true",
    "one row a fortnight late,               100, 10014,  1, 40, true",
    "one search in the far future,             6, 47000,  1,  1, true",
    "a server whose clock is in the future,  100, 47000, 30, 30, true",
    "the first row of a new day,           10000, 10001,  1,  1, false",
    "a quiet site's next search,               8, 10007,  1,  1, false",
    "a later period's total,                   2, 10090,  1, 10, false",
    "a site that opened again,              1000, 10400, 30, 30, false"
  })
  void onlyStraysAreNotTheNewestRow(
      String what, long rows, long lateDay, long lateRows, long lateSearches, boolean stray) {
    InputStats stats = new InputStats();
    stats.add(new InputStats.Day(rows, rows, 10_000 * DAY + 5, true));
    stats.add(new InputStats.Day(lateRows, lateSearches, lateDay * DAY + 7, true));
    assertThat(stats.newest(TODAY * DAY)).hasValue(stray ? 10_000 * DAY + 5 : lateDay * DAY + 7);
  }
}
