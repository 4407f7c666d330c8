package dev.prefixmill.shard.words;

import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.spelling.Tokens;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * Learns from titles which words a name can end on. "Faucet" and "white" often come before a pause,
 * such as a comma, "with" or the end. "Featuring", "heavy-duty" and most numbers need more words.
 */
final class ClosingWords {
  private static final double LEAST_SHARE = 0.12;

  /** These join two modifiers as often as two names. */
  private static final Set<String> CONJUNCTIONS = Set.of("&", "and", "or", "und", "et", "y", "to");

  private static final class Counts {
    int uses;
    int closings;
  }

  private final Map<String, Counts> counts = new HashMap<>();

  /** Takes the folded text of a title. Its first word counts too, since that is mostly a brand. */
  void add(String title) {
    TitleWords.split(title, part -> counts.computeIfAbsent(part, unused -> new Counts()));
    String[] tokens = Tokens.split(title);
    for (int i = 0; i < tokens.length; i++) {
      String word = Tokens.word(tokens[i]);
      if (word.isEmpty()) {
        continue;
      }
      Counts seen = counts.computeIfAbsent(word, unused -> new Counts());
      boolean isName = i == 0 && Tokens.isAlphabetic(word);
      seen.uses++;
      seen.closings +=
          isName || i == tokens.length - 1 || isPause(tokens[i], tokens[i + 1]) ? 1 : 0;
    }
  }

  /** Whether the titles have a word, and seldom end a name on it in either number. */
  boolean needsMore(String word) {
    Counts own = counts.get(word);
    if (own == null) {
      return false;
    }
    Counts twin = counts.getOrDefault(Plurals.twinOf(word), own);
    return own.closings + twin.closings <= LEAST_SHARE * (own.uses + twin.uses);
  }

  /** The dot of an abbreviation is no pause, and "in." is no preposition. */
  private static boolean isPause(String token, String next) {
    return ",:;)]".indexOf(token.charAt(token.length() - 1)) >= 0
        || "([-|".indexOf(next.charAt(0)) >= 0
        || (FunctionWords.contains(next) && !CONJUNCTIONS.contains(next));
  }
}
