package dev.prefixmill.suggest.query;

import dev.prefixmill.shard.token.EntryTokens;
import dev.prefixmill.shard.token.TokenTerms;
import dev.prefixmill.shard.words.Term;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Token;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Matching by alternatives: each {@link Clause} of the typed text must take a span of the key that
 * no other has taken, through one of the key's words or tokens. It backtracks, within a budget that
 * is the same for an entry in any shard. An instance is not thread-safe.
 */
final class AlternativeMatcher {
  private static final int MAX_STEPS = 200;
  private static final int NONE = -1;

  /** The most bytes between a number and the "x" after it, as in "24 in. w x 36". */
  private static final int MAX_BEFORE_TIMES = 8;

  private final EntryTokens tokens;
  private final List<Clause> required = new ArrayList<>();
  private final List<Clause> optional = new ArrayList<>();

  /** The start and end of each span that has been taken. */
  private final int[] spans = new int[2 * (MAX_STEPS + 1)];

  private int taken;
  private int steps;
  private boolean isPlain;
  private boolean hasRun;

  /**
   * Whether a letter or two, or the first words of a form, may match that form. By themselves they
   * would bring up queries that look unrelated, so they only keep a row that a shorter text found.
   */
  private boolean keepsRow;

  AlternativeMatcher(EntryTokens tokens) {
    this.tokens = tokens;
  }

  void set(List<Clause> clauses) {
    required.clear();
    optional.clear();
    // Infix matching has found all that a plain text does, except through a stored token.
    isPlain = true;
    hasRun = false;
    for (Clause clause : clauses) {
      (clause.optional() ? optional : required).add(clause);
      isPlain &= clause.isPlain() && !clause.optional();
      hasRun |= clause.unspaced();
    }
  }

  /** Tests the decoded entry, and returns the ranges of its key that were matched, or null. */
  @Nullable List<Integer> match() {
    taken = 0;
    steps = 0;
    keepsRow = required.size() > 1 || (!hasRun && startsSomeWord(required.get(0).typed()));
    if (!matchFrom(0, NONE, !isPlain)
        && !(hasRun && tokens.respellRuns() && matchFrom(0, NONE, true))) {
      return null;
    }
    if (!optional.isEmpty() && hasUntypedNegation()) {
      return null;
    }
    for (Clause clause : optional) {
      for (int token = 0; token < tokens.size() && taken < spans.length; token++) {
        if (!tokens.kind(token).isReading()
            && matchedEnd(clause.allTerms(), token) != NONE
            && isFree(tokens.from(token), tokens.to(token))) {
          take(tokens.from(token), tokens.to(token));
          break;
        }
      }
    }
    return ranges();
  }

  /** With "with" left out, "coffee with sugar" would find "coffee without sugar". */
  private boolean hasUntypedNegation() {
    for (int token = 0; token < tokens.size() && !tokens.isStored(token); token++) {
      if (isFree(tokens.from(token), tokens.to(token))
          && FunctionWords.isNegation(
              Utf8.string(tokens.bytes(), tokens.from(token), tokens.to(token)))) {
        return true;
      }
    }
    return false;
  }

  private boolean startsSomeWord(Term typed) {
    for (int token = 0; token < tokens.size() && !tokens.isStored(token); token++) {
      if (tokens.shared(token, typed.bytes, 0) >= Utf8.width(typed.bytes[0])) {
        return true;
      }
    }
    return false;
  }

  private boolean matchFrom(int index, int previous, boolean isNew) {
    boolean inForm =
        previous != NONE
            && previous + 1 < tokens.size()
            && tokens.kind(previous + 1) == Token.Kind.NEXT_FORM;
    if (index == required.size()) {
      return isNew && (!inForm || keepsRow);
    }
    Clause clause = required.get(index);
    if (inForm) {
      return matchedEnd(clause.terms(), previous + 1) != NONE
          && matchFrom(index + 1, previous + 1, isNew);
    }
    for (int token = 0; token < tokens.size(); token++) {
      Token.Kind kind = tokens.kind(token);
      if (kind != Token.Kind.FORM && (kind != Token.Kind.PART || clause.unspaced())) {
        continue;
      }
      int end = matchedEnd(clause.terms(), token);
      if (end == NONE && !clause.units().isEmpty() && follows(previous, token)) {
        end = matchedEnd(clause.units(), token);
      }
      if (end != NONE
          && (!clause.glued() || follows(previous, token) || isTimesAfter(previous, token))
          && goOn(index + 1, token, end, isNew || isNew(clause, token))) {
        return true;
      }
    }
    for (int i = 0; clause.unspaced() && i < clause.terms().size(); i++) {
      if (matchRun(index, clause.terms().get(i).bytes, 0)) {
        return true;
      }
    }
    return matchChain(index);
  }

  private boolean isNew(Clause clause, int token) {
    return tokens.isStored(token)
        && (keepsRow
            || !clause.isVague()
            || tokens.termLength(token) == clause.typed().bytes.length);
  }

  /** Takes a token's span up to an end, and matches the clauses from one on. */
  private boolean goOn(int index, int token, int end, boolean isNew) {
    if (!isFree(tokens.from(token), end) || steps++ >= MAX_STEPS) {
      return false;
    }
    take(tokens.from(token), end);
    if (matchFrom(index, token, isNew)) {
      return true;
    }
    taken -= 2;
    return false;
  }

