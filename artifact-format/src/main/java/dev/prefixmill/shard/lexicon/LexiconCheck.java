package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.Malformed;
import dev.prefixmill.text.Spelling;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.BitSet;

/** Reads a whole lexicon, and throws {@link Malformed} unless lookups in it would be right. */
public final class LexiconCheck {
  private LexiconCheck() {}

  public static void run(Lexicon lexicon) {
    Malformed.unless(lexicon.hasSoundSymbols(), "a symbol is empty or has a zero byte");
    checkFst(lexicon.fst());
    byte[] text = new byte[Lexicon.MAX_ENTRY_BYTES];
    byte[] previous = {};
    Range range = new Range();
    for (int entry = 0; entry < lexicon.size(); entry++) {
      int most = entry % Lexicon.BLOCK == 0 ? 0 : previous.length;
      Malformed.unless(lexicon.shared(entry) <= most, "an entry shares more than there is");
      int end = lexicon.textEnd(entry, text, 0, lexicon.readNext(entry, text, 0));
      byte[] current = Arrays.copyOf(text, end);
      Malformed.unless(
          end <= Spelling.MAX_KEY_BYTES + 1 && Utf8.isPrintable(current), "an entry is not text");
      Malformed.unless(Arrays.compareUnsigned(previous, current) < 0, "entries are out of order");
      Malformed.unless(
          lexicon.find(text, 0, end, range) && range.from == entry,
          "the FST does not lead to an entry");
      previous = current;
    }
  }

  private static void checkFst(PrefixFst fst) {
    Malformed.unless(fst.from(PrefixFst.ROOT) == 0, "the FST does not cover the entries");
    BitSet reached = new BitSet();
    reached.set(PrefixFst.ROOT);
    for (int state = 0; state < fst.states(); state++) {
      Malformed.unless(reached.get(state), "no arc leads to a state");
      Malformed.unless(fst.hasRightGuides(state), "a guide to arcs is wrong");
      for (int arc = 0; arc < fst.arcs(state); arc++) {
        int label = fst.label(state, arc);
        int target = fst.target(state, arc);
        int from = target < 0 ? ~target : fst.from(target);
        int end = fst.end(state, arc);
        Malformed.unless(
            Character.isValidCodePoint(label)
                && (arc == 0 || fst.label(state, arc - 1) < label)
                && fst.from(state) <= from
                && from < end
                && end <= fst.to(state)
                && (target < 0
                    ? end - from <= PrefixFst.MAX_LIGHT
                    : target < fst.states() && !reached.get(target) && fst.to(target) == end),
            "an arc is out of place");
        if (target >= 0) {
          reached.set(target);
        }
      }
    }
  }
}
