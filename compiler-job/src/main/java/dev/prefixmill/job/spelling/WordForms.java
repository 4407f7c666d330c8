package dev.prefixmill.job.spelling;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.runtime.Saturating;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.spelling.Tokens;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/**
 * Learns how each word is written, so that a list's capitals agree. The catalogue decides where it
 * has the word, and otherwise the votes do. A capital at the start of a query is no evidence in a
 * log where phones add it, or where every query has one. Nor is one in a catalogue that gives one
 * to most words.
 */
public final class WordForms {
  /** Fewer queries than this do not show a habit of the log. */
  private static final int LEAST_QUERIES_FOR_STYLE = 20;

  /** Capitals within a word take effort, so they win with less than a majority. */
  private static final double DELIBERATE_SHARE = 0.3;

  private static final double DELIBERATE_SHARE_ON_PHONES = 0.15;
  private static final int LONGEST_ACRONYM = 5;

  /** How many standard deviations show that phones do not explain a query's capital. */
  private static final double UNLIKELY = 4;

  private enum Style {
    PLAIN,
    /** Most queries are typed both with and without a first capital. */
    PHONES,
    /** Nearly all start with a capital, as the titles of pages do. */
    TITLES
  }

  /** Those of the most queries come first. */
  private record RareForm(int queries, String word, String form)
      implements Serializable, Comparable<RareForm> {
    @Override
    public int compareTo(RareForm other) {
      return queries != other.queries ? other.queries - queries : word.compareTo(other.word);
    }
  }

  private WordForms() {}

  /** The form of each word that somebody wrote otherwise than as its key. */
  public static Map<String, String> learn(LogSample sample, Folding folding) {
    Map<String, String> forms = new HashMap<>();
    if (sample.queries().stream()
        .anyMatch(query -> query.spellings().size() > 1 || !query.text().equals(query.key()))) {
      Style style = styleOf(sample.queries());
      // The second round knows which words are small, and so which texts are merely in title case.
      double usual =
          sample.queries().stream().mapToDouble(WordForms::shareWithCapital).average().orElse(0);
      Map<String, String> first = choose(tally(sample.queries(), style, usual, Map.of()), style);
      forms = choose(tally(sample.queries(), style, usual, first), style);
      forms.putAll(ofRarerWords(sample, style, usual, first));
    }
    forms.putAll(ofTitles(sample));
    forms.entrySet().removeIf(form -> !folding.key(form.getValue()).equals(form.getKey()));
    return forms;
  }

  private static Style styleOf(List<LogSample.Query> queries) {
    long cased = 0;
    long capital = 0;
    long frequent = 0;
    long mixed = 0;
    for (LogSample.Query query : queries) {
      if (Character.isLowerCase(query.key().codePointAt(0))) {
        long withCapital =
            query.spellings().keySet().stream().filter(WordForms::startsWithCapital).count();
        cased++;
        capital += withCapital == query.spellings().size() ? 1 : 0;
        frequent += query.votes() >= 10 ? 1 : 0;
        mixed +=
            query.votes() >= 10 && withCapital > 0 && withCapital < query.spellings().size()
                ? 1
                : 0;
      }
    }
    if (mixed >= LEAST_QUERIES_FOR_STYLE && 2 * mixed >= frequent) {
      return Style.PHONES;
    }
    return cased >= LEAST_QUERIES_FOR_STYLE && 10 * capital >= 9 * cased
        ? Style.TITLES
        : Style.PLAIN;
  }

