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
    int signature = 0;
    int longest = 0;
    for (int i = 0; i < clauses.size(); i++) {
      signature |= clauses.get(i).signature();
      longest =
          clauses.get(i).typed().bytes.length > clauses.get(longest).typed().bytes.length
              ? i
              : longest;
    }
    Clause first = clauses.get(longest);
    // Infix matching has already read the words that start with one unfinished word.
    boolean needsWords =
        clauses.size() > 1 || !matcher.isPlain() || !first.typed().isPrefix || first.unspaced();
    find(first, table, index, needsWords, rarest);
    nextRarest.size = Integer.MAX_VALUE;
    for (int i = 1; i < clauses.size() && rarest.size > TableSearcher.RARE_ENOUGH; i++) {
      find(clauses.get((longest + i) % clauses.size()), table, index, true, found);
      rank();
    }
    if (rarest.size == 0) {
      return false;
    }
    RangeUnion ranges = cursor.openRanges(table, index, signature);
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

  /** Keeps the two smallest of the three. */
  private void rank() {
    Candidates latest = found;
    if (latest.size < nextRarest.size) {
      found = nextRarest;
      nextRarest = latest.size < rarest.size ? rarest : latest;
      rarest = latest.size < rarest.size ? latest : rarest;
    }
  }

  /**
   * Every term is searched as a prefix, because a stem that starts its word has no postings of its
   * own.
   */
  private void find(
      Clause clause, TopKTable table, TermIndex index, boolean needsWords, Candidates out) {
    out.terms = 0;
    out.size = 0;
    for (Clause.Term each : clause.terms()) {
      if (clause.terms().stream()
          .anyMatch(
              other ->
                  other.bytes.length < each.bytes.length && each.text.startsWith(other.text))) {
        continue;
      }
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
      emptyUnless(needsWords && table.keys().find(term, 1, end, words.keys), words.keys);
      emptyUnless(needsWords && index.find(term, 1, end, words.postings), words.postings);
      emptyUnless(index.find(term, 0, end, alternatives), alternatives);
      out.size += words.size() + alternatives.size();
    }
  }

  private int setTerm(char sign, byte[] bytes) {
    term[0] = (byte) sign;
    System.arraycopy(bytes, 0, term, 1, bytes.length);
    return bytes.length + 1;
  }

  private static void emptyUnless(boolean found, EntryRange range) {
    if (!found) {
      range.set(0, 0, EntryRange.LIGHT);
    }
  }
}
