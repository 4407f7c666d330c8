package dev.prefixmill.shard.words;

import dev.prefixmill.shard.token.TokenTerms;
import dev.prefixmill.text.Plurals;
import java.util.ArrayList;
import java.util.List;

/**
 * The typed words, as a {@link WordIndex} is asked for them.
 *
 * @param isReading whether its one word is the start of an indexed reading
 * @param heads unless it is empty, a title must also have one of these {@link #headTerms}
 */
public record WordQuery(List<Word> words, boolean isReading, List<Term> heads) {
  /** Starts the term for the word that says what kind of product a title names. No word has it. */
  private static final char HEAD = '^';

  /**
   * An entry has a word exactly if it has the typed term, and in some form if it has a term of each
   * part.
   *
   * @param parts empty for a small word that a match by forms can do without
   * @param isChained whether one term of an entry may stand for several parts and words
   */
  public record Word(Term typed, List<List<Term>> parts, boolean isChained) {}

  public static WordQuery ofReading(String start) {
    return new WordQuery(
        List.of(new Word(new Term(TokenTerms.READING + start, true), List.of(), false)),
        true,
        List.of());
  }

  /**
   * The terms of a head noun, in its own number and in the singular, after a word that may be
   * empty.
   */
  public static List<Term> headTerms(String before, String word, boolean isPrefix) {
    String start = before.isEmpty() ? "" + HEAD : "" + HEAD + HEAD + before + HEAD;
    List<Term> terms = new ArrayList<>(List.of(new Term(start + word, isPrefix)));
    Plurals.singulars(word).forEach(singular -> terms.add(new Term(start + singular, false)));
    return terms;
  }
}
