package dev.prefixmill.text.safety;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Recognises pornography, slurs and obscenity by the resource {@code offensive.txt}, whose first
 * lines give its syntax. Some words offend anywhere. Others, such as "nude", are only suggestive,
 * and the other words of the query decide.
 */
public final class OffensiveText {
  private static final Pattern CHOICE = Pattern.compile("\\{([^}]*)}");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}]+");

  /** A person's name and then such a word is the commonest form, and has no other sign. */
  private static final Set<String> AFTER_A_NAME = Set.of("nude", "naked", "topless");

  private final Blocklist offensive;
  private final Blocklist anyListed;
  private final Allowlist innocent;
  private final Set<String> suggestive;
  private final Set<String> aggravating;
  private final Set<String> sober;

  private OffensiveText(
      Blocklist offensive,
      Blocklist anyListed,
      Allowlist innocent,
      Set<String> suggestive,
      Set<String> aggravating,
      Set<String> sober) {
    this.offensive = offensive;
    this.anyListed = anyListed;
    this.innocent = innocent;
    this.suggestive = suggestive;
    this.aggravating = aggravating;
    this.sober = sober;
  }

  /** Takes the lines of the owner's allowlist. */
  public static OffensiveText load(List<String> allowed) {
    List<String> lines = lines();
    Folding folding = Folding.WITHOUT_ACCENTS;
    return new OffensiveText(
        Blocklist.of(items(lines, "x "), folding),
        Blocklist.of(
            Stream.concat(items(lines, "x ").stream(), items(lines, "? ").stream()).toList(),
            folding),
        Allowlist.of(
            Stream.concat(allowed.stream(), items(lines, "! ").stream()).toList(), folding),
        Set.copyOf(items(lines, "? ")),
        Set.copyOf(items(lines, "+ ")),
        Set.copyOf(items(lines, "- ")));
  }

  /** Takes a key that was folded without accents. */
  public boolean matches(String key) {
    if (!anyListed.blocks(key)) {
      return false;
    }
    String rest = innocent.remainder(key);
    List<String> words = BETWEEN_WORDS.splitAsStream(rest).distinct().toList();
    long signs = count(words, suggestive);
    boolean afterName =
        words.size() > 2 && words.size() <= 5 && AFTER_A_NAME.contains(words.get(words.size() - 1));
    return offensive.blocks(rest)
        || (signs > 0
            && count(words, sober) == 0
            && (signs + count(words, aggravating) > 1 || afterName));
  }

  private static long count(List<String> words, Set<String> kind) {
    return words.stream()
        .filter(word -> kind.contains(word) || kind.contains(word.replaceFirst("s$", "")))
        .count();
  }

  private static List<String> lines() {
    try (InputStream in = OffensiveText.class.getResourceAsStream("offensive.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> items(List<String> lines, String mark) {
    return lines.stream()
        .filter(line -> line.startsWith(mark))
        .flatMap(line -> Stream.of(line.substring(mark.length()).split(", ", -1)))
        .flatMap(OffensiveText::expand)
        .toList();
  }

  /** Gives a phrase once for each choice in its braces. */
  private static Stream<String> expand(String item) {
    Matcher choice = CHOICE.matcher(item);
    if (!choice.find()) {
      return Stream.of(item);
    }
    return Stream.of(choice.group(1).split("\\|", -1))
        .flatMap(
            option ->
                expand(item.substring(0, choice.start()) + option + item.substring(choice.end())));
  }
}
