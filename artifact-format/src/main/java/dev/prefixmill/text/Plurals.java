package dev.prefixmill.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What is known of English plurals. Lucene's minimal stemmer would leave "boxe" and "knive". */
public final class Plurals {
  /** Every letter that a regular plural adds or takes away. */
  static final String LETTERS = "seiyfv";

  /** The starts of the endings that add or change more than an "s", and what each still lacks. */
  public static final Map<String, String> HALF_ENDINGS =
      Map.of(
          "i", "es", "ie", "s", "v", "es", "ve", "s", "se", "s", "xe", "s", "ze", "s", "he", "s",
          "oe", "s");

  private static final String TAKE_ES = "sxzho";

  /** These look like the plural of an unrelated word. */
  private static final Set<String> NO_PLURALS =
      Set.of("news", "lens", "mars", "aids", "goods", "means", "pros", "cons");

  private static final Map<String, String> IRREGULAR =
      Map.of("children", "child", "feet", "foot", "mice", "mouse", "teeth", "tooth");

  private static final Map<String, String> IRREGULAR_OF =
      IRREGULAR.entrySet().stream()
          .collect(Collectors.toUnmodifiableMap(Map.Entry::getValue, Map.Entry::getKey));

  private Plurals() {}

  public static boolean looksPlural(String word) {
    return word.endsWith("s") && !word.endsWith("ss");
  }

  /** The same word with or without a final "s". It is empty for a word too short to have both. */
  public static String twinOf(String word) {
    if (word.endsWith("s")) {
      return word.length() > 3 ? word.substring(0, word.length() - 1) : "";
    }
    return word.length() > 2 ? word + "s" : "";
  }

  /** Whether a set has a word, or what is left of it without a final "s" or "es". */
  public static boolean isAmong(String word, Predicate<String> singulars) {
    return singulars.test(word)
        || (word.endsWith("s") && singulars.test(word.substring(0, word.length() - 1)))
        || (word.endsWith("es") && singulars.test(word.substring(0, word.length() - 2)));
  }

  /** Whether two words are equal, or one is the regular plural of the other. */
  public static boolean areAlike(String a, String b) {
    return a.equals(b) || isPlural(a, b) || isPlural(b, a);
  }

  /** The plural of a word such as "foot", or null if it is regular. */
  public static @Nullable String irregularOf(String singular) {
    return IRREGULAR_OF.get(singular);
  }

  /** Each word that a word may be the plural of. */
  public static List<String> singulars(String plural) {
    if (!plural.endsWith("s")) {
      String irregular = IRREGULAR.get(plural);
      return irregular == null ? List.of() : List.of(irregular);
    }
    if (plural.length() < 4 || NO_PLURALS.contains(plural)) {
      return List.of();
    }
    List<String> singulars = new ArrayList<>(2);
    addIfSingular(plural.substring(0, plural.length() - 1), plural, singulars);
    char beforeEs = plural.endsWith("es") ? plural.charAt(plural.length() - 3) : ' ';
    if (TAKE_ES.indexOf(beforeEs) >= 0) {
      addIfSingular(plural.substring(0, plural.length() - 2), plural, singulars);
    } else if (beforeEs == 'i') {
      addIfSingular(plural.substring(0, plural.length() - 3) + "y", plural, singulars);
    } else if (beforeEs == 'v') {
      addIfSingular(plural.substring(0, plural.length() - 3) + "f", plural, singulars);
      addIfSingular(plural.substring(0, plural.length() - 3) + "fe", plural, singulars);
    }
    return singulars;
  }

  private static void addIfSingular(String word, String plural, List<String> singulars) {
    if (isPlural(word, plural) && !FunctionWords.contains(word)) {
      singulars.add(word);
    }
  }

  /** Regular English plurals, of which the plain -s also serves French, Spanish and Portuguese. */
  private static boolean isPlural(String singular, String plural) {
    int length = singular.length();
    if (length < 3
        || plural.length() <= length
        || !plural.endsWith("s")
        || !endsInSmallLetters(singular)) {
      return false;
    }
    char last = singular.charAt(length - 1);
    return (last != 's' && plural.length() == length + 1 && plural.startsWith(singular))
        || (TAKE_ES.indexOf(last) >= 0 && plural.equals(singular + "es"))
        || (last == 'y' && plural.equals(singular.substring(0, length - 1) + "ies"))
        || (last == 'f' && plural.equals(singular.substring(0, length - 1) + "ves"))
        || (singular.endsWith("ife") && plural.equals(singular.substring(0, length - 2) + "ves"));
  }

  private static boolean endsInSmallLetters(String word) {
    for (int at = word.length() - 3; at < word.length(); at++) {
      if (word.charAt(at) < 'a' || word.charAt(at) > 'z') {
        return false;
      }
    }
    return true;
  }
}
