package dev.prefixmill.text.safety;

import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.FunctionWords;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Recognises an act of violence whose object is a group of people, by the words of the resource
 * {@code violence.txt}. Neither offends alone, so "kill weeds" and "kill japanese beetles" stay.
 */
final class Violence {
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{M}\\d$@']+");

  /** The followers of any creed, and the people of most places. */
  private static final Pattern GROUP_BY_ENDING = Pattern.compile("\\p{L}{3,}(?:ists|ians|phobes)");

  private final List<String> acts;
  private final Blocklist violent;
  private final Blocklist ambiguous;
  private final Blocklist following;
  private final Blocklist fates;
  private final Blocklist groups;
  private final Set<String> adjectives;
  private final Set<String> people;
  private final Set<String> fillers;
  private final Set<String> demands;
  private final Set<String> notGroups;

  private Violence(WordFile file) {
    Folding folding = Folding.WITHOUT_ACCENTS;
    acts = Stream.of('v', '?', '<', 'f').flatMap(mark -> file.items(mark).stream()).toList();
    violent = Blocklist.of(file.items('v'), folding);
    ambiguous = Blocklist.of(file.items('?'), folding);
    following = Blocklist.of(file.items('<'), folding);
    fates = Blocklist.of(file.items('f'), folding);
    groups =
        Blocklist.of(
            Stream.concat(file.items('g').stream(), file.items('a').stream().map(a -> a + "s"))
                .toList(),
            folding);
    adjectives = folded(file, 'a');
    people = folded(file, 'p');
    fillers = folded(file, '.');
    demands = folded(file, 'm');
    notGroups = folded(file, '!');
  }

  static Violence load() {
    return new Violence(WordFile.read("violence.txt"));
  }

  /** Blocklist entries, of which a text must hold one to call for violence. */
  List<String> acts() {
    return acts;
  }

  /** Takes a key that was folded without accents. */
  boolean isCalledFor(String key) {
    String[] words = BETWEEN_WORDS.split(key, 0);
    for (int at = 0; at < words.length; at++) {
      boolean plain = violent.blocks(words[at]);
      if ((plain || ambiguous.blocks(words[at])) && hasVictimsFrom(at + 1, words, plain)) {
        return true;
      }
      if ((following.blocks(words[at]) || fates.blocks(words[at])) && hasVictimsBefore(at, words)) {
        return true;
      }
    }
    return false;
  }

  /**
   * An act with an everyday sense, as in "shoot kids" or "hang women", needs its victims named by
   * what they are, and not just by age or sex.
   */
  private boolean hasVictimsFrom(int first, String[] words, boolean plain) {
    boolean singledOut = false;
    boolean otherWord = false;
    for (int at = first; at < words.length; at++) {
      String word = words[at];
      String next = at + 1 < words.length ? words[at + 1] : "";
      // Another noun makes it an attribute, as in "kill baby roaches".
      boolean ends = next.isEmpty() || FunctionWords.contains(next) || fillers.contains(next);
      if (!otherWord && isGroup(word, plain) && (plain || ends)) {
        return true;
      }
      if (people.contains(word) && ends && (plain || singledOut)) {
        return true;
      }
      if (!otherWord && adjectives.contains(word)) {
        if (plain && next.isEmpty() && at > first) {
          return true;
        }
        singledOut = true;
      } else if (word.equals("all")) {
        singledOut = true;
      } else if (!fillers.contains(word) && !people.contains(word)) {
        // No list has every group, but any word before "people" names one.
        if (!next.equals("people") || FunctionWords.contains(word)) {
          return false;
        }
        otherWord = true;
      }
    }
    return false;
  }

  /** As in "jews must die" and "juden vergasen". */
  private boolean hasVictimsBefore(int fate, String[] words) {
    int at = fate - 1;
    boolean demanded = following.blocks(words[fate]);
    for (; at >= 0 && (fillers.contains(words[at]) || demands.contains(words[at])); at--) {
      demanded |= demands.contains(words[at]);
    }
    return demanded && at >= 0 && (isGroup(words[at], true) || people.contains(words[at]));
  }

  private boolean isGroup(String word, boolean byEndingToo) {
    return !notGroups.contains(word)
        && !word.contains("'")
        && (groups.blocks(word) || (byEndingToo && GROUP_BY_ENDING.matcher(word).matches()));
  }

  private static Set<String> folded(WordFile file, char mark) {
    return file.items(mark).stream()
        .map(Folding.WITHOUT_ACCENTS::key)
        .collect(Collectors.toUnmodifiableSet());
  }
}
