package dev.prefixmill.cli.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.store.VersionBuilder;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HotPrefixesTest {
  @TempDir Path folder;

  @Test
  void agreesWithCountingEveryPrefix() {
    Random random = new Random(3);
    VersionBuilder builder = new VersionBuilder().shards(4);
    Map<String, Integer> totals = new HashMap<>();
    for (int i = 0; i < 500; i++) {
      String text = Integer.toString(random.nextInt(30), 3) + " " + random.nextInt(200);
      int weight = 1 + random.nextInt(9);
      builder.add(text, weight);
      for (int end = 1; end <= text.length(); end++) {
        totals.merge(text.substring(0, end), weight, Integer::sum);
      }
    }
    Comparator<String> hottest =
        Comparator.<String>comparingInt(prefix -> -totals.get(prefix))
            .thenComparingInt(String::length)
            .thenComparing(Comparator.naturalOrder());
    assertThat(hot(builder, 150))
        .isEqualTo(totals.keySet().stream().sorted(hottest).limit(150).toList());
  }

  @Test
  void givesWhatIsTypedAndNotKeys() {
    assertThat(hot(new VersionBuilder().add("Füß", 3).add("사과", 2).add("🎄", 1), 99))
        .containsExactly("f", "fü", "füß", "사", "사과", "🎄");
  }

  private List<String> hot(VersionBuilder builder, int count) {
    builder.publish(Store.local(folder), Layer.BASE);
    try (Version base = Store.local(folder).openCurrent(Layer.BASE)) {
      return HotPrefixes.of(base, count);
    }
  }
}
