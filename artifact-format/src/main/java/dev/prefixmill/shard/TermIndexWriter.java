package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.PostedTerms;
import dev.prefixmill.shard.lexicon.PrefixTrie;
import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.shard.pack.RangeMaxTree;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.shard.words.TermNumbering;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * Collects the terms of a table's entries, and writes a {@link TermIndex} by a counting sort of the
 * postings.
 */
final class TermIndexWriter {
  private final TermNumbering terms = new TermNumbering();
  private final IntList postedTerms = new IntList();
  private final IntList postedEntries = new IntList();

  /**
   * Adds a posting. Each term's postings keep the order in which they are added, so add entries
   * best first.
   */
  void add(byte[] term, int entry) {
    postedTerms.add(terms.numberOf(term, 0, term.length));
    postedEntries.add(entry);
  }

  void write(ContainerWriter out, String name, IntToLongFunction priorities) throws IOException {
    TextList sorted = new TextList();
    int[] places = terms.sortInto(sorted);
    int total = postedTerms.size();
    int[] starts = new int[places.length + 1];
    for (int i = 0; i < total; i++) {
      starts[places[postedTerms.get(i)] + 1]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    int[] postings = new int[total];
    for (int i = 0; i < total; i++) {
      postings[next[places[postedTerms.get(i)]]++] = postedEntries.get(i);
    }

    PostedTerms.write(out, name, sorted, starts, PrefixTrie.MAX_LIGHT);
    out.write(name + ".postings", total, i -> postings[i]);
    RangeMaxTree.write(out, name + ".tree", total, i -> priorities.applyAsLong(postings[i]));
  }
}
