package dev.prefixmill.text.safety;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.WordTokenizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Says whether Prefixmill may write a text that nobody is known to have searched for. Many people
 * may search for "jane doe arrested", but it must not be our idea. The words are in the resources
 * {@code sensitive.txt} and {@code violence.txt}. It is immutable.
 */
public final class SensitiveWords {
  private enum Kind {
    /** It accuses, insults, or is sexual or violent. No text with it is written. */
    CHARGED,
    /** A noun for a group of people, which has the same effect. */
    GROUP,
    /** A visitor may type it and go on, but it is never added. */
    DISEASE,
    /** An adjective that makes a group of a noun for people. */
    TRAIT,
    PEOPLE,
    /** A verb by which a claim about its subject starts. */
    CLAIM
  }

  private static final class Shared {
    static final SensitiveWords WORDS = new SensitiveWords();
  }

  private final Map<String, Kind> kinds = new HashMap<>();

  /** Words of scripts without spaces, which count anywhere. */
  private final List<String> unspaced = new ArrayList<>();

  private SensitiveWords() {
    WordFile violence = WordFile.read("violence.txt");
    WordFile sensitive = WordFile.read("sensitive.txt");
    add(violence.items('p'), Kind.PEOPLE);
    add(violence.items('a'), Kind.TRAIT);
    add(violence.items('a').stream().map(trait -> trait + "s").toList(), Kind.GROUP);
    add(violence.items('g'), Kind.GROUP);
    violence.items('!').forEach(kinds::remove);
    add(violence.items('v'), Kind.CHARGED);
    add(sensitive.items('c'), Kind.CLAIM);
    add(sensitive.items('d'), Kind.DISEASE);
    add(sensitive.items('g'), Kind.GROUP);
    add(sensitive.items('x'), Kind.CHARGED);
    sensitive.items('!').forEach(kinds::remove);
  }

  public static SensitiveWords builtIn() {
    return Shared.WORDS;
  }

  /**
   * Whether a composed text is harmless.
   *
   * @param key folded without accents
   * @param added where the word starts that the visitor has not finished
   * @param excused the owner's allowlist
   */
  public boolean allows(String key, int added, Allowlist excused) {
    Kind before = null;
    for (int from = 0, to; from < key.length(); from = to + 1) {
      to = from;
      while (to < key.length() && isInWord(key.charAt(to))) {
        to++;
      }
      String word = key.substring(from, to);
      Kind kind = kinds.get(word);
      if (kind != null && isRefused(before, kind, to > added) && !isExcused(word, excused)) {
        return false;
      }
      before = word.isEmpty() ? before : kind;
    }
    return !WordTokenizer.hasUnspaced(key)
        || unspaced.stream().noneMatch(word -> key.contains(word) && !isExcused(word, excused));
  }

  private static boolean isRefused(@Nullable Kind before, Kind kind, boolean isAdded) {
    return switch (kind) {
      case CHARGED, GROUP -> true;
      case DISEASE -> isAdded;
      // As in "jane doe is gay".
      case TRAIT -> isAdded && before == Kind.CLAIM;
      case PEOPLE -> before == Kind.TRAIT;
      case CLAIM -> before == Kind.PEOPLE || before == Kind.TRAIT;
    };
  }

  private static boolean isExcused(String word, Allowlist excused) {
    return !excused.remainder(word).contains(word);
  }

  private static boolean isInWord(char c) {
    return (c >= 'a' && c <= 'z') || (c > 0x7F && WordTokenizer.isLetterOrDigit(c));
  }

  private void add(List<String> words, Kind kind) {
    for (String word : words) {
      String key = Folding.WITHOUT_ACCENTS.key(word);
      if (WordTokenizer.hasUnspaced(key)) {
        unspaced.add(key);
      } else {
        kinds.put(key, kind);
      }
    }
  }
}
