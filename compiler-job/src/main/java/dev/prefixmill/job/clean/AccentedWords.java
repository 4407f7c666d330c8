package dev.prefixmill.job.clean;

import com.ibm.icu.text.Collator;
import com.ibm.icu.util.ULocale;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Tells which spellings of one key are different words. "Sång" and "säng" are, since they have
 * different accents. "Café" and "cafe" are not, since people often leave an accent out.
 */
final class AccentedWords {
  /** A word without its accent is often another word only if it is this short. */
  private static final int LONGEST_TWIN = 4;

  /** Fewer people than this share leave out a letter of their own alphabet. */
  private static final double LEAST_SHARE_WITHOUT = 0.25;

  /** An acute and a grave are often mixed up, but not by this share. */
  private static final double LEAST_SHARE_OF_TONE = 0.1;

  private static final Pattern VIETNAMESE = Pattern.compile("[ăđơư\u1EA0-\u1EF9]");
  private static final Pattern ONE_SYLLABLE = Pattern.compile("[^aeiouy]*[aeiouy]+[^aeiouy]*");

  /** Between them, these count nearly every accented letter that some alphabet has as its own. */
  private static final List<Collator> ALPHABETS =
      Stream.of("sv", "da", "vi", "es", "pl", "tr", "cs", "ro")
          .map(AccentedWords::alphabet)
          .toList();

  /** One way to write a query, and its votes. */
  record Spelling(String text, double votes) {}

  private static final Comparator<Spelling> COMMONEST_FIRST =
      Comparator.comparingDouble((Spelling each) -> -each.votes)
          .thenComparing(Spelling::text, Utf8.ORDER);

  private AccentedWords() {}

  /** The different words among some spellings, commonest first. It is empty if they are all one. */
  static List<Spelling> among(List<Spelling> spellings) {
    Map<String, Spelling> byAccents = new TreeMap<>();
    for (Spelling each : spellings.stream().sorted(COMMONEST_FIRST).toList()) {
      byAccents.merge(
          Folding.WITH_ACCENTS.key(each.text),
          each,
          (a, b) -> new Spelling(a.text, a.votes + b.votes));
    }
    // Those with the most accents come first, so that a bare spelling stands for none of them.
    List<Spelling> words = new ArrayList<>();
    byAccents.values().stream()
        .sorted(
            Comparator.comparing((Spelling each) -> marks(each).isEmpty())
                .thenComparing(COMMONEST_FIRST))
        .forEach(
            next -> {
              if (words.stream().allMatch(word -> differ(word, next))) {
                words.add(next);
              }
            });
    words.sort(COMMONEST_FIRST);
    return words.size() > 1 ? words : List.of();
  }

  private static boolean differ(Spelling one, Spelling other) {
    String a = Folding.WITH_ACCENTS.key(one.text);
    String b = Folding.WITH_ACCENTS.key(other.text);
    // "Hòa" and "hoà" put the same accent in two places.
    if (a.length() != b.length() || marks(one).equals(marks(other))) {
      return false;
    }
    if (VIETNAMESE.matcher(a).find() && VIETNAMESE.matcher(b).find()) {
      return true;
    }
    double share = other.votes / (one.votes + other.votes);
    for (int at = 0; at < a.length(); at++) {
      String first = a.substring(at, at + 1);
      String second = b.substring(at, at + 1);
      if (first.equals(second) || !isLatin(a.charAt(at))) {
        continue;
      }
      boolean areLetters = ALPHABETS.stream().anyMatch(alphabet -> !alphabet.equals(first, second));
      boolean isLeftOut = a.charAt(at) < 0x80 || b.charAt(at) < 0x80;
      boolean isTwin = areLetters && a.length() <= LONGEST_TWIN && share >= LEAST_SHARE_WITHOUT;
      boolean isTone = share >= LEAST_SHARE_OF_TONE && isOneSyllable(a, at);
      if (isLeftOut ? isTwin : (areLetters || isTone)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isOneSyllable(String text, int at) {
    int end = text.indexOf(' ', at);
    String word = text.substring(text.lastIndexOf(' ', at) + 1, end < 0 ? text.length() : end);
    return ONE_SYLLABLE.matcher(Folding.WITHOUT_ACCENTS.key(word)).matches();
  }

  /** What it has beyond ASCII, in order of code. */
  private static List<Integer> marks(Spelling spelling) {
    return Normalizer.normalize(Folding.WITH_ACCENTS.key(spelling.text), Normalizer.Form.NFD)
        .chars()
        .filter(c -> c >= 0x80)
        .sorted()
        .boxed()
        .toList();
  }

  private static boolean isLatin(char c) {
    return Character.UnicodeScript.of(c) == Character.UnicodeScript.LATIN;
  }

  private static Collator alphabet(String language) {
    Collator collator = Collator.getInstance(new ULocale(language));
    collator.setStrength(Collator.PRIMARY);
    return collator.freeze();
  }
}
