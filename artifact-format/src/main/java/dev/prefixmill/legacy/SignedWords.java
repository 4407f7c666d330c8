package dev.prefixmill.legacy;

import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.shard.search.RangeUnion;
import dev.prefixmill.shard.search.TopKCursor;
import dev.prefixmill.shard.token.TokenTerms;
import dev.prefixmill.shard.words.Term;
import dev.prefixmill.shard.words.WordIndex;
import dev.prefixmill.shard.words.WordQuery;
import dev.prefixmill.shard.words.WordSearch;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.WordTokenizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The index of words in formats 1 and 2. Its postings are entries, and the first word of a key has
 * none, because the keys' trie finds it. Each entry has a {@link WordSignature}.
 */
final class SignedWords implements WordIndex {
  /** Starts the term of a token. */
  private static final byte FORM = '=';

  private final TopKTable table;
  private final TermIndex index;
  private final @Nullable PackedInts signatures;
  private final WordSignature scheme;

  SignedWords(TopKTable table, Sections sections) {
    this.table = table;
    index = new TermIndex(sections, "words");
    signatures = sections.has("signatures") ? sections.get("signatures", table.size()) : null;
    scheme = sections.has("tokens") ? WordSignature.WIDE : WordSignature.NARROW;
  }

  @Override
  public Lexicon terms() {
    return index.terms();
  }

  @Override
  public void verify(int entries, IntToLongFunction priorities) {
    index.verify(entries, priorities);
  }

  @Override
  public WordSearch search(WordQuery query, int budget, @Nullable WordSearch spent) {
    return new Search(query, budget, spent instanceof Search own ? own : null);
  }

  /** A word within a run without spaces is indexed by its first few characters. */
  private static Term indexed(Term term) {
    int first = term.text.codePointAt(0);
    int kept =
        Math.min(TokenTerms.gramLength(first), term.text.codePointCount(0, term.text.length()));
    return WordTokenizer.isUnspaced(first)
        ? new Term(term.text.substring(0, term.text.offsetByCodePoints(0, kept)), true)
        : upToSign(term);
  }

  /** These formats split a number such as 1/2 or 1,5 into words, so its first stands for it. */
  private static Term upToSign(Term term) {
    int from = term.text.charAt(0) == '.' ? 1 : 0;
    int end = from;
    while (end < term.text.length() && ",/-".indexOf(term.text.charAt(end)) < 0) {
      end++;
    }
    return end - from == term.text.length()
        ? term
        : new Term(term.text.substring(from, end), term.isPrefix && end == term.text.length());
  }

  /** The entries that may have one word or part: ranges of keys, and ranges of postings. */
  private record Candidates(List<EntryRange> keys, List<EntryRange> postings) {
    int size() {
      int size = 0;
      for (List<EntryRange> ranges : List.of(keys, postings)) {
        for (EntryRange range : ranges) {
          size += range.size();
        }
      }
      return size;
    }
  }

  private final class Search implements WordSearch {
    private final WordQuery query;
    private final int budget;
    private final TopKCursor cursor;
    private final byte[] buffer;

    Search(WordQuery query, int budget, @Nullable Search spent) {
      this.query = query;
      this.budget = budget;
      cursor = spent == null ? new TopKCursor(table) : spent.cursor;
      buffer = spent == null ? new byte[Folding.BUFFER_BYTES + 16] : spent.buffer;
      long signature = 0;
      List<Candidates> all = new ArrayList<>();
      for (WordQuery.Word word : query.words()) {
        signature |= query.isReading() ? 0 : signatureOf(word.typed());
        all.add(find(List.of(upToSign(word.typed())), false));
      }
      openRarest(all, signature);
    }

    @Override
    public int next() {
      return cursor.advance() ? cursor.entry() : END;
    }

    @Override
    public void turnToForms() {
      long signature = 0;
      List<Candidates> all = new ArrayList<>();
      for (WordQuery.Word word :
          table.tokens() == null ? List.<WordQuery.Word>of() : query.words()) {
        for (List<Term> part : word.parts()) {
          long common = -1;
          for (Term term : part) {
            common &= signatureOf(term);
          }
          signature |= common;
          all.add(find(part.stream().map(SignedWords::indexed).toList(), true));
        }
      }
      openRarest(all, signature);
    }

    private long signatureOf(Term whole) {
      Term term = upToSign(whole);
      return scheme.of(term.bytes, 0, term.bytes.length, !term.isPrefix);
    }

    private void openRarest(List<Candidates> all, long signature) {
      RangeUnion union = cursor.openRanges(table, index);
      union.limit(budget);
      if (signatures != null) {
        union.keepOnly(entry -> (signatures.get(entry) & signature) == signature);
      }
      if (!all.isEmpty()) {
        Candidates rarest = Collections.min(all, Comparator.comparingInt(Candidates::size));
        rarest.keys.forEach(range -> union.addKeys(range.from, range.to, range.state));
        rarest.postings.forEach(range -> union.addPostings(range.from, range.to));
      }
    }

    private Candidates find(List<Term> terms, boolean withForms) {
      Candidates found = new Candidates(new ArrayList<>(), new ArrayList<>());
      buffer[0] = FORM;
      for (Term term : terms) {
        int end = term.writeTo(buffer, 1);
        EntryRange keys = new EntryRange();
        if (!query.isReading() && table.keys().find(buffer, 1, 1 + term.bytes.length, keys)) {
          found.keys.add(keys);
        }
        for (int from = withForms ? 0 : 1; from <= 1; from++) {
          EntryRange postings = new EntryRange();
          if (index.find(buffer, from, end, postings)) {
            found.postings.add(postings);
          }
        }
      }
      return found;
    }
  }
}
