package dev.prefixmill.job.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ShardBoundariesTest {
  private final Random random = new Random(2);

  @Test
  void aSkewedLogIsSplitEvenly() {
    List<String> entries = entries(9000, "corona ");
    entries.addAll(entries(1000, ""));
    ShardBoundaries boundaries = ShardBoundaries.choose(entries, 8, null);
    int[] sizes = new int[8];
    entries.forEach(entry -> sizes[boundaries.shardOf(entry)]++);
    for (int size : sizes) {
      assertThat(size).isBetween(1100, 1700);
    }
  }

  @Test
  void boundariesStayUntilAShardIsBadlyOutOfBalance() {
    for (int count : new int[] {2, 4}) {
      List<String> entries = entries(4000, "");
      ShardBoundaries first = ShardBoundaries.choose(entries, count, null);
      entries.addAll(entries(800, "a"));
      assertThat(ShardBoundaries.choose(entries, count, first)).isEqualTo(first);
      entries.addAll(entries(8000, "a"));
      assertThat(ShardBoundaries.choose(entries, count, first)).isNotEqualTo(first);
    }
  }

  @Test
  void anInheritedBoundaryStaysOnlyIfAKeyStillStartsWithIt() {
    String spare = Character.toString(0x10_0000);
    ShardBoundaries live = new ShardBoundaries(List.of("", "ann lee div", "tea p", spare));
    assertThat(live.anchoredTo(Map.of(1, "apple pie", 2, "tea pot")))
        .isEqualTo(new ShardBoundaries(List.of("", "ap", "tea p", spare)));
    assertThat(live.anchoredTo(Map.of(0, "ann", 2, "tea pot"))).isNull();
  }

  @Test
  void moreShardsThanKeysStillRise() {
    ShardBoundaries boundaries = ShardBoundaries.choose(entries(3, "🎄"), 7, null);
    assertThat(boundaries.starts())
        .hasSize(7)
        .startsWith("")
        .doesNotHaveDuplicates()
        .isSortedAccordingTo(Utf8.ORDER);
  }

  @Test
  void theNumberOfShardsDoesNotFlapAroundAThreshold() {
    ShardBoundaries two = new ShardBoundaries(List.of("", "m"));
    assertThat(ShardBoundaries.count(1_990_000, null, null)).isEqualTo(1);
    assertThat(ShardBoundaries.count(1_990_000, null, two)).isEqualTo(2);
    assertThat(ShardBoundaries.count(9_000_000, null, two)).isEqualTo(5);
    assertThat(ShardBoundaries.count(100, null, two)).isEqualTo(1);
  }

  private List<String> entries(int count, String prefix) {
    List<String> entries = new ArrayList<>();
    while (entries.size() < count) {
      StringBuilder key = new StringBuilder(prefix);
      random.ints(8, 'a', 'z' + 1).forEach(key::appendCodePoint);
      entries.add(key.toString());
    }
    return entries;
  }
}