  /** Matches all the clauses of a chain that starts at one, through a single token. */
  @SuppressWarnings("ReferenceEquality") // Two chains may be spelled alike.
  private boolean matchChain(int first) {
    Term joined = required.get(first).joined();
    if (joined == null || (first > 0 && required.get(first - 1).joined() == joined)) {
      return false;
    }
    int after = first + 1;
    while (after < required.size() && required.get(after).joined() == joined) {
      after++;
    }
    for (int token = 0; token < tokens.size(); token++) {
      boolean isWord =
          tokens.kind(token) == Token.Kind.PART || tokens.kind(token) == Token.Kind.FORM;
      int end = isWord ? matchedEnd(joined, token) : NONE;
      if (end != NONE && goOn(after, token, end, true)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Covers a typed run with stretches of the key. Each starts where a word does. All but the last
   * end where one does too. If there are several, each is long enough to be no accident.
   */
  private boolean matchRun(int index, byte[] typed, int done) {
    byte[] key = tokens.bytes();
    for (int token = 0; token < tokens.size(); token++) {
      int from = tokens.from(token);
      if (key[from] != typed[done] || !startsWord(token)) {
        continue;
      }
      int shared = Arrays.mismatch(typed, done, typed.length, key, from, tokens.keyLength());
      int least =
          done == 0 && (shared < 0 || shared == typed.length)
              ? Math.min(typed.length, gramBytes(from))
              : gramBytes(from);
      for (int length = shared < 0 ? typed.length - done : shared; length >= least; length--) {
        boolean last = done + length == typed.length;
        if ((last || endsWord(from + length))
            && isFree(from, from + length)
            && steps++ < MAX_STEPS) {
          take(from, from + length);
          if (last ? matchFrom(index + 1, NONE, true) : matchRun(index, typed, done + length)) {
            return true;
          }
          taken -= 2;
        }
      }
    }
    return false;
  }

  private int gramBytes(int at) {
    return TokenTerms.gramLength(Utf8.codePointAt(tokens.bytes(), at))
        * Utf8.width(tokens.bytes()[at]);
  }

  private boolean endsWord(int at) {
    for (int token = 0; token < tokens.size(); token++) {
      if (startsWord(token)
          && (tokens.from(token) == at
              || (tokens.kind(token) == Token.Kind.PART && tokens.to(token) == at))) {
        return true;
      }
    }
    return false;
  }

  private boolean startsWord(int token) {
    return tokens.kind(token) == Token.Kind.PART || tokens.kind(token) == Token.Kind.READING;
  }

  /** Where the part of the key that a term matches through a token ends, or {@link #NONE}. */
  private int matchedEnd(List<Term> terms, int token) {
    int end = NONE;
    for (int i = 0; i < terms.size() && end == NONE; i++) {
      end = matchedEnd(terms.get(i), token);
    }
    return end;
  }

  private int matchedEnd(Term term, int token) {
    if (tokens.shared(token, term.bytes, 0) < term.bytes.length) {
      return NONE;
    }
    if (term.bytes.length == tokens.termLength(token)) {
      return tokens.to(token);
    }
    Token.Kind kind = tokens.kind(token);
    if (!term.isPrefix
        || (kind == Token.Kind.FORM && !keepsRow && term.text.length() < Clause.LEAST_LETTERS)) {
      return NONE;
    }
    return kind == Token.Kind.PART || tokens.respellsRun(token)
        ? tokens.from(token) + term.bytes.length
        : tokens.to(token);
  }

  /** One space or hyphen may stand between them. */
  private boolean follows(int previous, int token) {
    int gap = previous == NONE ? -1 : tokens.from(token) - tokens.to(previous);
    return gap == 0
        || (gap == 1 && !WordTokenizer.isLetterOrDigit(tokens.bytes()[tokens.to(previous)]));
  }

  /** A unit may stand before an "x", so that "2x4" finds "2 in. x 4 in.". */
  private boolean isTimesAfter(int previous, int token) {
    byte[] bytes = tokens.bytes();
    if (previous == NONE || tokens.termLength(token) != 1 || bytes[tokens.termFrom(token)] != 'x') {
      return false;
    }
    int at = tokens.to(previous);
    while (at < tokens.from(token) && !WordTokenizer.isDigit(bytes[at])) {
      at++;
    }
    return at == tokens.from(token) && at - tokens.to(previous) <= MAX_BEFORE_TIMES;
  }

  private boolean isFree(int from, int to) {
    for (int at = 0; at < taken; at += 2) {
      if (from < spans[at + 1] && spans[at] < to) {
        return false;
      }
    }
    return true;
  }

  private void take(int from, int to) {
    spans[taken++] = from;
    spans[taken++] = to;
  }

  /** The spans in order, with those that touch made one. */
  private List<Integer> ranges() {
    List<Integer> ranges = new ArrayList<>(taken);
    for (int at = 0; at < taken; at++) {
      if (!ranges.remove(Integer.valueOf(spans[at]))) {
        ranges.add(spans[at]);
      }
    }
    Collections.sort(ranges);
    return ranges;
  }
}
