package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.lexicon.LexiconVerifier;
import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.RangeMaxTree;
import dev.prefixmill.shard.pack.Sections;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * An inverted index from terms, such as phonetic codes, to the entries that contain them. The
 * postings lists are concatenated in term order, so all terms with a given prefix form one range of
 * postings. A {@link RangeMaxTree} reads such a range best first.
 */
public final class TermIndex {
  private final Lexicon terms;
  private final PackedInts starts;
  private final PackedInts postings;
  private final RangeMaxTree tree;

  public TermIndex(Sections sections, String name) {
    terms = new Lexicon(sections, name);
    starts = sections.get(name + ".starts", (terms.size() + Lexicon.BLOCK - 1L) / Lexicon.BLOCK);
    postings = sections.get(name + ".postings");
    tree = new RangeMaxTree(sections, name + ".tree", postings.size());
  }

  static @Nullable TermIndex ifPresent(Sections sections, String name) {
    return sections.has(name + ".postings") ? new TermIndex(sections, name) : null;
  }

  /**
   * Finds the postings of the terms that start with a prefix, and returns whether there are any.
   */
  public boolean find(byte[] prefix, int from, int to, EntryRange range) {
    return terms.find(prefix, from, to, range)
        && range.set(firstPosting(range.from), firstPosting(range.to), EntryRange.LIGHT);
  }

  public Lexicon terms() {
    return terms;
  }

  /** Where a term's postings start. They end where the next term's start. */
  private int firstPosting(int term) {
    return term == terms.size()
        ? postings.size()
        : starts.getInt(term / Lexicon.BLOCK) + terms.value(term);
  }

  public int entry(int posting) {
    return postings.getInt(posting);
  }

  public RangeMaxTree tree() {
    return tree;
  }

  /** Throws {@link CorruptShardException} unless the index agrees with its table. */
  public void verify(int entries, IntToLongFunction priorities) {
    LexiconVerifier.run(terms);
    for (int term = 0; term < terms.size(); term++) {
      int first = firstPosting(term);
      CorruptShardException.unless(
          first >= 0 && first < firstPosting(term + 1), "a term has no postings");
    }
    for (int posting = 0; posting < postings.size(); posting++) {
      CorruptShardException.unless(postings.get(posting) < entries, "a posting has no entry");
    }
    CorruptShardException.unless(
        tree.matches(postings.size(), posting -> priorities.applyAsLong(entry(posting))),
        "a tree does not match its postings");
  }
}
