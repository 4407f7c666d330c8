package dev.prefixmill.suggest.oracle;

import com.ibm.icu.lang.UScript;
import dev.prefixmill.text.FunctionWords;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Near-duplicates as the manual defines them. */
final class PlainNearDuplicates {
  private static final Pattern SEPARATORS = Pattern.compile("[ .,:-]+");
  private static final Pattern NUMBER =
      Pattern.compile("(?:(?<![^ ])[.-]|(?<=[0-9])[.,:-])?[0-9]+");

  private PlainNearDuplicates() {}

  /** Whether one key hides another below it, under {@code fold}, {@code keep} or a ratio. */
  static boolean hides(
      String policy, String above, double weight, String below, double belowWeight) {
    return switch (policy) {
      case "keep" -> false;
      case "fold" ->
          areVariants(above, below, weight >= 10 * belowWeight)
              || (weight >= 10 * belowWeight && isMisspelled(above, below));
      default -> {
        int longer = Math.max(PlainTypos.length(above), PlainTypos.length(below));
        BigDecimal needed = new BigDecimal(policy).multiply(BigDecimal.valueOf(longer));
        yield BigDecimal.valueOf(longer - distance(above, below, false)).compareTo(needed) >= 0;
      }
    };
  }

  private static boolean areVariants(String a, String b, boolean dominant) {
    List<String> x = words(a);
    List<String> y = words(b);
    if (x.isEmpty() || y.isEmpty()) {
      return false;
    }
    String joinedX = String.join("", x);
    String joinedY = String.join("", y);
    boolean longEndings = x.get(x.size() - 1).length() >= 3 && y.get(y.size() - 1).length() >= 3;
    return (joinedX.equals(joinedY)
            || (longEndings && areOneWord(joinedX, joinedY))
            || (x.size() == y.size()
                && IntStream.range(0, x.size()).allMatch(i -> areOneWord(x.get(i), y.get(i))))
            || (dominant && canPair(x, y) && !(isDirected(x) && isDirected(y))))
        && numbers(a).equals(numbers(b));
  }

  private static boolean isDirected(List<String> words) {
    return IntStream.range(1, words.size() - 1).anyMatch(i -> FunctionWords.contains(words.get(i)));
  }

  /** Tries every way of pairing the words. */
  private static boolean canPair(List<String> x, List<String> y) {
    if (x.isEmpty() || x.size() != y.size()) {
      return x.size() == y.size();
    }
    for (String partner : new LinkedHashSet<>(y)) {
      List<String> others = new ArrayList<>(y);
      others.remove(partner);
      if (areOneWord(x.get(0), partner) && canPair(x.subList(1, x.size()), others)) {
        return true;
      }
    }
    return false;
  }

  private static boolean areOneWord(String a, String b) {
    return a.equals(b)
        || (b.endsWith("s") && plurals(a).contains(b))
        || (a.endsWith("s") && plurals(b).contains(a));
  }

  private static List<String> plurals(String word) {
    if (!word.matches(".*[a-z]{3}")) {
      return List.of();
    }
    return List.of(
        word.replaceAll("[^s]$", "$0s"),
        word.replaceAll("[sxzho]$", "$0es"),
        word.replaceAll("y$", "ies"),
        word.replaceAll("(?:f|(?<=i)fe)$", "ves"));
  }

  private static List<String> words(String key) {
    return SEPARATORS.splitAsStream(key.replace("'", "")).filter(word -> !word.isEmpty()).toList();
  }

  private static List<String> numbers(String key) {
    return NUMBER.matcher(key).results().map(MatchResult::group).toList();
  }

  /** Whether the keys differ in one word, which has six or more letters and is one edit away. */
  private static boolean isMisspelled(String popular, String rare) {
    String[] x = popular.split(" ", -1);
    String[] y = rare.split(" ", -1);
    if (x.length != y.length) {
      return false;
    }
    int[] differing = IntStream.range(0, x.length).filter(i -> !x[i].equals(y[i])).toArray();
    if (differing.length != 1) {
      return false;
    }
    String word = x[differing[0]];
    String other = y[differing[0]];
    return PlainTypos.length(word) >= 6
        && (word + other)
            .codePoints()
            .allMatch(c -> PlainWords.isLetterOrMark(c) && UScript.getScript(c) != UScript.HANGUL)
        && distance(word, other, true) == 1;
  }

  private static int distance(String first, String second, boolean swaps) {
    int[] a = first.codePoints().toArray();
    int[] b = second.codePoints().toArray();
    int[][] d = new int[a.length + 1][b.length + 1];
    Arrays.setAll(d[0], j -> j);
    for (int i = 1; i <= a.length; i++) {
      d[i][0] = i;
      for (int j = 1; j <= b.length; j++) {
        int replace = d[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
        d[i][j] = Math.min(replace, 1 + Math.min(d[i - 1][j], d[i][j - 1]));
        if (swaps && i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length][b.length];
  }
}
