package dev.prefixmill.text.spelling;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Applies learned corrections to a key. They are a map from a word, or from two words with a space
 * between, to what is meant. A word that starts such a pair is also there with a space after it and
 * an empty value, so that most words need no second look.
 */
public final class Corrections {
  /** One correction can uncover another, as in "battle feild", "battle field", "battlefield". */
  private static final int MAX_ROUNDS = 3;

  private Corrections() {}

  /** Returns the key itself if it needs no correction. */
  public static String apply(String key, Function<String, @Nullable String> corrections) {
    String corrected = key;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      String next = applyOnce(corrected, corrections);
      if (next == null) {
        break;
      }
      corrected = next;
    }
    return corrected;
  }

  private static @Nullable String applyOnce(
      String key, Function<String, @Nullable String> corrections) {
    String[] tokens = Tokens.split(key);
    boolean changed = false;
    int kept = 0;
    for (int i = 0; i < tokens.length; i++) {
      String token = tokens[i];
      String right = null;
      if (i + 1 < tokens.length
          && corrections.apply(token + ' ') != null
          && !Tokens.word(tokens[i + 1]).isEmpty()) {
        right = corrections.apply(token + ' ' + Tokens.word(tokens[i + 1]));
      }
      if (right != null) {
        token = tokens[++i];
      } else {
        right = corrections.apply(Tokens.word(token));
      }
      changed |= right != null;
      tokens[kept++] = right == null ? token : Tokens.withWord(token, right);
    }
    return changed ? String.join(" ", Arrays.asList(tokens).subList(0, kept)) : null;
  }
}
