package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.lexicon.PostedTerms;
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
  private final PostedTerms terms;
  private final PackedInts postings;
  private final RangeMaxTree tree;

  public TermIndex(Sections sections, String name) {
    postings = sections.get(name + ".postings");
    terms = new PostedTerms(sections, name, postings.size());
    tree = new RangeMaxTree(sections, name + ".tree", postings.size());
  }

  static @Nullable TermIndex ifPresent(Sections sections, String name) {
    return sections.has(name + ".postings") ? new TermIndex(sections, name) : null;
  }

  /**
   * Finds the postings of the terms that start with a prefix, and returns whether there are any.
   */
  public boolean find(byte[] prefix, int from, int to, EntryRange range) {
    return terms.lexicon.find(prefix, from, to, range)
        && range.set(
            terms.firstPosting(range.from), terms.firstPosting(range.to), EntryRange.LIGHT);
  }

  public Lexicon terms() {
    return terms.lexicon;
  }

  public int entry(int posting) {
    return postings.getInt(posting);
  }

  public RangeMaxTree tree() {
    return tree;
  }

  /** Throws {@link CorruptShardException} unless the index agrees with its table. */
  public void verify(int entries, IntToLongFunction priorities) {
    terms.verify();
    for (int posting = 0; posting < postings.size(); posting++) {
      CorruptShardException.unless(postings.get(posting) < entries, "a posting has no entry");
    }
    CorruptShardException.unless(
        tree.matches(postings.size(), posting -> priorities.applyAsLong(entry(posting))),
        "a tree does not match its postings");
  }
}