  /** Holds the ballot for each word that no query of the sample has, on the executors. */
  private static Map<String, String> ofRarerWords(
      LogSample sample, Style style, double usual, Map<String, String> known) {
    JavaRDD<LogSample.Query> rest = sample.rest().queries();
    if (rest == null) {
      return Map.of();
    }
    Set<String> sampled = new HashSet<>();
    sample.queries().forEach(query -> Collections.addAll(sampled, Tokens.words(query.key())));
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(rest.context());
    Broadcast<Set<String>> decided = spark.broadcast(sampled);
    Broadcast<Map<String, String>> small = spark.broadcast(known);
    Map<String, String> forms = new HashMap<>();
    rest.flatMapToPair(
            query ->
                Arrays.stream(Tokens.words(query.key()))
                    .filter(word -> Tokens.isLearnable(word) && !decided.value().contains(word))
                    .distinct()
                    .map(word -> new Tuple2<>(word, query))
                    .iterator())
        .groupByKey(sample.rest().partitions())
        .flatMap(
            word -> {
              List<LogSample.Query> queries = new ArrayList<>();
              word._2().forEach(queries::add);
              queries.sort(Comparator.comparing(LogSample.Query::key));
              return Stream.ofNullable(
                      choose(tally(queries, style, usual, small.value()), style).get(word._1()))
                  .map(form -> new RareForm(queries.size(), word._1(), form))
                  .iterator();
            })
        .takeOrdered(WordCounter.MAX_WORDS)
        .forEach(rare -> forms.put(rare.word, rare.form));
    return forms;
  }

  /**
   * The votes for each form of each word. The usual query has a capital in a share of its votes.
   */
  private static Map<String, Map<String, Long>> tally(
      List<LogSample.Query> queries, Style style, double usual, Map<String, String> known) {
    Map<String, Map<String, Long>> votes = new HashMap<>();
    FormBallot ballot = new FormBallot(queries);
    for (LogSample.Query query : queries) {
      String[] keys = Tokens.words(query.key());
      boolean byPhones = style == Style.PHONES && !hasItsOwnCapital(query, usual);
      query
          .spellings()
          .forEach(
              (text, unused) -> {
                String[] words = Tokens.words(text);
                if (words.length == keys.length) {
                  boolean titleCase = isMerelyTitleCase(words, keys, known);
                  for (int i = 0; i < words.length; i++) {
                    long count = ballot.cast(query, text, keys[i]);
                    if (count == 0) {
                      continue;
                    }
                    Map<String, Long> forms =
                        votes.computeIfAbsent(keys[i], word -> new TreeMap<>());
                    boolean automatic =
                        (titleCase
                                || (style == Style.PHONES && words[i].length() < 3)
                                || (i == 0 && byPhones))
                            && !isDeliberate(words[i]);
                    forms.putIfAbsent(words[i], 0L);
                    forms.merge(automatic ? small(words[i]) : words[i], count, Saturating::add);
                  }
                }
              });
    }
    votes
        .entrySet()
        .removeIf(
            word ->
                !Tokens.isLearnable(word.getKey())
                    || word.getValue().keySet().equals(Set.of(word.getKey())));
    return votes;
  }

  private static Map<String, String> choose(Map<String, Map<String, Long>> tallies, Style style) {
    Map<String, String> forms = new HashMap<>();
    tallies.forEach(
        (word, votes) -> {
          double total = votes.values().stream().mapToDouble(Long::doubleValue).sum();
          double share = style == Style.PHONES ? DELIBERATE_SHARE_ON_PHONES : DELIBERATE_SHARE;
          Map<String, Long> deliberate = new TreeMap<>(votes);
          deliberate
              .entrySet()
              .removeIf(
                  form ->
                      !isDeliberate(form.getKey())
                          || isShouted(form.getKey())
                          || word.length() < 3
                          || (double) form.getValue()
                              < Math.max(CountPolicy.SPELLING_QUORUM, share * total));
          String form = commonest(deliberate.isEmpty() ? votes : deliberate, word);
          // Where all is written with care, a word's capital may mean something, as in "The Who".
          if (style != Style.TITLES
              || (isDeliberate(form)
                  && word.length() > 2
                  && (double) votes.getOrDefault(form, 0L) > 0.8 * total)) {
            forms.put(word, form);
          }
        });
    return forms;
  }

