package dev.prefixmill.suggest.rank;

import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import java.util.Arrays;

/**
 * Maps the matched bytes of a key back to UTF-16 ranges of its surface form. The common case, in
 * which the two differ only in ASCII case, needs no second folding.
 */
public final class Highlighter {
  private final TypedText typed;
  private final int[] ranges = new int[2 * WordTokenizer.MAX_WORDS];
  private final byte[] refolded = new byte[Folding.BUFFER_BYTES];
  private final int[] sources = new int[Folding.BUFFER_BYTES];

  public Highlighter(TypedText typed) {
    this.typed = typed;
  }

  public int[] ranges() {
    return ranges;
  }

  /** The start and end of each part of a row's text that was typed, in UTF-16 units. */
  public int[] of(ResultSlot slot, byte[] bytes, Folding folding) {
    return Arrays.copyOf(ranges, 2 * find(slot, bytes, folding));
  }

  /** Fills {@link #ranges} with starts and ends, and returns the number of ranges. */
  public int find(ResultSlot slot, byte[] bytes, Folding folding) {
    int count;
    if (slot.hasRanges) {
      count = slot.ranges.size() / 2;
      for (int i = 0; i < 2 * count; i++) {
        ranges[i] = slot.ranges.get(i);
      }
    } else if (slot.kind == MatchKind.WORD) {
      count = typed.words().matchedParts(bytes, slot.keyStart, slot.keyEnd, ranges);
    } else {
      count = slot.matched > 0 ? 1 : 0;
      ranges[0] = 0;
      ranges[1] = slot.matched;
    }
    if (count == 0) {
      return 0;
    }
    for (int i = 0; i < count; i++) {
      if (!isAligned(slot, bytes, ranges[2 * i + 1], folding)) {
        return mapThroughFolding(count, Utf8.string(bytes, slot.textStart, slot.textEnd), folding);
      }
    }
    if (slot.kind == MatchKind.PREFIX && slot.matched == typed.length()) {
      ranges[1] = typed.utf16Length();
      return 1;
    }
    for (int i = 0; i < 2 * count; i++) {
      ranges[i] = Utf8.utf16Length(bytes, slot.keyStart, slot.keyStart + ranges[i]);
    }
    return count;
  }

  /**
   * Whether the first bytes of the text and the key are equal apart from ASCII case, and no
   * combining mark follows them.
   */
  private static boolean isAligned(ResultSlot slot, byte[] bytes, int length, Folding folding) {
    if (slot.textStart == slot.keyStart) {
      return slot.keyStart + length == slot.keyEnd
          || !folding.attaches(Utf8.codePointAt(bytes, slot.keyStart + length));
    }
    int end = slot.textStart + length;
    if (end > slot.textEnd || (end < slot.textEnd && bytes[end] < 0)) {
      return false;
    }
    for (int i = 0; i < length; i++) {
      byte shown = bytes[slot.textStart + i];
      if (bytes[slot.keyStart + i] != (shown >= 'A' && shown <= 'Z' ? shown + 32 : shown)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Folds the text again to learn where each byte of the key came from. A range never splits a
   * character.
   */
  private int mapThroughFolding(int count, String text, Folding folding) {
    int length = folding.fold(text, refolded, sources);
    int kept = 0;
    for (int i = 0; i < count && ranges[2 * i + 1] <= length; i++) {
      int start = sources[ranges[2 * i]] >>> 16;
      int end = sources[ranges[2 * i + 1] - 1] & 0xFFFF;
      if (kept > 0 && start < ranges[2 * kept - 1]) {
        ranges[2 * kept - 1] = end;
      } else {
        ranges[2 * kept] = start;
        ranges[2 * kept++ + 1] = end;
      }
    }
    return kept;
  }
}
