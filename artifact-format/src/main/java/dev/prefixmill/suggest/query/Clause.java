package dev.prefixmill.suggest.query;

import dev.prefixmill.shard.words.Term;
import dev.prefixmill.text.WordTokenizer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One typed word, or one part of it, which some token of a key has to match.
 *
 * @param terms the word as it was typed, and then its other forms
 * @param units the units that it may name, which match only after the number before it
 * @param joined the same for all the clauses of a chain such as "6204-2rs", which may match
 *     together as one word without signs
 * @param glued whether it was typed with no space before it, so that it must follow in the key too
 * @param unspaced whether it is a run of a script without spaces, and so may be several words
 * @param optional whether it is a function word that a key need not have
 */
record Clause(
    List<Term> terms,
    List<Term> units,
    @Nullable Term joined,
    boolean glued,
    boolean unspaced,
    boolean optional) {
  /** Fewer bytes than this say too little by themselves. */
  static final int LEAST_LETTERS = 3;

  /** Whether it is too short a start to be worth finding within words. */
  boolean isVague() {
    return typed().isPrefix
        && !unspaced
        && !glued
        && typed().bytes.length < LEAST_LETTERS
        && !WordTokenizer.isDigit(typed().bytes[0]);
  }

  /** Whether it matches nothing that its word as typed would not. */
  boolean isPlain() {
    return !glued && !unspaced && terms.size() == 1 && units.isEmpty() && joined == null;
  }

  Term typed() {
    return terms.get(0);
  }

  /** A key that matches has one of these. */
  List<Term> allTerms() {
    if (units.isEmpty() && joined == null) {
      return terms;
    }
    List<Term> all = new ArrayList<>(terms);
    all.addAll(units);
    if (joined != null) {
      all.add(joined);
    }
    return all;
  }
}
