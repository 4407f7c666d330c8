package dev.prefixmill.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.TypeConversionException;

class TimeConvertersTest {
  @ParameterizedTest
  @CsvSource({"30s,PT30S", "5m,PT5M", "1.5h,PT1H30M", "7d,P7D", "1h30m,PT1H30M", "250ms,PT0.25S"})
  void readsDurations(String text, Duration expected) {
    assertThat(TimeConverters.duration(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "2012-02-29,2012-02-29T00:00:00Z",
    "2012-02-29T20:00,2012-02-29T20:00:00Z",
    "2012-02-29 20:00:01.5,2012-02-29T20:00:01.5Z",
    "2012-02-29T20:00:00+01:00,2012-02-29T19:00:00Z",
    "2012-02-29T20:00:00-0530,2012-03-01T01:30:00Z"
  })
  void readsTimes(String text, Instant expected) {
    assertThat(TimeConverters.instant(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "5", "-5m", "1M", "5 minutes", "999999999d", "2011-02-29", "1/2/2012"})
  void refusesWhatIsNeitherADurationNorATime(String text) {
    assertThatThrownBy(() -> TimeConverters.duration(text))
        .isInstanceOf(TypeConversionException.class);
    assertThatThrownBy(() -> TimeConverters.instant(text))
        .isInstanceOf(TypeConversionException.class);
  }
}
