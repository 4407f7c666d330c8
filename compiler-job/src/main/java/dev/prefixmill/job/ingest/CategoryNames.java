package dev.prefixmill.job.ingest;

import dev.prefixmill.text.Folding;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells which names are the same category. */
public final class CategoryNames {
  private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{M}\\p{N}+#]+");

  private static final Pattern Y_OR_IES = Pattern.compile("(?<=..)(?:y|ie)s?$");
  private static final Pattern F_OR_VES = Pattern.compile("(?<=..)[fv]e?s?$");
  private static final Pattern S_OR_ES = Pattern.compile("(?<=.[sxzho])es?$|(?<=..[^s])s$");

  private CategoryNames() {}

  /** Equal for "Coffee Tables" and "coffee table". Counts hold it, so it must never change. */
  public static String key(String name) {
    String folded = Folding.WITHOUT_ACCENTS.key(name).replace("'", "");
    String key =
        WORD_BREAK
            .splitAsStream(folded)
            .filter(word -> !word.isEmpty() && !word.equals("and"))
            .map(word -> Y_OR_IES.matcher(word).replaceFirst("i"))
            .map(word -> F_OR_VES.matcher(word).replaceFirst("v"))
            .map(word -> S_OR_ES.matcher(word).replaceFirst(""))
            .collect(Collectors.joining());
    return key.isEmpty() ? folded : key;
  }
}
