package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Reads a whole lexicon, and throws {@link CorruptShardException} unless lookups in it would be
 * right.
 */
public final class LexiconVerifier {
  private LexiconVerifier() {}

  public static void run(Lexicon lexicon) {
    CorruptShardException.unless(lexicon.hasSoundSymbols(), "a symbol is empty or has a zero byte");
    checkFst(lexicon.fst());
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
          "the FST does not lead to an entry");
      previous = current;
    }
  }

  private static void checkFst(PrefixTrie fst) {
    CorruptShardException.unless(
        fst.from(PrefixTrie.ROOT) == 0, "the FST does not cover the entries");
    BitSet reached = new BitSet();
    reached.set(PrefixTrie.ROOT);
    for (int state = 0; state < fst.states(); state++) {
      CorruptShardException.unless(reached.get(state), "no arc leads to a state");
      CorruptShardException.unless(fst.hasRightGuides(state), "a guide to arcs is wrong");
      for (int arc = 0; arc < fst.arcs(state); arc++) {
        int label = fst.label(state, arc);
        int target = fst.target(state, arc);
        int from = target < 0 ? ~target : fst.from(target);
        int end = fst.end(state, arc);
        CorruptShardException.unless(
            Character.isValidCodePoint(label)
                && (arc == 0 || fst.label(state, arc - 1) < label)
                && fst.from(state) <= from
                && from < end
                && end <= fst.to(state)
                && (target < 0
                    ? end - from <= PrefixTrie.MAX_LIGHT
                    : target < fst.states() && !reached.get(target) && fst.to(target) == end),
            "an arc is out of place");
        if (target >= 0) {
          reached.set(target);
        }
      }
    }
  }
}
