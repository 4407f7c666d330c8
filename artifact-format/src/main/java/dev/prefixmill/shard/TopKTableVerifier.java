package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.lexicon.LexiconVerifier;
import dev.prefixmill.shard.lexicon.PrefixTrie;
import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.token.EntryTokens;
import dev.prefixmill.shard.token.TokenLists;
import dev.prefixmill.shard.words.WordIndex;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;

/**
 * Decodes a whole table, and throws {@link CorruptShardException} at the first inconsistency. The
 * checksum proves only that a file is unchanged since it was written. This check proves that its
 * indexes agree with its entries.
 */
final class TopKTableVerifier {
  private TopKTableVerifier() {}

  static void run(TopKTable table) {
    CorruptShardException.unless(
        table.size() > 0 && table.size() <= ShardWriter.MAX_QUERIES,
        "a table has an impossible size");
    LexiconVerifier.run(table.keys());
    checkWeights(table);
    checkSurfaceFormsAndTokens(table);
    checkLists(table);
    CorruptShardException.unless(
        table.tree().matches(table.size(), table::priority), "the tree does not match the weights");
    WordIndex words = table.words();
    if (words != null) {
      words.verify(table.size(), table::priority);
    }
    TermIndex sounds = table.sounds();
    if (sounds != null) {
      sounds.verify(table.size(), table::priority);
    }
    ItemLists items = table.items();
    if (items != null) {
      items.verify();
    }
  }

  private static void checkWeights(TopKTable table) {
    float previous = 0;
    for (int rank = 0; rank < table.weights.size(); rank++) {
      float weight = Float.intBitsToFloat(table.weights.getInt(rank));
      CorruptShardException.unless(
          weight > previous && Float.isFinite(weight), "weights are out of order");
      previous = weight;
    }
    for (int entry = 0; entry < table.size(); entry++) {
      CorruptShardException.unless(
          table.rank(entry) >= 0 && table.rank(entry) < table.weights.size(),
          "an entry has no weight");
    }
  }

  private static void checkSurfaceFormsAndTokens(TopKTable table) {
    TokenLists tokens = table.tokens();
    EntryTokens decoded = new EntryTokens();
    Lexicon keys = table.keys();
    byte[] buffer = new byte[TopKTable.BUFFER_BYTES];
    for (int entry = 0; entry < table.size(); entry++) {
      int end = keys.readNext(entry, buffer, 0);
      int keyEnd = keys.textEnd(entry, buffer, 0, end);
      if (tokens != null) {
        decoded.setKey(buffer, 0, keyEnd);
        tokens.read(entry, true, decoded);
      }
      if (keyEnd < end) {
        byte[] text =
            Arrays.copyOfRange(buffer, end, TopKTable.decodeSurfaceForm(buffer, 0, keyEnd, end));
        CorruptShardException.unless(
            text.length > 0 && Utf8.isPrintable(text), "a spelling is not text");
      }
    }
  }

  private static void checkLists(TopKTable table) {
    PrefixTrie trie = table.keys().trie();
    TopKLists lists = table.lists();
    byte[] decoded = new byte[TopKTable.BUFFER_BYTES];
    byte[] copied = new byte[TopKTable.BUFFER_BYTES];
    for (int state = 0; state < trie.states(); state++) {
      int[] best = TopKListsWriter.best(trie.from(state), trie.to(state), table::priority);
      for (int position = 0; position < best.length; position++) {
        CorruptShardException.unless(
            lists.entry(state, position) == best[position], "a precomputed list is wrong");
      }
      CorruptShardException.unless(
          table.bestWeight(state) == table.weight(best[0]), "the best weight of a prefix is wrong");
      if (lists.copies(state) != TopKLists.NO_COPIES) {
        checkCopies(table, lists.copies(state), best, decoded, copied);
      }
    }
  }

  private static void checkCopies(
      TopKTable table, int copies, int[] entries, byte[] decoded, byte[] copied) {
    TopKLists lists = table.lists();
    int skipped = lists.skipped(copies);
    int text = TopKLists.firstText(copies);
    for (int position = 0; position < entries.length; position++) {
      int entry = entries[position];
      long header = lists.header(copies, position);
      int end = table.keys().read(entry, decoded, 0, 0);
      lists.read(text, TopKLists.length(header) - skipped, copied, skipped);
      CorruptShardException.unless(
          TopKLists.length(header) == end
              && TopKLists.keyLength(header) == table.keys().textEnd(entry, decoded, 0, end)
              && TopKLists.priority(header) == table.priority(entry)
              && TopKLists.mayHaveNearDuplicate(header) == table.mayHaveNearDuplicate(entry)
              && skipped <= end
              && Arrays.equals(decoded, skipped, end, copied, skipped, end),
          "a precomputed list has a wrong copy");
      text += end - skipped;
    }
  }
}
