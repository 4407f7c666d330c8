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

  /** A shorter start of a synonym would bring up queries that look unrelated. */
  private static final int LEAST_START_OF_FORM = 3;

  private final EntryTokens tokens;
  private final List<Clause> required = new ArrayList<>();
  private final List<Clause> optional = new ArrayList<>();

  /** The start and end of each span that has been taken. */
  private final int[] spans = new int[2 * (MAX_STEPS + 1)];

  private int taken;
  private int steps;

  AlternativeMatcher(EntryTokens tokens) {
    this.tokens = tokens;
  }

  void set(List<Clause> clauses) {
    required.clear();
    optional.clear();
    clauses.forEach(clause -> (clause.optional() ? optional : required).add(clause));
  }

  /**
   * Whether the typed text was taken as it is, so that infix matching has found all but the entries
   * in which a stored token matches. A clause that {@link Clause#isVague} must match the whole
   * token.
   */
  private boolean isPlain() {
    for (Clause clause : required) {
      if (clause.glued() || clause.unspaced() || clause.terms().size() > 1) {
        return false;
      }
    }
    return optional.isEmpty();
  }

  /** Tests the decoded entry, and returns the ranges of its key that were matched, or null. */
  @Nullable List<Integer> match() {
    taken = 0;
    steps = 0;
    if (!matchFrom(0, NONE, !isPlain())) {
      return null;
    }
    if (!optional.isEmpty() && hasUntypedNegation()) {
      return null;
    }
    for (Clause clause : optional) {
      for (int token = 0; token < tokens.size() && taken < spans.length; token++) {
        if (!tokens.kind(token).isReading()
            && matchedEnd(clause, token) != NONE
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

  private boolean matchFrom(int index, int previous, boolean isNew) {
    boolean inForm =
        previous != NONE
            && previous + 1 < tokens.size()
            && tokens.kind(previous + 1) == Token.Kind.NEXT_FORM;
    if (index == required.size()) {
      return isNew && (!inForm || tokens.kind(previous) == Token.Kind.NEXT_FORM);
    }
    Clause clause = required.get(index);
    if (inForm) {
      return matchedEnd(clause, previous + 1) != NONE && matchFrom(index + 1, previous + 1, isNew);
    }
    for (int token = 0; token < tokens.size(); token++) {
      Token.Kind kind = tokens.kind(token);
      int end =
          kind == Token.Kind.FORM || (kind == Token.Kind.PART && !clause.unspaced())
              ? matchedEnd(clause, token)
              : NONE;
      if (end != NONE
          && isFree(tokens.from(token), end)
          && (!clause.glued() || follows(previous, token))
          && steps++ < MAX_STEPS) {
        take(tokens.from(token), end);
        if (matchFrom(
            index + 1,
            token,
            isNew
                || (tokens.isStored(token)
                    && (!clause.isVague()
                        || tokens.termLength(token) == clause.typed().bytes.length)))) {
          return true;
        }
        taken -= 2;
      }
    }
    return clause.unspaced() && matchRun(index, 0);
  }

  /**
   * Covers a typed run with stretches of the key. Each starts where a word does. All but the last
   * end where one does too. If there are several, each is long enough to be no accident.
   */
  private boolean matchRun(int index, int done) {
    byte[] typed = required.get(index).typed().bytes;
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
          if (last ? matchFrom(index + 1, NONE, true) : matchRun(index, done + length)) {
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

  /** Where the part of the key that a clause matches through a token ends, or {@link #NONE}. */
  private int matchedEnd(Clause clause, int token) {
    Token.Kind kind = tokens.kind(token);
    for (Term term : clause.terms()) {
      if (tokens.shared(token, term.bytes, 0) == term.bytes.length) {
        if (term.bytes.length == tokens.termLength(token)) {
          return tokens.to(token);
        }
        if (term.isPrefix
            && (kind != Token.Kind.FORM || term.text.length() >= LEAST_START_OF_FORM)) {
          return kind == Token.Kind.PART
              ? tokens.from(token) + term.bytes.length
              : tokens.to(token);
        }
      }
    }
    return NONE;
  }

  /** One space or hyphen may stand between them. */
  private boolean follows(int previous, int token) {
    int gap = previous == NONE ? -1 : tokens.from(token) - tokens.to(previous);
    return gap == 0
        || (gap == 1 && !WordTokenizer.isLetterOrDigit(tokens.bytes()[tokens.to(previous)]));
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
