package dev.prefixmill.text.spelling;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The error model of a noisy channel, as in Kernighan, Church and Gale (1990): how unlikely it is
 * that someone who meant one text typed another. It is an edit distance in which each kind of slip
 * has its own cost. A cost is the negative natural logarithm of a chance, so costs add up.
 */
public final class Slips {
  /** A space, hyphen, dot or apostrophe that was added, dropped or exchanged for another. */
  public static final double SPACING = 1.6;

  /** No slip that adds, drops or changes a letter costs less. */
  public static final double LEAST_OF_A_LETTER = 4;

  private static final double DOUBLING = LEAST_OF_A_LETTER;
  private static final double TRANSPOSITION = 4.3;
  private static final double VOWEL = 4.7;
  private static final double OMISSION = 5;
  private static final double SOUND_ALIKE = 5.2;
  private static final double NEXT_KEY = 5.5;
  private static final double INSERTION = 5.7;
  private static final double SUBSTITUTION = 7;

  /** People seldom get the first letter wrong. */
  private static final double AT_FIRST_LETTER = 1.2;

  private static final String SEPARATORS = " -.,:'";
  private static final String VOWELS = "aeiouyаеиоуыэюяіїєαεηιουωاوي";
  private static final String ALIKE =
      "ck cs sz kq gj mn fv dt bp bv vw сз дт бп вф гк жш шщ ьъ سص ذز ظض هة";
  private static final String KEY_ROWS =
      "qwertyuiop asdfghjkl zxcvbnm йцукенгшщзхъ фывапролджэ ячсмитьбю";

  private static final int LAST_LISTED = (VOWELS + ALIKE + KEY_ROWS).chars().max().orElseThrow();

  /** Texts are never aligned further out of step than this, so long ones take linear time. */
  private static final int BAND = 8;

  private static final int ASCII = 128;
  private static final double[] ASCII_SUBSTITUTIONS =
      IntStream.range(0, ASCII * ASCII)
          .mapToDouble(pair -> substitution((char) (pair / ASCII), (char) (pair % ASCII)))
          .toArray();

  private Slips() {}

  /** The cost of typing one whole text for another. */
  public static double cost(String typed, String meant) {
    int end = 0;
    int at = sharedStart(typed, meant);
    int shorter = Math.min(typed.length(), meant.length()) - at;
    while (end < shorter
        && typed.charAt(typed.length() - 1 - end) == meant.charAt(meant.length() - 1 - end)) {
      end++;
    }
    int extra = typed.length() - end - at;
    int missing = meant.length() - end - at;
    if (extra <= 1 && missing <= 1) {
      // One slip, which is what a corrector asks about hundreds of times, needs no table.
      double apart =
          (extra == 0 ? 0 : unmatched(typed, at, INSERTION))
              + (missing == 0 ? 0 : unmatched(meant, at, OMISSION));
      return extra + missing < 2
          ? apart
          : Math.min(apart, substitution(typed.charAt(at), meant.charAt(at), at));
    }
    double[] costs =
        lastRow(typed, typed.length() - end, meant, meant.length() - end, Double.MAX_VALUE);
    return costs[costs.length - 1];
  }

  /** The least cost of typing a text for any start of another. */
  public static double costOfStart(String typed, String meant) {
    return costOfStart(typed, meant, Double.MAX_VALUE);
  }

  /**
   * The same, or infinity if that is over a bound. Texts that are far apart then take less time.
   */
  public static double costOfStart(String typed, String meant, double most) {
    int end = Math.min(meant.length(), typed.length() + typed.length() / 4 + 2);
    double least = min(lastRow(typed, typed.length(), meant, end, most));
    return least <= most ? least : Double.POSITIVE_INFINITY;
  }

