package dev.prefixmill.text.safety;

import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Plurals;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Recognises pornography, slurs, obscenity and calls to violence. The first lines of the resource
 * {@code offensive.txt} give its syntax. Some words offend anywhere. Others, such as "nude", are
 * only suggestive, and the other words of the query decide.
 */
public final class OffensiveText {
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}]+");

  /** A person's name and then such a word is the commonest form, and has no other sign. */
  private static final Set<String> AFTER_A_NAME = Set.of("nude", "naked", "topless");

  /**
   * A part number in which x stands for any digit. It has no long word, and is neither a site in
   * .xxx nor just xxx with an age or a year.
   */
  private static final Pattern PART_FAMILY =
      Pattern.compile(
          "(?<![^ ])(?=[^ ]*\\d)(?=[^ ]*xxx)(?![^ ]*[a-wyz]{5})"
              + "(?!(?:(?:18\\W?x++|x++\\W?(?:18|20\\d\\d)|[^ ]*\\.xxx)(?![^ ])))[^ ]++");

  private final Blocklist offensive;
  private final Blocklist slips;
  private final Violence violence = Violence.load();
  private final Allowlist innocent;
  private final Set<String> suggestive;
  private final Set<String> aggravating;
  private final Set<String> sober;

  /** Nearly every key is cleared by this alone. */
  private final Blocklist anyListed;

  private OffensiveText(WordFile file, Stream<String> allowed) {
    Folding folding = Folding.WITHOUT_ACCENTS;
    Set<String> otherWords = Set.copyOf(file.items('='));
    List<String> mistyped =
        file.items('~').stream()
            .flatMap(Mistypings::of)
            .filter(slip -> !otherWords.contains(slip))
            .toList();
    offensive = Blocklist.of(file.items('x'), folding);
    slips = Blocklist.literal(mistyped, folding);
    innocent = Allowlist.of(Stream.concat(allowed, file.items('!').stream()), folding);
    suggestive = Set.copyOf(file.items('?'));
    aggravating = Set.copyOf(file.items('+'));
    sober = Set.copyOf(file.items('-'));
    anyListed =
        Blocklist.of(
            Stream.of(file.items('x'), file.items('?'), mistyped, violence.acts())
                .flatMap(List::stream)
                .toList(),
            folding);
  }

  /** Takes the lines of the owner's allowlist. */
  public static OffensiveText load(List<String> allowed) {
    return load(allowed.stream());
  }

  public static OffensiveText load(Stream<String> allowed) {
    return new OffensiveText(WordFile.read("offensive.txt"), allowed);
  }

  /** Takes a key that was folded without accents. */
  public boolean matches(String key) {
    if (!anyListed.blocks(key)) {
      return false;
    }
    String rest = innocent.remainder(key);
    if (rest.contains("xxx")) {
      rest = PART_FAMILY.matcher(rest).replaceAll("0");
    }
    return offensive.blocks(rest)
        || slips.blocks(rest)
        || violence.isCalledFor(rest)
        || isSuggestive(rest);
  }

  private boolean isSuggestive(String key) {
    List<String> words = BETWEEN_WORDS.splitAsStream(key).distinct().toList();
    long signs = count(words, suggestive);
    boolean afterName =
        words.size() > 2 && words.size() <= 5 && AFTER_A_NAME.contains(words.get(words.size() - 1));
    return signs > 0
        && count(words, sober) == 0
        && (signs + count(words, aggravating) > 1 || afterName);
  }

  private static long count(List<String> words, Set<String> kind) {
    return words.stream().filter(word -> Plurals.isAmong(word, kind::contains)).count();
  }
}
