package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.lexicon.LexiconWriter;
import dev.prefixmill.shard.lexicon.PrefixTrie;
import dev.prefixmill.shard.lexicon.PrefixTrieBuilder;
import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.shard.pack.TextList;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToLongFunction;

/**
 * Collects the terms of a table's entries, and writes a {@link TermIndex} by a counting sort of the
 * postings.
 */
final class TermIndexWriter {
  private final TextList terms = new TextList();
  private final IntList postedTerms = new IntList();
  private final IntList postedEntries = new IntList();

  /**
   * An open-addressing hash table of term numbers plus one. A map of strings would take five times
   * the memory.
   */
  private int[] slots = new int[64];

  /**
   * Adds a posting. Each term's postings keep the order in which they are added, so add entries
   * best first.
   */
  void add(byte[] term, int from, int to, int entry) {
    int slot = slot(term, from, to);
    if (slots[slot] == 0) {
      terms.add(term, from, to);
      slots[slot] = terms.size();
    }
    postedTerms.add(slots[slot] - 1);
    postedEntries.add(entry);
    if (terms.size() * 2 > slots.length) {
      slots = new int[slots.length * 2];
      for (int i = 0; i < terms.size(); i++) {
        slots[slot(terms.bytes(), terms.start(i), terms.end(i))] = i + 1;
      }
    }
  }

  void write(ContainerWriter out, String name, IntToLongFunction priorities) throws IOException {
    Integer[] order = new Integer[terms.size()];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, terms::compare);

    int[] next = new int[order.length];
    for (int i = 0; i < postedTerms.size(); i++) {
      next[postedTerms.get(i)]++;
    }
    TextList sorted = new TextList();
    IntList starts = new IntList();
    int total = 0;
    for (int term : order) {
      sorted.add(terms.bytes(), terms.start(term), terms.end(term));
      starts.add(total);
      int count = next[term];
      next[term] = total;
      total += count;
    }
    int[] postings = new int[total];
    for (int i = 0; i < total; i++) {
      postings[next[postedTerms.get(i)]++] = postedEntries.get(i);
    }

    int block = Lexicon.BLOCK;
    LexiconWriter.frontCode(
            sorted, null, new BitSet(), i -> starts.get(i) - starts.get(i - i % block))
        .write(out, name, PrefixTrieBuilder.build(sorted, PrefixTrie.MAX_LIGHT));
    out.write(name + ".starts", (sorted.size() + block - 1) / block, i -> starts.get(i * block));
    out.write(name + ".postings", total, i -> postings[i]);
    RangeMaxTree.write(out, name + ".tree", total, i -> priorities.applyAsLong(postings[i]));
  }

  private int slot(byte[] term, int from, int to) {
    long hash = 0;
    for (int at = from; at < to; at++) {
      hash = (hash + term[at]) * 0x9E3779B97F4A7C15L;
    }
    int mask = slots.length - 1;
    int slot = (int) (hash >>> 33) & mask;
    while (slots[slot] != 0 && terms.compare(slots[slot] - 1, term, from, to) != 0) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
