package dev.prefixmill.shard.words;

import dev.prefixmill.shard.token.TokenTerms;
import java.util.List;

/**
 * The typed words, as a {@link WordIndex} is asked for them.
 *
 * @param isReading whether its one word is the start of an indexed reading
 */
public record WordQuery(List<Word> words, boolean isReading) {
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
        List.of(new Word(new Term(TokenTerms.READING + start, true), List.of(), false)), true);
  }
}
