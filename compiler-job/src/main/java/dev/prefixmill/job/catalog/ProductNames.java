package dev.prefixmill.job.catalog;

import dev.prefixmill.job.analysis.FormTables;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.spelling.Tokens;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Learns from titles what products are called, with no list of nouns. A word names a kind of
 * product if it often stands where a name's head does, or ends the name of a category. A brand is
 * what the catalogue says it is, or else words that mostly start titles.
 */
final class ProductNames implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A word that stands in the head's place this often is as much a head as any. */
  private static final double SURE_SHARE = 0.2;

  private static final double IN_OWN_CATEGORY = 3;
  private static final int LEAST_TITLES_OF_BRAND = 3;
  private static final int MAX_BRAND_WORDS = 3;
  private static final Set<String> AFTER_LEADING_HEAD =
      Set.of("de", "di", "da", "du", "des", "del", "pour", "para", "avec", "con");

  /** Folded texts, of which the last two may be empty. */
  record Title(String key, String brand, String category) {}

  /**
   * The words of a title that name its product, as positions among its tokens.
   *
   * @param head -1 if no word can
   * @param from like {@code to}, the bounds of the head with the words that tell its kind
   * @param brand folded, or empty
   * @param typicality from 0 to 1, which is for a head in its usual place that many titles have
   *     after the same word
   */
  record Name(List<String> words, int head, int from, int to, String brand, double typicality) {
    String headNoun() {
      return head < 0 ? "" : TitleParts.lastComponent(words.get(head));
    }

    /** With the word before it in front, if that is plain. */
    String headPhrase() {
      boolean hasModifier =
          head > 0
              && !TitleParts.nounOf(words.get(head - 1)).isEmpty()
              && headNoun().equals(words.get(head));
      return hasModifier
          ? TitleParts.lastComponent(words.get(head - 1)) + ' ' + headNoun()
          : headNoun();
    }

    String kind() {
      return String.join(" ", words.subList(from, to));
    }
  }

  private final Set<String> units;
  private final boolean headsLead;

  // Of nouns, and of up to four words in a row that end in one.
  private final Map<String, Integer> uses = new HashMap<>();
  private final Map<String, Integer> heads = new HashMap<>();
  private final Map<String, Integer> afterMeasures = new HashMap<>();
  private final Map<String, Integer> mostAfterOneWord = new HashMap<>();
  private final Map<String, Integer> productsBefore = new HashMap<>();
  private final Set<String> categoryNouns = new HashSet<>();
  private final Set<String> brands = new HashSet<>();

  private ProductNames(List<String> keys, Folding folding) {
    units = FormTables.unitsIn(keys, folding);
    long leading =
        keys.stream()
            .filter(key -> Stream.of(Tokens.split(key)).anyMatch(AFTER_LEADING_HEAD::contains))
            .count();
    long trailing =
        keys.stream()
            .filter(key -> key.contains(" with ") || key.contains(" for ") || key.contains(" mit "))
            .count();
    headsLead = leading > trailing && leading * 7 > keys.size();
  }

  static ProductNames learn(List<Title> sample, Folding folding) {
    ProductNames names = new ProductNames(sample.stream().map(Title::key).toList(), folding);
    sample.forEach(names::countPlaces);
    names.findBrands(sample);
    // A second round counts the heads that the first one finds, wherever they stand.
    Map<String, Integer> found = new HashMap<>();
    for (Title title : sample) {
      TitleParts parts = names.partsOf(title.key);
      int head = names.headOf(parts, title, names.brandOf(parts, title));
      for (int from = head;
          from >= 0 && head - from < 4 && (from == head || isModifier(parts, from));
          from--) {
        found.merge(run(parts, from, head), 1, Integer::sum);
      }
    }
    names.heads.clear();
    names.heads.putAll(found);
    found.forEach(names::noteNeighbours);
    return names;
  }

  /**
   * Whether a head follows the names of many other products, as "kit" does, and so says little
   * alone.
   */
  boolean isVague(String head) {
    String noun = TitleParts.nounOf(head);
    return productsBefore.getOrDefault(noun, 0) > 3 + 0.03 * heads.getOrDefault(noun, 0);
  }

  private void noteNeighbours(String run, int titles) {
    int space = run.indexOf(' ');
    if (space > 0) {
      String rest = run.substring(space + 1);
      mostAfterOneWord.merge(rest, titles, Math::max);
      if (rest.indexOf(' ') < 0 && headShare(run.substring(0, space)) >= 0.3) {
        productsBefore.merge(rest, 1, Integer::sum);
      }
    }
  }

  Name nameOf(Title title) {
    TitleParts parts = partsOf(title.key);
    String brand = brandOf(parts, title);
    int head = headOf(parts, title, brand);
    int from = head;
    while (!headsLead && from > 0 && head - from < 2 && tellsKind(parts, from - 1, head, brand)) {
      from--;
    }
    int to = head + 1;
    if (headsLead
        && head >= 0
        && head + 2 < parts.words.length
        && AFTER_LEADING_HEAD.contains(parts.words[head + 1])
        && parts.linked[head + 1]
        && parts.linked[head + 2]
        && !parts.nouns[head + 2].isEmpty()) {
      to = head + 3;
    }
    int alike =
        head < 0 || parts.places[head] < 1
            ? 0
            : head > 0 && isModifier(parts, head - 1)
                ? heads.getOrDefault(run(parts, head - 1, head), 1)
                : 1;
    return new Name(
        List.of(parts.words),
        head,
        Math.max(0, from),
        to,
        brand,
        Math.min(1, StrictMath.log1p(alike) / 4));
  }

  /** How often a word heads the titles that have it. */
  double headShare(String word) {
    String noun = TitleParts.nounOf(word);
    double share = heads.getOrDefault(noun, 0) / (uses.getOrDefault(noun, 0) + 1.0);
    return categoryNouns.contains(noun) ? Math.max(share, SURE_SHARE) : share;
  }

  private TitleParts partsOf(String key) {
    return new TitleParts(key, units, headsLead);
  }

  private void countPlaces(Title title) {
    TitleParts parts = partsOf(title.key);
    Set<String> seen = new HashSet<>(List.of(""));
    for (int i = 0; i < parts.words.length; i++) {
      if (seen.add(parts.nouns[i])) {
        uses.merge(parts.nouns[i], 1, Integer::sum);
      }
      if (parts.followsMeasure(i, units)) {
        afterMeasures.merge(parts.nouns[i], 1, Integer::sum);
      }
      if (parts.places[i] == 1) {
        heads.merge(parts.nouns[i], 1, Integer::sum);
      }
    }
    categoryNouns.addAll(nounsOfCategory(title.category));
  }

  /** Those of "pillows & throw blankets" are "pillow" and "blanket". */
  private List<String> nounsOfCategory(String category) {
    List<String> nouns = new ArrayList<>();
    for (String name : category.split(", | & | and | / ", -1)) {
      String[] words = Tokens.words(name);
      nouns.add(TitleParts.nounOf(words[headsLead ? 0 : words.length - 1]));
    }
    nouns.removeIf(String::isEmpty);
    return nouns;
  }

  /**
   * A brand goes on for as long as its next word nearly always follows, up to where its titles
   * part.
   */
  private void findBrands(List<Title> sample) {
    Map<String, Integer> starts = new HashMap<>();
    Map<String, String> nextWords = new HashMap<>();
    Set<String> forks = new HashSet<>();
    Map<String, Integer> anywhere = new HashMap<>();
    for (Title title : sample) {
      TitleParts parts = partsOf(title.key);
      Stream.of(parts.words).distinct().forEach(word -> anywhere.merge(word, 1, Integer::sum));
      for (int end = 1;
          end <= Math.min(MAX_BRAND_WORDS, parts.words.length) && parts.places[end - 1] < 1;
          end++) {
        starts.merge(start(parts, end), 1, Integer::sum);
        if (end < parts.words.length) {
          String first = nextWords.putIfAbsent(start(parts, end), parts.words[end]);
          if (first != null && !first.equals(parts.words[end])) {
            forks.add(start(parts, end));
          }
        }
      }
    }
    starts.forEach(
        (start, count) -> {
          String[] words = Tokens.split(start);
          String last = words[words.length - 1];
          boolean isName =
              start.codePoints().anyMatch(Character::isLetter)
                  && !FunctionWords.contains(last)
                  && Stream.of(words).noneMatch(word -> word.matches("[\\d\\W]*\\d.{2,}|\\d*"));
          boolean holdsTogether =
              2 * count >= anywhere.getOrDefault(words[0], 0)
                  || (words.length > 1
                      && 2 * count >= anywhere.getOrDefault(last, 0)
                      && count >= 0.1 * anywhere.getOrDefault(words[0], 0));
          if (count >= LEAST_TITLES_OF_BRAND
              && isName
              && (words.length == 1 || forks.contains(start))
              && holdsTogether
              && count >= 0.6 * starts.getOrDefault(words[0], 0)
              && headShare(last) < 0.5) {
            brands.add(start);
          }
        });
  }

  private String brandOf(TitleParts parts, Title title) {
    String brand = title.brand;
    for (int end = Math.min(MAX_BRAND_WORDS, parts.words.length - 1);
        end > 0 && brand.isEmpty() && !headsLead;
        end--) {
      brand = brands.contains(start(parts, end)) ? start(parts, end) : "";
    }
    return brand;
  }

  private int headOf(TitleParts parts, Title title, String brand) {
    List<String> ofCategory = nounsOfCategory(title.category);
    int head = -1;
    double best = 0;
    for (int i = 0; i < parts.words.length; i++) {
      double score =
          parts.places[i]
              * (0.001 + Math.min(SURE_SHARE, headShare(parts.words[i])))
              * (ofCategory.contains(parts.nouns[i]) ? IN_OWN_CATEGORY : 1)
              * (isOfBrand(parts.words[i], brand) ? 0.001 : 1);
      if (score > best) {
        head = i;
        best = score;
      }
    }
    return head;
  }

  /** A word belongs to the kind if it is a product's name itself, or if the two seldom part. */
  private boolean tellsKind(TitleParts parts, int word, int head, String brand) {
    // A word such as "length" belongs to the measure before it.
    boolean isOfMeasure =
        afterMeasures.getOrDefault(parts.nouns[word], 0)
            > Math.max(20, 0.8 * uses.getOrDefault(parts.nouns[word], 0));
    if (!isModifier(parts, word) || isOfMeasure || isOfBrand(parts.words[word], brand)) {
      return false;
    }
    int together = heads.getOrDefault(run(parts, word, head), 0);
    int without = heads.getOrDefault(run(parts, word + 1, head), 0);
    return word == head - 1
        ? together >= 2
            && (headShare(parts.words[word]) >= 0.03
                || together >= 0.3 * without
                || together >= 0.15 * uses.getOrDefault(parts.nouns[word], 0))
        : together >= 3
            && together >= 0.35 * without
            && together >= 0.03 * uses.getOrDefault(parts.nouns[word], 0)
            && mostAfterOneWord.getOrDefault(run(parts, word, head), 0) < 0.35 * together;
  }

  private static boolean isModifier(TitleParts parts, int word) {
    return !parts.nouns[word].isEmpty() && parts.linked[word + 1];
  }

  private static boolean isOfBrand(String word, String brand) {
    return (' ' + brand + ' ').contains(' ' + word + ' ');
  }

  private static String run(TitleParts parts, int from, int head) {
    return (String.join(" ", Arrays.copyOfRange(parts.words, from, head)) + ' ' + parts.nouns[head])
        .strip();
  }

  private static String start(TitleParts parts, int end) {
    return String.join(" ", Arrays.copyOf(parts.words, end));
  }
}
