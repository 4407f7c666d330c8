package dev.prefixmill.text;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Articles, prepositions and conjunctions, on which no suggestion should end. The list is
 * model-written. It leaves out a word that is a noun or a name in another of its languages, such as
 * "die" or "pour".
 */
public final class FunctionWords {
  private static final Set<String> WORDS =
      new HashSet<>(
          List.of(
              String.join(
                      " ",
                      "& a an and are as at by for from in into is its my of on onto or per than that the to versus vs w with without your",
                      "das der dem ein eine einen fur für im mit ohne und vom von zu zum zur",
                      "au aux avec dans de des du en et la le les sur un une",
                      "del el las los para por una y",
                      "di della em uma",
                      "een het voor",
                      "в для и из к на от по с",
                      "في من على",
                      "的 和 与 の は を に が")
                  .split(" ", -1)));

  private static final Set<String> STARTS =
      WORDS.stream()
          .flatMap(
              word ->
                  IntStream.rangeClosed(0, word.length()).mapToObj(end -> word.substring(0, end)))
          .collect(Collectors.toCollection(HashSet::new));

  private static final Set<String> AFTER_A_NAME =
      Set.of(
          "with",
          "for",
          "in",
          "w/",
          "without",
          "featuring",
          "including",
          "includes",
          "fits",
          "mit",
          "fur",
          "für",
          "avec",
          "pour",
          "con",
          "para",
          "com",
          "per",
          "met",
          "voor",
          "для",
          "с");

  private FunctionWords() {}

  /** Whether a word ends a remark on a product, as in "Tool Only", and so can end no name. */
  public static boolean endsRemark(String word) {
    return word.equals("only") || word.equals("included") || word.equals("each");
  }

  /** Whether a product's name ends before a token, as it does in "Filter for Refrigerators". */
  public static boolean followsName(String token) {
    return AFTER_A_NAME.contains(token);
  }

  public static boolean anyStartsWith(String start) {
    return STARTS.contains(start);
  }

  /** Takes a folded word. */
  public static boolean contains(String word) {
    return WORDS.contains(word);
  }

  /** Whether typed text means the same without a word. */
  public static boolean isOptional(String word) {
    return WORDS.contains(word) && !isNegation(word);
  }

  public static boolean isNegation(String word) {
    return word.equals("without") || word.equals("ohne");
  }
}