  private static Map<String, String> ofTitles(LogSample sample) {
    Map<String, Map<String, Long>> tallies = new HashMap<>();
    for (int title = 0; title < sample.titles().size(); title++) {
      String text = sample.titles().get(title);
      String[] words = Tokens.words(text);
      String[] keys = Tokens.words(sample.titleKeys().get(title));
      boolean usable =
          words.length == keys.length && text.codePoints().anyMatch(Character::isLowerCase);
      for (int i = 0; usable && i < words.length; i++) {
        if (Tokens.isLearnable(keys[i]) && !FunctionWords.contains(keys[i])) {
          tallies
              .computeIfAbsent(keys[i], unused -> new TreeMap<>())
              .merge(words[i], 1L, Long::sum);
        }
      }
    }
    Map<String, String> forms = new HashMap<>();
    tallies.forEach((word, votes) -> forms.put(word, commonest(votes, word)));
    // Where a catalogue capitalises every word, a first capital says nothing about the word.
    long capitals = forms.values().stream().filter(WordForms::startsWithCapital).count();
    long cased =
        forms.keySet().stream().filter(word -> Character.isLowerCase(word.codePointAt(0))).count();
    if (sample.titles().size() >= LEAST_QUERIES_FOR_STYLE && 2 * capitals > cased) {
      forms.replaceAll((word, form) -> hasDeliberatePart(form) ? form : small(form));
    }
    forms.entrySet().removeIf(form -> form.getKey().equals(form.getValue()));
    return forms;
  }

  /** A tie goes to the key itself, and then to the first in order. */
  private static String commonest(Map<String, Long> votes, String key) {
    return Collections.max(
            votes.entrySet(),
            Map.Entry.<String, Long>comparingByValue()
                .thenComparing(form -> form.getKey().equals(key)))
        .getKey();
  }

  /** Whether every word of substance has a capital, although one of them is usually small. */
  private static boolean isMerelyTitleCase(
      String[] words, String[] keys, Map<String, String> known) {
    boolean anySmall = false;
    for (int i = 0; i < words.length; i++) {
      if (!words[i].isEmpty()
          && Character.isLowerCase(words[i].codePointAt(0))
          && !FunctionWords.contains(keys[i])) {
        return false;
      }
      String form = known.get(keys[i]);
      anySmall |=
          startsWithCapital(words[i])
              && form != null
              && !startsWithCapital(form)
              && !isDeliberate(form);
    }
    return anySmall;
  }

  /** Whether it starts with a capital far more often than the usual share of a query's votes do. */
  private static boolean hasItsOwnCapital(LogSample.Query query, double usual) {
    double excess = shareWithCapital(query) - usual;
    return excess > (1 - usual) / 2
        && excess > UNLIKELY * Math.sqrt(usual * (1 - usual) / (double) query.votes());
  }

  private static double shareWithCapital(LogSample.Query query) {
    double all = 0;
    double capital = 0;
    for (Map.Entry<String, Long> spelling : query.spellings().entrySet()) {
      all += spelling.getValue().doubleValue();
      capital += startsWithCapital(spelling.getKey()) ? spelling.getValue().doubleValue() : 0;
    }
    return capital / Math.max(1, all);
  }

  private static String small(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    return lower.equalsIgnoreCase(word) ? lower : word;
  }

  private static boolean startsWithCapital(String word) {
    return !word.isEmpty() && Character.isUpperCase(word.codePointAt(0));
  }

  private static boolean isDeliberate(String word) {
    return word.codePoints().skip(1).anyMatch(Character::isUpperCase);
  }

  /** "Rim-Mount" has a capital after its hyphen only because it is in a title. */
  private static boolean hasDeliberatePart(String word) {
    String[] parts = word.split("[-/]", -1);
    return Arrays.stream(parts)
        .anyMatch(part -> isDeliberate(part) && (parts.length == 1 || !isShouted(part)));
  }

  private static boolean isShouted(String word) {
    return word.length() > LONGEST_ACRONYM && word.codePoints().noneMatch(Character::isLowerCase);
  }
}
