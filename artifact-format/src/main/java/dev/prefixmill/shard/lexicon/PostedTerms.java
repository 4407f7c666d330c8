package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.shard.pack.TextList;
import java.io.IOException;
import java.util.BitSet;

/**
 * The terms of an inverted index, and where the postings of each start. A term's value in the
 * lexicon is how far that is from its block's start, so it is small, and is read with the term.
 */
public final class PostedTerms {
  public final Lexicon lexicon;
  private final PackedInts blockStarts;
  private final int postings;

  public PostedTerms(Sections sections, String name, int postings) {
    lexicon = new Lexicon(sections, name);
    blockStarts = sections.get(name + ".starts", blocks(lexicon.size()));
    this.postings = postings;
  }

  /** Where a term's postings start. They end where the next term's start. */
  public int firstPosting(int term) {
    return term == lexicon.size()
        ? postings
        : blockStarts.getInt(term / Lexicon.BLOCK) + lexicon.value(term);
  }

  public void verify() {
    LexiconVerifier.run(lexicon);
    for (int term = 0; term < lexicon.size(); term++) {
      int first = firstPosting(term);
      CorruptShardException.unless(
          first >= 0 && first < firstPosting(term + 1), "a term has no postings");
    }
  }

  public static void write(
      ContainerWriter out, String name, TextList sorted, int[] starts, int maxLight)
      throws IOException {
    LexiconWriter.frontCode(
            sorted, null, new BitSet(), term -> starts[term] - starts[term - term % Lexicon.BLOCK])
        .write(out, name, PrefixTrieBuilder.build(sorted, maxLight));
    out.write(name + ".starts", blocks(sorted.size()), block -> starts[block * Lexicon.BLOCK]);
  }

  private static int blocks(int terms) {
    return (int) ((terms + Lexicon.BLOCK - 1L) / Lexicon.BLOCK);
  }
}
