package dev.prefixmill.server.scattergather;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.text.Utf8;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KeyRangeTest {
  private static final int[] EDGES = {' ', 'a', 'b', 0xD7FF, 0xE000, 0xFFFF, 0x10000, 0x10FFFF};

  private final Random random = new Random(1);

  @Test
  void aPrefixsRangeHoldsExactlyTheKeysThatStartWithIt() {
    for (int i = 0; i < 20_000; i++) {
      String prefix = key();
      String key = key();
      assertThat(holds(KeyRange.startingWith(prefix), key)).isEqualTo(key.startsWith(prefix));
    }
  }

  @Test
  void cuttingLeavesExactlyTheOtherKeys() {
    for (int i = 0; i < 20_000; i++) {
      KeyRange whole = range();
      KeyRange cut = range();
      String key = key();
      assertThat(cut.subtractFrom(List.of(whole)).stream().anyMatch(left -> holds(left, key)))
          .isEqualTo(holds(whole, key) && !holds(cut, key));
    }
  }

  private KeyRange range() {
    return new KeyRange(key(), random.nextInt(4) == 0 ? null : key());
  }

  private String key() {
    StringBuilder key = new StringBuilder();
    random.ints(random.nextInt(4), 0, EDGES.length).forEach(i -> key.appendCodePoint(EDGES[i]));
    return key.toString();
  }

  private static boolean holds(KeyRange range, String key) {
    return Utf8.ORDER.compare(range.from(), key) <= 0
        && (range.to() == null || Utf8.ORDER.compare(key, range.to()) < 0);
  }
}
