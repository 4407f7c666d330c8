package dev.prefixmill.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeySetTest {
  private static final int[] LETTERS = "ab z~éя色🎄".codePoints().toArray();

  private final Random random = new Random(5);

  /** The largest size is sorted in several runs, which repeat one another's keys. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 50, 400_000})
  void holdsJustWhatAHashSetDoes(int size) {
    List<String> keys = Stream.generate(this::key).limit(size).toList();
    Set<String> expected = new HashSet<>(keys);
    KeySet set = KeySet.of(keys.stream());
    assertThat(Stream.concat(keys.stream(), Stream.generate(this::key).limit(50_000)))
        .allMatch(key -> set.contains(key) == expected.contains(key));
  }

  @Test
  void tellsApartLongKeysThatDifferOnlyAtTheEnd() {
    List<String> keys = new ArrayList<>();
    for (int length : new int[] {253, 254, 255, 256, 510, 40_000}) {
      keys.add("a".repeat(length) + "b");
    }
    KeySet set = KeySet.of(keys.stream());
    assertThat(keys).allMatch(set::contains).noneMatch(key -> set.contains(key.replace("b", "")));
  }

  private String key() {
    StringBuilder key = new StringBuilder();
    random
        .ints(random.nextInt(10), 0, LETTERS.length)
        .forEach(i -> key.appendCodePoint(LETTERS[i]));
    return key.toString();
  }
}
