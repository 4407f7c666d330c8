package dev.prefixmill.job.catalog;

import dev.prefixmill.job.catalog.ProductNames.Name;
import dev.prefixmill.job.catalog.ProductNames.Title;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Chooses the kinds of product that a box offers before a word has been typed. */
final class ProductKinds {
  /** Games and articles have names of their own, so few of their titles share a kind. */
  private static final double LEAST_COVERAGE = 0.5;

  private static final class Tally {
    int titles;
    final Map<String, Integer> spellings = new TreeMap<>();
    final Set<String> firstWords = new HashSet<>();

    /** For a head, how many of its titles have their commonest longer name. */
    int ofCommonestName;

    void add(String spelling, Name name) {
      titles++;
      spellings.merge(spelling, 1, Integer::sum);
      if (firstWords.size() < 2) {
        firstWords.add(name.words().get(0));
      }
    }

    String spelling() {
      return spellings.entrySet().stream().max(Map.Entry.comparingByValue()).orElseThrow().getKey();
    }
  }

  private ProductKinds() {}

  /** The key of each kind, with about how many of the titles it names. */
  static Map<String, Double> of(List<Title> sample, ProductNames names) {
    Map<String, Tally> heads = new HashMap<>();
    Map<String, Tally> longer = new HashMap<>();
    for (Title title : sample) {
      Name name = names.nameOf(title);
      if (name.head() < 0) {
        continue;
      }
      String word = name.words().get(name.head());
      String noun = TitleParts.nounOf(word);
      Tally head = heads.computeIfAbsent(noun, unused -> new Tally());
      head.add(word, name);
      if (name.to() - name.from() > 1) {
        Tally kind = longer.computeIfAbsent(name.kind().replace(word, noun), unused -> new Tally());
        kind.add(name.kind(), name);
        head.ofCommonestName = Math.max(head.ofCommonestName, kind.titles);
      }
    }
    int least = sample.size() < 1000 ? 2 : 3;
    Map<String, Double> kinds = new TreeMap<>();
    int covered = 0;
    for (Tally head : heads.values()) {
      if (head.titles >= least && head.firstWords.size() > 1) {
        covered += head.titles;
        boolean standsAlone =
            !names.isVague(head.spelling()) && head.ofCommonestName < 0.7 * head.titles;
        if (standsAlone && names.headShare(head.spelling()) >= 0.3) {
          kinds.put(head.spelling(), 0.5 * head.titles);
        }
      }
    }
    for (Tally kind : longer.values()) {
      String key = kind.spelling();
      if (kind.titles >= least && kind.firstWords.size() > 1) {
        kinds.put(key, (double) kind.titles);
      }
    }

    return covered >= LEAST_COVERAGE * sample.size() ? kinds : Map.of();
  }
}
