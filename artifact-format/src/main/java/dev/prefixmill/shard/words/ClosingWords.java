package dev.prefixmill.shard.words;

import dev.prefixmill.shard.words.TitleWords.Ending;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.spelling.Tokens;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Learns from titles which words a name can end on. "Faucet" and "white" often come before a pause,
 * such as a comma, "with" or the end. "Featuring", "heavy-duty" and most numbers need more words.
 */
final class ClosingWords {
  private static final double LEAST_SHARE = 0.12;
  private static final double STRAY_SHARE = 0.75;
  private static final int LONGEST_UNIT = 6;

  /** These join two modifiers as often as two names. */
  private static final Set<String> CONJUNCTIONS = Set.of("&", "and", "or", "und", "et", "y", "to");

  /** Titles often end on "25-pack" or "sq.ft./case", but names do not. */
  private static final Pattern MEASURE = Pattern.compile("^\\d[\\d.,/]*-\\p{L}|\\./");

  private static final class Counts {
    int uses;
    int closings;
    int brands;

    /** As a part of a longer word, as "semi" is of "semi-gloss". */
    int parts;

    /**
     * Where it tells nothing of the product alone: after a number, or straight after the head noun.
     */
    int strays;
  }

  private final Map<String, Counts> counts = new HashMap<>();

  /** Takes folded texts. A title's first word counts too, since that is mostly a brand. */
  void add(String title, String head, String brand) {
    String[] tokens = Tokens.split(title);
    boolean afterHead = false;
    for (int i = 0; i < tokens.length; i++) {
      String word = Tokens.word(tokens[i]);
      if (word.isEmpty()) {
        continue;
      }
      Counts seen = countsOf(word);
      TitleWords.split(word, part -> countsOf(part).parts += part.equals(word) ? 0 : 1);
      boolean isName =
          (i == 0 && Tokens.isAlphabetic(word) && !brand.startsWith(word + ' '))
              || brand.endsWith(' ' + word)
              || word.equals(head);
      boolean isUnit =
          i > 0
              && word.length() <= LONGEST_UNIT
              && startsWithDigit(tokens[i - 1])
              && tokens[i - 1].chars().noneMatch(Character::isLetter);
      isUnit |= i > 1 && word.length() == 1 && startsWithDigit(tokens[i - 2]);
      seen.uses++;
      seen.brands += brand.endsWith(' ' + word) ? 1 : 0;
      seen.closings +=
          isName || i == tokens.length - 1 || isPause(tokens[i], tokens[i + 1]) ? 1 : 0;
      seen.strays += afterHead || isUnit || startsWithDigit(word) ? 1 : 0;
      afterHead = !head.isEmpty() && word.endsWith(head);
    }
  }

  Ending endingOf(String word) {
    Counts own = counts.get(word);
    if (own == null) {
      return Ending.CLOSES;
    }
    if (FunctionWords.endsRemark(word)
        || FunctionWords.followsName(word)
        || MEASURE.matcher(word).find()) {
      return Ending.DANGLES;
    }
    if (2 * own.brands > own.uses) {
      return Ending.CLOSES_BRAND;
    }
    Counts twin = counts.getOrDefault(Plurals.twinOf(word), own);
    if (own.closings + twin.closings > LEAST_SHARE * (own.uses + twin.uses)) {
      return Ending.CLOSES;
    }
    return own.strays >= STRAY_SHARE * own.uses || own.parts > 3 * own.uses
        ? Ending.DANGLES
        : Ending.MODIFIES;
  }

  private Counts countsOf(String word) {
    return counts.computeIfAbsent(word, unused -> new Counts());
  }

  private static boolean startsWithDigit(String token) {
    return !token.isEmpty()
        && WordTokenizer.isDigit(
            token.charAt(
                token.charAt(0) == '#' || token.charAt(0) == '(' ? token.length() - 1 : 0));
  }

  /** The dot of an abbreviation is no pause, and "in." is no preposition. */
  private static boolean isPause(String token, String next) {
    return ",:;)]".indexOf(token.charAt(token.length() - 1)) >= 0
        || "([-|".indexOf(next.charAt(0)) >= 0
        || (FunctionWords.contains(next) && !CONJUNCTIONS.contains(next));
  }
}
