package dev.prefixmill.suggest.index;

import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.analysis.Words;
import dev.prefixmill.text.spelling.Slips;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** Finds the keys that bring up pins, by prefix, by their words or in spite of a slip. */
final class Triggers {
  private static final int LEAST_LETTERS_FOR_A_SLIP = 5;

  /** One common slip costs less than this, and two cost more. */
  private static final double ONE_SLIP = 6;

  /** Guessing tests each key with the typed first letter, up to this many. */
  private static final int MAX_GUESSED = 200;

  private record Trigger(String key, List<String> words, int pin) {}

  private final NavigableMap<String, List<Trigger>> byKey = new TreeMap<>();
  private final NavigableMap<String, List<Trigger>> byWord = new TreeMap<>();

  void add(String key, int pin) {
    put(byKey, key, new Trigger(key, List.of(), pin));
  }

  void addWithWords(String key, int pin) {
    Trigger trigger = new Trigger(key, wordsOf(key), pin);
    put(byKey, key, trigger);
    trigger.words.forEach(word -> put(byWord, word, trigger));
  }

  void startingWith(String typed, Set<Integer> pins) {
    under(byKey, typed).forEach(triggers -> triggers.forEach(trigger -> pins.add(trigger.pin)));
  }

  /**
   * In any order, and singular or plural. The last word may be unfinished, if it has three letters
   * or follows another.
   */
  void havingWords(String typed, Set<Integer> pins) {
    List<String> words = byWord.isEmpty() ? List.of() : wordsOf(typed);
    if (words.isEmpty()) {
      return;
    }
    String last = words.get(words.size() - 1);
    String open = typed.endsWith(last) && (words.size() > 1 || last.length() > 2) ? last : "";
    String longest = words.stream().max(Comparator.comparingInt(String::length)).orElseThrow();
    // A singular and its plural share all but their last few letters.
    String start =
        longest.substring(0, Math.max(Math.min(2, longest.length()), longest.length() - 3));
    for (List<Trigger> triggers : under(byWord, start)) {
      for (Trigger trigger : triggers) {
        if (words.stream().allMatch(word -> has(trigger, word, word.equals(open)))) {
          pins.add(trigger.pin);
        }
      }
    }
  }

  void oneSlipFrom(String typed, Set<Integer> pins) {
    if (typed.length() >= LEAST_LETTERS_FOR_A_SLIP) {
      under(byKey, typed.substring(0, 1)).stream()
          .flatMap(List::stream)
          .limit(MAX_GUESSED)
          .filter(trigger -> Slips.costOfStart(typed.strip(), trigger.key, ONE_SLIP) <= ONE_SLIP)
          .forEach(trigger -> pins.add(trigger.pin));
    }
  }

  private static boolean has(Trigger trigger, String typed, boolean isUnfinished) {
    return trigger.words.stream()
        .anyMatch(
            word -> Plurals.areAlike(word, typed) || (isUnfinished && word.startsWith(typed)));
  }

  private static List<String> wordsOf(String key) {
    return Words.of(key).stream().map(Token::term).toList();
  }

  private static void put(NavigableMap<String, List<Trigger>> map, String key, Trigger trigger) {
    map.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(trigger);
  }

  private static Collection<List<Trigger>> under(
      NavigableMap<String, List<Trigger>> map, String start) {
    return map.isEmpty() ? List.of() : map.subMap(start, start + Character.MAX_VALUE).values();
  }
}