  /**
   * The costs of the typed text against each length of the meant one, after their shared start. It
   * returns an earlier row once every cost is sure to be over {@code most}.
   */
  private static double[] lastRow(
      String typed, int typedEnd, String meant, int meantEnd, double most) {
    int from = Math.min(sharedStart(typed, meant), Math.min(typedEnd, meantEnd));
    int width = meantEnd - from + 1;
    int band = BAND + (most < Double.MAX_VALUE ? 0 : Math.abs(typedEnd - meantEnd));
    double[] twoUp = new double[width];
    Arrays.fill(twoUp, Double.POSITIVE_INFINITY);
    double[] up = twoUp.clone();
    double[] row = twoUp.clone();
    double[] omissions = new double[width];
    row[0] = 0;
    for (int j = 1; j < width; j++) {
      omissions[j] = unmatched(meant, from + j - 1, OMISSION);
      row[j] = j > band ? row[j] : row[j - 1] + omissions[j];
    }
    double leastAbove = 0;
    for (int i = from; i < typedEnd; i++) {
      double[] spare = twoUp;
      twoUp = up;
      up = row;
      row = spare;
      char c = typed.charAt(i);
      double insertion = unmatched(typed, i, INSERTION);
      int first = Math.max(1, Math.min(width, i - from + 1 - band));
      Arrays.fill(row, Math.max(0, first - 4), first, Double.POSITIVE_INFINITY);
      row[first - 1] = up[first - 1] + insertion;
      double least = row[first - 1];
      for (int j = first, end = Math.min(width, i - from + 2 + band); j < end; j++) {
        int at = from + j - 1;
        char wanted = meant.charAt(at);
        double best = lesser(up[j] + insertion, row[j - 1] + omissions[j]);
        if (up[j - 1] < best) {
          best = lesser(best, up[j - 1] + (c == wanted ? 0 : substitution(c, wanted, at)));
        }
        if (i > from && j > 1 && c == meant.charAt(at - 1) && typed.charAt(i - 1) == wanted) {
          best = lesser(best, twoUp[j - 2] + TRANSPOSITION);
        }
        row[j] = best;
        least = lesser(least, best);
      }
      if (least > most && leastAbove > most) {
        break;
      }
      leastAbove = least;
    }
    return row;
  }

  /** {@link Math#min} is slower, because it has to mind NaN and the sign of zero. */
  private static double lesser(double a, double b) {
    return a < b ? a : b;
  }

  private static double min(double[] costs) {
    double least = costs[0];
    for (double cost : costs) {
      least = Math.min(least, cost);
    }
    return least;
  }

  /** The cost of a character that one text has and the other lacks. */
  private static double unmatched(String text, int at, double usual) {
    char c = text.charAt(at);
    if (SEPARATORS.indexOf(c) >= 0) {
      return SPACING;
    }
    if ((at > 0 && text.charAt(at - 1) == c)
        || (at + 1 < text.length() && text.charAt(at + 1) == c)) {
      return DOUBLING;
    }
    return usual - (VOWELS.indexOf(c) >= 0 ? 0.4 : 0) + (at == 0 ? AT_FIRST_LETTER : 0);
  }

  private static double substitution(char typed, char meant, int at) {
    double cost =
        (typed | meant) < ASCII
            ? ASCII_SUBSTITUTIONS[typed * ASCII + meant]
            : typed > LAST_LISTED || meant > LAST_LISTED
                ? SUBSTITUTION
                : substitution(typed, meant);
    return cost + (at == 0 && cost != SPACING ? AT_FIRST_LETTER : 0);
  }

  private static double substitution(char typed, char meant) {
    if (SEPARATORS.indexOf(typed) >= 0 && SEPARATORS.indexOf(meant) >= 0) {
      return SPACING;
    }
    if (VOWELS.indexOf(typed) >= 0 && VOWELS.indexOf(meant) >= 0) {
      return VOWEL;
    }
    if (areAdjacent(ALIKE, typed, meant)) {
      return SOUND_ALIKE;
    }
    return areAdjacent(KEY_ROWS, typed, meant) ? NEXT_KEY : SUBSTITUTION;
  }

  private static boolean areAdjacent(String runs, char a, char b) {
    for (int at = runs.indexOf(a); at >= 0 && a != ' ' && b != ' '; at = runs.indexOf(a, at + 1)) {
      if ((at > 0 && runs.charAt(at - 1) == b)
          || (at + 1 < runs.length() && runs.charAt(at + 1) == b)) {
        return true;
      }
    }
    return false;
  }

  /** How many characters two texts start with in common. */
  public static int sharedStart(String a, String b) {
    int shared = 0;
    while (shared < a.length() && shared < b.length() && a.charAt(shared) == b.charAt(shared)) {
      shared++;
    }
    return shared;
  }
}
