package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Decodes a whole lexicon, and throws {@link CorruptShardException} unless its entries are sorted
 * and its trie finds each of them.
 */
public final class LexiconVerifier {
  private LexiconVerifier() {}

  public static void run(Lexicon lexicon) {
    CorruptShardException.unless(lexicon.hasValidSymbols(), "a symbol is empty or has a zero byte");
    checkTrie(lexicon.trie());
    byte[] text = new byte[Lexicon.MAX_ENTRY_BYTES];
    byte[] previous = {};
    EntryRange range = new EntryRange();
    for (int entry = 0; entry < lexicon.size(); entry++) {
      int most = entry % Lexicon.BLOCK == 0 ? 0 : previous.length;
      CorruptShardException.unless(
          lexicon.shared(entry) <= most, "an entry shares more than there is");
      int end = lexicon.textEnd(entry, text, 0, lexicon.readNext(entry, text, 0));
      byte[] current = Arrays.copyOf(text, end);
      CorruptShardException.unless(
          end <= SurfaceForm.MAX_KEY_BYTES + 1 && Utf8.isPrintable(current),
          "an entry is not text");
      CorruptShardException.unless(
          Arrays.compareUnsigned(previous, current) < 0, "entries are out of order");
      CorruptShardException.unless(
          lexicon.find(text, 0, end, range) && range.from == entry,
          "the trie does not lead to an entry");
      previous = current;
    }
  }

  private static void checkTrie(PrefixTrie trie) {
    CorruptShardException.unless(
        trie.from(PrefixTrie.ROOT) == 0, "the trie does not cover the entries");
    BitSet reached = new BitSet();
    reached.set(PrefixTrie.ROOT);
    for (int state = 0; state < trie.states(); state++) {
      CorruptShardException.unless(reached.get(state), "no arc leads to a state");
      CorruptShardException.unless(trie.hasValidGuides(state), "a guide to arcs is wrong");
      for (int arc = 0; arc < trie.arcs(state); arc++) {
        int label = trie.label(state, arc);
        int target = trie.target(state, arc);
        int from = target < 0 ? ~target : trie.from(target);
        int end = trie.end(state, arc);
        CorruptShardException.unless(
            Character.isValidCodePoint(label)
                && (arc == 0 || trie.label(state, arc - 1) < label)
                && trie.from(state) <= from
                && from < end
                && end <= trie.to(state)
                && (target < 0
                    ? end - from <= PrefixTrie.MAX_LIGHT
                    : target < trie.states() && !reached.get(target) && trie.to(target) == end),
            "an arc is out of place");
        if (target >= 0) {
          reached.set(target);
        }
      }
    }
  }
}
