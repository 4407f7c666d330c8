package dev.prefixmill.server.http;

import static java.time.Duration.ZERO;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CachePolicyTest {
  @Test
  void agesStayWithinATenthOfTheDefaultsAndSpreadOverIt() {
    assertThat(agesOf("😀😀")).startsWith(54).endsWith(66).hasSize(13);
    assertThat(agesOf("gar")).startsWith(162).endsWith(198).hasSize(21);
  }

  @Test
  void everyLifetimeCanBeSet() {
    assertThat(CachePolicy.DEFAULT.header("", Long.MAX_VALUE))
        .isEqualTo("public, max-age=60, stale-while-revalidate=30, stale-if-error=86400");
    CachePolicy policy = CachePolicy.of(ZERO, ofSeconds(9), ofSeconds(2), ofSeconds(3));
    assertThat(policy.header("gar", Long.MAX_VALUE))
        .isEqualTo("public, max-age=0, stale-while-revalidate=2, stale-if-error=3");
    assertThat(policy.header("gard", Long.MAX_VALUE)).contains("max-age=9,");
    assertThatThrownBy(() -> CachePolicy.of(ofDays(366), ZERO, ZERO, ZERO))
        .hasMessageContaining("365d");
  }

  private static List<Integer> agesOf(String start) {
    return IntStream.rangeClosed('a', 'z')
        .mapToObj(last -> CachePolicy.DEFAULT.header(start + (char) last, Long.MAX_VALUE))
        .map(header -> Integer.valueOf(header.replaceAll(".*max-age=(\\d+).*", "$1")))
        .distinct()
        .sorted()
        .toList();
  }
}
