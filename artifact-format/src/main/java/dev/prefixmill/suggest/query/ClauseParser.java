package dev.prefixmill.suggest.query;

import dev.prefixmill.shard.words.Term;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Chains;
import dev.prefixmill.text.analysis.FormRules;
import dev.prefixmill.text.analysis.Stemmer;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.analysis.Words;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns typed text into {@link Clause}s, by the rules of one base. It is not thread-safe. */
final class ClauseParser {
  final FormRules rules;
  private final Stemmer stemmer;

  ClauseParser(FormRules rules) {
    this.rules = rules;
    stemmer = new Stemmer(rules.languages());
  }

  /** Takes the text after and before folding. */
  List<Clause> parse(String key, String text) {
    List<Token> words = Words.of(key);
    List<Token> digraphs = Words.withDigraphs(words, text);
    int letters = 0;
    for (int i = 0; i < words.size(); i++) {
      letters += isOptional(words, i) ? 0 : Utf8.length(words.get(i).term());
    }
    List<Clause> clauses = new ArrayList<>();
    boolean afterNumber = false;
    Term joined = null;
    for (int i = 0, chainEnd = 0; i < words.size(); i++) {
      Token word = words.get(i);
      List<Token> parts = Words.parts(key, word);
      if (i >= chainEnd) {
        chainEnd = Chains.end(key, words, i);
        joined = joined(key, words.subList(i, chainEnd), parts.size() > 1);
      }
      for (Token part : parts) {
        clauses.add(
            new Clause(
                termsOf(part, key, digraphs),
                afterNumber ? unitsOf(part, key) : List.of(),
                joined,
                part.from() > word.from(),
                part.isUnspaced(),
                joined == null && letters >= Clause.LEAST_LETTERS && isOptional(words, i)));
        afterNumber = WordTokenizer.isDigit(key.charAt(part.to() - 1));
      }
    }
    return clauses;
  }

  private List<Term> termsOf(Token part, String key, List<Token> digraphs) {
    String word = part.term();
    boolean unfinished = part.to() == key.length();
    List<Term> terms = new ArrayList<>(2);
    terms.add(new Term(word, unfinished));
    if (part.isUnspaced()) {
      String usual = rules.variants().usualFormOf(word);
      if (usual != null) {
        terms.add(new Term(usual, unfinished));
      }
      return terms;
    }
    for (String stem : unfinished ? stemmer.stemsOfStart(word) : stemmer.stems(word)) {
      terms.add(new Term(stem, unfinished && Stemmer.keepsEnd(word, stem)));
    }
    for (Token form : Words.withoutApostrophe(key, part)) {
      terms.add(new Term(form.term(), unfinished && form.to() == part.to()));
    }
    for (Token form : digraphs) {
      if (form.from() == part.from() && form.to() == part.to()) {
        terms.add(new Term(form.term(), unfinished));
      }
    }
    String number = word;
    if (part.to() == key.length() - 1
        && WordTokenizer.mayGoOnAfter(key.charAt(part.to() - 1), key.charAt(part.to()))) {
      number = key.substring(part.from());
      unfinished = true;
      terms.add(new Term(number.endsWith("'") ? word : number, true));
    }
    if (number.indexOf(',') > 0) {
      terms.add(new Term(number.replace(',', '.'), unfinished));
    }
    return terms;
  }

  private List<Term> unitsOf(Token part, String key) {
    if (part.to() == key.length()) {
      return rules.unitsStartingWith(part.term()).stream()
          .map(name -> new Term(name, false))
          .toList();
    }
    String name = rules.unit(part.term());
    return name == null || name.equals(part.term()) ? List.of() : List.of(new Term(name, false));
  }

  /** A closing sign may be followed by more of the chain. */
  private static @Nullable Term joined(String key, List<Token> chain, boolean hasParts) {
    Token last = chain.get(chain.size() - 1);
    boolean goesOn = last.to() == key.length() - 1 && Chains.mayLink(key, last);
    String joined = chain.size() > 1 || hasParts || goesOn ? Chains.joined(chain) : null;
    return joined == null ? null : new Term(joined, goesOn || last.to() == key.length());
  }

  private static boolean isOptional(List<Token> words, int word) {
    return word < words.size() - 1 && FunctionWords.isOptional(words.get(word).term());
  }
}
