package dev.prefixmill.suggest.query;

import dev.prefixmill.shard.words.Term;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Stemmer;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.analysis.Words;
import java.util.ArrayList;
import java.util.List;

/**
 * One typed word, or one part of it, which some token of a key has to match.
 *
 * @param terms the word as it was typed, and then its other forms
 * @param glued whether it was typed with no space before it, so that it must follow in the key too
 * @param unspaced whether it is a run of a script without spaces, and so may be several words
 * @param optional whether it is a function word that a key need not have
 */
record Clause(List<Term> terms, boolean glued, boolean unspaced, boolean optional) {
  /** Function words may be left out only if the other words have this many bytes. */
  private static final int LEAST_LETTERS_LEFT = 3;

  /**
   * Analyzes typed text.
   *
   * @param key the text after folding
   */
  static List<Clause> parse(String key, String text, Stemmer stemmer) {
    List<Token> words = Words.of(key);
    List<Token> digraphs = Words.withDigraphs(words, text);
    int letters = 0;
    for (int i = 0; i < words.size(); i++) {
      letters += isOptional(words, i) ? 0 : Utf8.length(words.get(i).term());
    }
    List<Clause> clauses = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      Token word = words.get(i);
      for (Token part : Words.parts(key, word)) {
        boolean unfinished = part.to() == key.length();
        List<Term> terms = new ArrayList<>(2);
        terms.add(new Term(part.term(), unfinished));
        for (String stem : part.isUnspaced() ? List.<String>of() : stemmer.stems(part.term())) {
          terms.add(new Term(stem, unfinished && Stemmer.keepsEnd(part.term(), stem)));
        }
        for (Token form : Words.withoutApostrophe(key, part)) {
          terms.add(new Term(form.term(), unfinished && form.to() == part.to()));
        }
        for (Token form : digraphs) {
          if (form.from() == part.from() && form.to() == part.to()) {
            terms.add(new Term(form.term(), unfinished));
          }
        }
        clauses.add(
            new Clause(
                terms,
                part.from() > word.from(),
                part.isUnspaced(),
                letters >= LEAST_LETTERS_LEFT && isOptional(words, i)));
      }
    }
    return clauses;
  }

  /** Whether it is too short a start to be worth finding within words. */
  boolean isVague() {
    return typed().isPrefix
        && !unspaced
        && !glued
        && typed().bytes.length < LEAST_LETTERS_LEFT
        && !WordTokenizer.isDigit(typed().bytes[0]);
  }

  Term typed() {
    return terms.get(0);
  }

  private static boolean isOptional(List<Token> words, int word) {
    return word < words.size() - 1 && FunctionWords.isOptional(words.get(word).term());
  }
}
