package dev.prefixmill.job.analysis;

import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.analysis.Chains;
import dev.prefixmill.text.analysis.FormRules;
import dev.prefixmill.text.analysis.Stemmer;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.analysis.Words;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives a query, a phrase or a title its {@link Token}s: the parts of its words, their other forms,
 * their synonyms and their readings. The same text always gets the same tokens from the same
 * tables. An instance is not thread-safe.
 */
public final class Analyzer {
  /** A text with more gets only the first, so that no entry can be very large. */
  private static final int MAX_TOKENS = 600;

  private final Function<String, @Nullable String> compounds;
  private final Function<String, @Nullable String> synonyms;
  private final FormRules rules;
  private final Numerals numerals;
  private final Stemmer stemmer;
  private final Segmenter segmenter;
  private final Readings readings;

  /** Takes the tables of a {@link Dictionary}. */
  public Analyzer(
      Function<Dictionary.Table, Function<String, @Nullable String>> tables, Folding folding) {
    compounds = tables.apply(Dictionary.Table.COMPOUNDS);
    synonyms = tables.apply(Dictionary.Table.SYNONYMS);
    rules =
        new FormRules(
            tables.apply(Dictionary.Table.LANGUAGES),
            tables.apply(Dictionary.Table.UNITS),
            tables.apply(Dictionary.Table.VARIANTS));
    numerals = new Numerals(rules, tables.apply(Dictionary.Table.NUMERALS), folding);
    stemmer = new Stemmer(rules.languages());
    segmenter = new Segmenter(folding);
    readings = new Readings(rules.languages(), segmenter);
  }

  /** The analyzer that a base was built with, or null if it has no tokens. */
  public static @Nullable Analyzer of(Version base) {
    return base.dictionary() == null || !base.manifest().kinds().contains(MatchKind.WORD)
        ? null
        : new Analyzer(table -> base.table(table)::get, base.manifest().folding());
  }

  public List<Token> analyze(String key, String text) {
    List<Token> words = Words.of(key);
    List<Token> segments = segmenter.segment(key, text, words);
    Set<Token> tokens = new LinkedHashSet<>(readings.of(key, text, segments));
    List<Token> leaves = new ArrayList<>();
    for (Token segment : segments) {
      for (Token part : Words.parts(key, segment)) {
        leaves.add(part);
        addForms(key, part, tokens);
      }
    }
    tokens.addAll(Words.withDigraphs(words, text));
    addJoined(key, segments, tokens);
    addChains(key, words, tokens);
    addFormsOfRuns(words, segments, tokens);
    numerals.addDigits(words, tokens);
    if (Numbers.hasDigit(key)) {
      numerals.addSpellings(key, words, tokens);
      Numbers.addUnits(key, leaves, rules, tokens);
      Numbers.addForms(key, leaves, tokens);
    }
    // A part needs no token if it is a whole word, or if a reading marks its start.
    BitSet read = new BitSet();
    tokens.stream()
        .filter(token -> token.kind() == Token.Kind.READING)
        .forEach(token -> read.set(token.from()));
    leaves.stream()
        .filter(leaf -> !(leaf.isUnspaced() && read.get(leaf.from())) && !words.contains(leaf))
        .forEach(tokens::add);
    List<Token> all = new ArrayList<>(tokens);
    all.addAll(Synonyms.find(leaves, stemmer, synonyms));
    return all.size() > MAX_TOKENS ? all.subList(0, MAX_TOKENS) : all;
  }

  /**
   * The tokens of a phrase. They would take much room, so a phrase of several words gets them only
   * if it writes a number or a unit in an unusual way.
   */
  public List<Token> analyzePhrase(String key, String text) {
    List<Token> words = Words.of(key);
    if (key.indexOf(' ') < 0) {
      long runs = segmenter.segment(key, text, words).stream().filter(Token::isUnspaced).count();
      return runs <= 1 ? analyze(key, text) : List.of();
    }
    List<Token> unusual = new ArrayList<>();
    numerals.addDigits(words, unusual);
    if (Numbers.hasDigit(key)) {
      Numbers.addUnits(key, Numbers.leavesOf(key), rules, unusual);
    }
    return unusual.isEmpty() ? List.of() : analyze(key, text);
  }

