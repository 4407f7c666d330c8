package dev.prefixmill.job.trend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.score.ScoredQuery;
import dev.prefixmill.store.Context;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrendRuleTest {
  private static final Context BASE = new Context("", "", 100_000);

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a new query,                     0,    20,   1000, true",
    "a share that tripled,         5000,   150,   1000, true",
    "a popular query,             20000,   230,   1000, false",
    "the same share at the peak,  20000, 20000, 100000, false",
    "a sure rise of only a half,  20000, 30000, 100000, false",
    "a doubling that may be chance, 300,     7,   1000, false"
  })
  void aTrendIsAShareThatDoubledBeyondChance(
      String what, double baseWeight, long count, double window, boolean trends) {
    Trend trend = new TrendRule(BASE, window, 50).judge(votes(count), baseWeight);
    assertThat(trend != null).isEqualTo(trends);
  }

  @Test
  void aTrendWeighsAsIfItsShareHeldInTheBase() {
    assertThat(new TrendRule(BASE, 1000, 50).judge(votes(150), 5000))
        .isEqualTo(new Trend(BASE, "tea", 150, 50, 15_000));
  }

  @Test
  void ordinaryTrafficAlmostNeverTrends() {
    Random random = new Random(6);
    int falseTrends = 0;
    int[] base = draw(random, 100_000);
    for (int round = 0; round < 40; round++) {
      int size = 100 << (round % 10);
      int[] window = draw(random, size);
      long candidates = Arrays.stream(window).filter(n -> n >= TrendRule.LEAST_PEOPLE).count();
      TrendRule rule = new TrendRule(BASE, size, candidates);
      for (int i = 0; i < window.length; i++) {
        boolean tested = window[i] >= TrendRule.LEAST_PEOPLE;
        falseTrends +=
            tested && rule.judge(votes(window[i]), base[i] < 3 ? 0 : base[i]) != null ? 1 : 0;
      }
    }
    assertThat(falseTrends).isLessThanOrEqualTo(2);
  }

  /** Counts by query, under Zipf's law. */
  private static int[] draw(Random random, int searches) {
    int[] counts = new int[20_000];
    IntStream.range(0, searches)
        .forEach(i -> counts[(int) Math.pow(counts.length, random.nextDouble())]++);
    return counts;
  }

  private static ScoredQuery votes(long count) {
    return new ScoredQuery(
        "", "tea", "tea", Verdict.PUBLISHED, count, 5, (double) count, 1, (double) count);
  }
}
