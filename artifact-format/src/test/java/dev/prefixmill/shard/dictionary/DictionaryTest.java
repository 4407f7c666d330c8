package dev.prefixmill.shard.dictionary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prefixmill.error.Failure;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class DictionaryTest {
  @Test
  void itAnswersAsAPlainMapDoes() {
    Random random = new Random(1);
    Map<String, Double> shares = new HashMap<>();
    Map<String, String> forms = new HashMap<>();
    for (int i = 0; i < 800; i++) {
      shares.put(word(random), Math.exp(-random.nextInt(60) / 4.0));
      forms.put(word(random), word(random).substring(1));
    }
    forms.replaceAll((word, form) -> form.isEmpty() ? "" : form + "😀");
    Dictionary dictionary =
        open(DictionaryWriter.write(shares, 1000, Map.of(Dictionary.Table.FORMS, forms)));

    for (int i = 0; i < 500; i++) {
      String word = word(random);
      double best =
          shares.keySet().stream()
              .filter(each -> each.startsWith(word))
              .mapToDouble(shares::get)
              .max()
              .orElse(0);
      Set<String> neighbours = new HashSet<>();
      dictionary.vocabulary().forEachNeighbour(word, neighbours::add);
      neighbours.remove(word);
      neighbours.retainAll(shares.keySet());

      assertThat(dictionary.table(Dictionary.Table.FORMS).get(word)).isEqualTo(forms.get(word));
      assertThat(dictionary.table(Dictionary.Table.QUERIES).get(word)).isNull();
      assertThat(Math.exp(-dictionary.vocabulary().cost(word)))
          .isCloseTo(shares.getOrDefault(word, 0.0), within(1e-12));
      assertThat(Math.exp(-dictionary.vocabulary().costOfStart(word)))
          .isCloseTo(best, within(1e-12));
      assertThat(neighbours)
          .as(word)
          .isEqualTo(edits(word).stream().filter(shares::containsKey).collect(Collectors.toSet()));
    }
  }

  /** If a new Lucene fails this, it must still be shown to read these bytes. */
  @Test
  void theBytesOfLucenesFstStayTheSame() {
    byte[] file =
        DictionaryWriter.write(
            Map.of("hose", 0.5, "house", 0.01),
            100,
            Map.of(Dictionary.Table.CORRECTIONS, Map.of("hoose", "hose")));

    assertThat(Base64.getEncoder().encodeToString(file))
        .isEqualTo(
            "UEZYTQEAAABkAAAAAAAAAAo4DBEJkHZoAABQgACAAABl9HteBwAAAD/XbBcDRlNUAAAACQABFhcAAGUP"
                + "AwBzAg8AdRYDAHMAAG8GAwBoFgA/12wXA0ZTVAAAAAkAARQVAABlDwBzBgBvBgBvBmVzb2gEAGgWAAAA"
                + "AAAIAHNlYXJjaGVzCAAAAAEAAAAHAAAGAGZpbHRlchAAAAACAAAAQAAABwBsZXR0ZXJzIAAAAAUAAAAH"
                + "AAARAHZvY2FidWxhcnkuaGVhZGVyKAAAABAAAAAIAAAKAHZvY2FidWxhcnk4AAAAFwAAAAgAABIAY29y"
                + "cmVjdGlvbnMuaGVhZGVyUAAAABAAAAAIAAALAGNvcnJlY3Rpb25zYAAAABUAAAAIeAAAAHHay1s=");
    assertThat(open(file).table(Dictionary.Table.CORRECTIONS).get("hoose")).isEqualTo("hose");
  }

  @Test
  void everyDamagedByteIsNoticed() {
    byte[] file = DictionaryWriter.write(Map.of("hose", 0.5), 100, Map.of());
    for (int at = 0; at < file.length; at++) {
      byte[] damaged = file.clone();
      damaged[at] ^= 0x10;
      assertThatThrownBy(() -> open(damaged))
          .isInstanceOf(Failure.class)
          .hasMessageContaining("words is damaged");
    }
  }

  private static Dictionary open(byte[] file) {
    return Dictionary.open("words", ByteBuffer.wrap(file));
  }

  private static String word(Random random) {
    return random
        .ints(1 + random.nextInt(6), 0, 4)
        .mapToObj(i -> "abяz".substring(i, i + 1))
        .collect(Collectors.joining());
  }

  private static Set<String> edits(String word) {
    Set<String> edits = new HashSet<>();
    for (int at = 0; at <= word.length(); at++) {
      for (char c : (word.startsWith("я") ? "я" : "abz").toCharArray()) {
        edits.add(new StringBuilder(word).insert(at, c).toString());
        edits.add(new StringBuilder(word).replace(at, at + 1, "" + c).toString());
      }
      edits.add(new StringBuilder(word).delete(at, at + 1).toString());
      if (at + 1 < word.length()) {
        edits.add(
            new StringBuilder(word).deleteCharAt(at).insert(at + 1, word.charAt(at)).toString());
      }
    }
    edits.remove(word);
    return edits;
  }
}
