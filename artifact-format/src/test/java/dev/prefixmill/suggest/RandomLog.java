package dev.prefixmill.suggest;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.shard.Weights;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Queries from a small, skewed alphabet, so that heavy prefixes, ties and near-duplicates are all
 * common.
 */
final class RandomLog {
  private static final List<String> LETTERS =
      List.of(
          "a b s e t n o 1 2 1/2 , - . ' + A é ß İ я Й 京 北 ラ が 과 ㅅ कि 🎄 \uFF5E \uE000 𠮷 \u0301 ﷺ"
              .split(" ", -1));

  private final Random random;
  private final List<String> letters = new ArrayList<>(LETTERS.subList(0, 3));
  private final List<String> words = new ArrayList<>();
  private final int weights;

  RandomLog(Random random) {
    this.random = random;
    for (int i = random.nextInt(14); i > 0; i--) {
      letters.add(LETTERS.get(random.nextInt(LETTERS.size())));
    }
    for (int i = 5 + random.nextInt(150); i > 0; i--) {
      StringBuilder word = new StringBuilder();
      for (int length = 1 + random.nextInt(random.nextInt(40) == 0 ? 70 : 7);
          length > 0;
          length--) {
        word.append(skewed(letters));
      }
      words.add(word.toString());
    }
    weights = 1 + random.nextInt(3);
  }

  /** Up to this many entries with distinct keys. */
  List<Entry> entries(int count) {
    Map<String, Entry> entries = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      String text = SurfaceForm.clean(query());
      String key = Folding.WITHOUT_ACCENTS.key(text);
      double weight =
          weights == 1
              ? 1 + random.nextInt(4)
              : weights == 2
                  ? 1 + 1000 / (1 + random.nextInt(1000))
                  : Math.exp(random.nextGaussian() * 4);
      if (SurfaceForm.fits(text, key)) {
        entries.putIfAbsent(key, new Entry(key, text, Weights.round(weight)));
      }
    }
    return List.copyOf(entries.values());
  }

  String word() {
    return skewed(words);
  }

  String query() {
    StringBuilder query = new StringBuilder(word());
    for (int i = random.nextInt(4); i > 0; i--) {
      query.append(random.nextInt(8) == 0 ? "" : " ").append(word());
    }
    return query.toString();
  }

  /** The start of a query, often with typos in it. */
  String typed() {
    List<String> characters =
        new ArrayList<>(query().codePoints().mapToObj(Character::toString).toList());
    int most = Math.min(characters.size(), random.nextInt(10) == 0 ? 150 : 14);
    characters.subList(random.nextInt(most + 1), characters.size()).clear();
    for (int typos = random.nextInt(4) - 1; typos > 0 && characters.size() > 1; typos--) {
      int at = random.nextInt(characters.size() - 1);
      switch (random.nextInt(4)) {
        case 0 -> characters.remove(at);
        case 1 -> characters.add(at, skewed(letters));
        case 2 -> characters.set(at, skewed(letters));
        default -> characters.add(at + 1, characters.remove(at));
      }
    }
    return String.join("", characters) + (random.nextInt(8) == 0 ? " " : "");
  }

  private String skewed(List<String> choices) {
    return choices.get(random.nextInt(1 + random.nextInt(choices.size())));
  }
}