  private void addFormsOfRuns(List<Token> words, List<Token> segments, Set<Token> tokens) {
    for (Token run : words) {
      if (run.isUnspaced()) {
        addUsualForm(run, tokens);
        addRomaji(run, tokens);
      }
    }
    for (Token word : segments) {
      if (word.term().indexOf('ゔ') >= 0) {
        addUsualForm(word, tokens);
      }
      // A shorter word within a run is mostly a particle or an ending.
      if (word.term().length() > 2) {
        addRomaji(word, tokens);
      }
    }
  }

  private void addUsualForm(Token run, Set<Token> tokens) {
    String usual = rules.variants().usualFormOf(run.term());
    if (usual != null) {
      tokens.add(run.form(usual));
    }
  }

  private static void addRomaji(Token word, Set<Token> tokens) {
    if (word.isUnspaced()
        && word.term().length() > 1
        && word.term().chars().allMatch(c -> c >= 'ぁ' && c <= 'ー')) {
      Romaji.of(word.term()).forEach(latin -> tokens.add(word.form(latin)));
    }
  }

  /** Joins a chain unless its parts, typed with nothing between them, would find it anyway. */
  private static void addChains(String key, List<Token> words, Set<Token> tokens) {
    for (int first = 0, end; first < words.size(); first = end) {
      end = Chains.end(key, words, first);
      List<Token> chain = words.subList(first, end);
      String joined = chain.size() > 1 ? Chains.joined(chain) : null;
      if (joined != null
          && Words.parts(joined, Token.part(joined, 0, joined.length())).size()
              < chain.stream().mapToInt(word -> Words.parts(key, word).size()).sum()) {
        tokens.add(
            new Token(Token.Kind.FORM, chain.get(0).from(), words.get(end - 1).to(), joined));
      }
    }
  }

  private void addForms(String key, Token word, Set<Token> tokens) {
    addStems(word, tokens);
    String plural = Plurals.irregularOf(word.term());
    if (plural != null) {
      tokens.add(word.form(plural));
    }
    for (Token form : Words.withoutApostrophe(key, word)) {
      tokens.add(form);
      if (form.kind() == Token.Kind.PART) {
        addStems(form, tokens);
      }
    }
    String split = compounds.apply(word.term());
    if (split != null) {
      int at = word.from();
      for (String half : Tokens.split(split)) {
        at = key.indexOf(half, at);
        Token part = Token.part(key, at, at + half.length());
        tokens.add(part);
        addStems(part, tokens);
        at = part.to();
      }
    }
  }

  private void addStems(Token word, Set<Token> tokens) {
    for (String stem : stemmer.stems(word.term())) {
      tokens.add(word.form(stem));
    }
  }

  /**
   * Joins two words that a sign stands between, as in "t-shirt", or that the log also has as one.
   */
  private void addJoined(String key, List<Token> words, Set<Token> tokens) {
    for (int i = 1; i < words.size(); i++) {
      Token first = words.get(i - 1);
      Token second = words.get(i);
      int ampersand = key.indexOf('&', first.to());
      if (ampersand >= 0 && ampersand < second.from()) {
        tokens.add(new Token(Token.Kind.FORM, ampersand, ampersand + 1, "and"));
      }
      if (second.from() == first.to() + 1 && !first.isUnspaced() && !second.isUnspaced()) {
        String joined = first.term() + second.term();
        boolean bySign = key.charAt(first.to()) != ' ';
        if (bySign
            ? joined.length() > 2 && Tokens.isAlphabetic(joined.replace("'", ""))
            : compounds.apply(joined) != null) {
          Token form =
              new Token(Token.Kind.FORM, first.from(), second.to(), joined.replace("'", ""));
          tokens.add(form);
          addStems(form, tokens);
        }
      }
    }
  }
}
