package dev.prefixmill.shard.search;

import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.token.TokenTerms;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.List;

/**
 * Opens a cursor on the entries that the {@link AlternativeMatcher} or the {@link ReadingMatcher}
 * may accept. An instance is not thread-safe.
 */
final class TokenSearcher {
  /** With no more postings than this, checking them costs less than finding the rarest clause. */
  private static final int FEW_TOKENS = 64;

  /** The entries that may match one clause. */
  private static final class Candidates {
    /** For each of its terms, the keys and the later words that start with it. */
    final List<WordPostings> words = new ArrayList<>();

    final List<EntryRange> alternatives = new ArrayList<>();
    int terms;
    int size;

    /** Whether one {@link WordPostings} has them all. */
    boolean isOneWord() {
      return terms == 1 && alternatives.get(0).size() == 0;
    }
  }

  private final byte[] term = new byte[Folding.BUFFER_BYTES + 16];
  private final EntryRange range = new EntryRange();
  private final List<EntryRange> tokens = new ArrayList<>();
  private final PostingsIntersection intersection;
  private Candidates rarest = new Candidates();
  private Candidates nextRarest = new Candidates();
  private Candidates found = new Candidates();

  TokenSearcher(PostingsIntersection intersection) {
    this.intersection = intersection;
  }

  /** Opens the entries that may match the rarest clause, and have the signatures of all. */
  boolean openAlternatives(
      AlternativeMatcher matcher, TopKTable table, TermIndex index, TopKCursor cursor) {
    List<Clause> clauses = matcher.required();
    long signature = 0;
    int longest = 0;
    for (int i = 0; i < clauses.size(); i++) {
      signature |= clauses.get(i).signature();
      longest =
          clauses.get(i).typed().bytes.length > clauses.get(longest).typed().bytes.length
              ? i
              : longest;
    }
    int viaTokens = matcher.isPlain() ? findTokens(clauses, index) : Integer.MAX_VALUE;
    if (viaTokens <= FEW_TOKENS) {
      return viaTokens > 0
          && openTokens(clauses.size(), cursor.openRanges(table, index, signature));
    }
    find(clauses.get(longest), table, index, rarest);
    nextRarest.size = Integer.MAX_VALUE;
    for (int i = 1; i < clauses.size() && rarest.size > TableSearcher.RARE_ENOUGH; i++) {
      find(clauses.get((longest + i) % clauses.size()), table, index, found);
      rank();
    }
    if (rarest.size == 0) {
      return false;
    }
    RangeUnion ranges = cursor.openRanges(table, index, signature);
    if (viaTokens <= rarest.size) {
      return openTokens(clauses.size(), ranges);
    }
    for (int i = 0; i < rarest.terms; i++) {
      WordPostings words = rarest.words.get(i);
      ranges.addKeys(words.keys.from, words.keys.to, words.keys.state);
      ranges.addPostings(words.postings.from, words.postings.to);
      ranges.addPostings(rarest.alternatives.get(i).from, rarest.alternatives.get(i).to);
    }
    if (clauses.size() > 1
        && rarest.size > TableSearcher.RARE_ENOUGH
        && rarest.isOneWord()
        && nextRarest.isOneWord()) {
      ranges.intersectLater(rarest.words.get(0), nextRarest.words.get(0), intersection);
    }
    return true;
  }

  boolean openReadings(
      ReadingMatcher matcher, TopKTable table, TermIndex index, TopKCursor cursor) {
    RangeUnion ranges = cursor.openRanges(table, index, 0);
    int end = setTerm(TokenTerms.READING, Utf8.bytes(matcher.readingPrefix()));
    if (end > 1 && index.find(term, 0, end, range)) {
      ranges.addPostings(range.from, range.to);
    }
    end = setTerm(TokenTerms.READING, Utf8.bytes(matcher.keyPrefix()));
    if (end > 1 && table.keys().find(term, 1, end, range)) {
      ranges.addKeys(range.from, range.to, range.state);
    }
    return true;
  }

  /** Finds the postings of the tokens that each clause matches, and returns their number. */
  private int findTokens(List<Clause> clauses, TermIndex index) {
    int size = 0;
    for (int i = 0; i < clauses.size(); i++) {
      if (i == tokens.size()) {
        tokens.add(new EntryRange());
      }
      Clause.Term typed = clauses.get(i).typed();
      int end = setTerm(TokenTerms.ALTERNATIVE, typed.bytes);
      emptyUnless(
          index.find(
              term, 0, typed.isPrefix && !clauses.get(i).isVague() ? end : end + 1, tokens.get(i)),
          tokens.get(i));
      size += tokens.get(i).size();
    }
    return size;
  }

  private boolean openTokens(int clauses, RangeUnion ranges) {
    for (EntryRange postings : tokens.subList(0, clauses)) {
      ranges.addPostings(postings.from, postings.to);
    }
    return true;
  }

  /** Keeps the two smallest of the three. */
  private void rank() {
    Candidates latest = found;
    if (latest.size < nextRarest.size) {
      found = nextRarest;
      nextRarest = latest.size < rarest.size ? rarest : latest;
      rarest = latest.size < rarest.size ? latest : rarest;
    }
  }

  private void find(Clause clause, TopKTable table, TermIndex index, Candidates out) {
    out.terms = 0;
    out.size = 0;
    for (Clause.Term each : clause.terms()) {
      if (out.terms == out.words.size()) {
        out.words.add(new WordPostings());
        out.alternatives.add(new EntryRange());
      }
      WordPostings words = out.words.get(out.terms);
      EntryRange alternatives = out.alternatives.get(out.terms++);
      int end =
          setTerm(
              TokenTerms.ALTERNATIVE,
              clause.unspaced() ? Utf8.bytes(TokenTerms.gram(each.text, 0)) : each.bytes);
      int whole = each.isPrefix || clause.unspaced() ? end : end + 1;
      emptyUnless(table.keys().find(term, 1, end, words.keys), words.keys);
      emptyUnless(index.find(term, 1, whole, words.postings), words.postings);
      emptyUnless(index.find(term, 0, whole, alternatives), alternatives);
      out.size += words.size() + alternatives.size();
    }
  }

  /** Returns where the term ends. The space that ends a whole one follows. */
  private int setTerm(char sign, byte[] bytes) {
    term[0] = (byte) sign;
    System.arraycopy(bytes, 0, term, 1, bytes.length);
    term[bytes.length + 1] = ' ';
    return bytes.length + 1;
  }

  private static void emptyUnless(boolean found, EntryRange range) {
    if (!found) {
      range.set(0, 0, EntryRange.LIGHT);
    }
  }
}
