package dev.prefixmill.suggest.rank;

import dev.prefixmill.shard.pack.EightBytes;
import dev.prefixmill.text.Homographs;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicateDetector;
import java.util.Arrays;

/** Compares the keys of two slots, which lie in the bytes of their {@link Collector}. */
final class SlotKeys {
  private SlotKeys() {}

  /** Whether a slot's key is some words, or goes on from them. */
  static boolean startsWithWords(byte[] bytes, ResultSlot slot, byte[] words, int from, int to) {
    int end = slot.keyStart + to - from;
    return (end == slot.keyEnd || (end < slot.keyEnd && bytes[end] == ' '))
        && Arrays.equals(bytes, slot.keyStart, end, words, from, to);
  }

  /** Another list may have a homograph under another key, so those are compared by their texts. */
  static boolean isSameQuery(byte[] bytes, ResultSlot a, ResultSlot b) {
    return hasSameKey(bytes, a, b)
        || ((Homographs.isMark(bytes[a.keyEnd - 1]) || Homographs.isMark(bytes[b.keyEnd - 1]))
            && Arrays.equals(bytes, a.textStart, a.textEnd, bytes, b.textStart, b.textEnd));
  }

  static boolean hasSameKey(byte[] bytes, ResultSlot a, ResultSlot b) {
    return Arrays.equals(bytes, a.keyStart, a.keyEnd, bytes, b.keyStart, b.keyEnd);
  }

  /**
   * Combines a key's last eight bytes with its length. Keys with a common prefix usually differ in
   * these. Homographs have the same one.
   */
  static long fingerprint(byte[] bytes, ResultSlot slot) {
    int end = Homographs.plainEnd(bytes, slot.keyStart, slot.keyEnd);
    int length = end - slot.keyStart;
    return EightBytes.load(bytes, end - 8) >>> (64 - 8 * Math.min(8, length)) ^ length;
  }

  static boolean hides(
      NearDuplicateDetector detector, byte[] bytes, ResultSlot above, ResultSlot below) {
    // A query that people searched for outweighs any composed text.
    boolean dominant =
        (below.kind == MatchKind.PHRASE && above.kind != MatchKind.PHRASE)
            || NearDuplicateDetector.dominates(above.weight, below.weight);
    return detector.hides(
        bytes,
        above.keyStart,
        above.keyEnd,
        below.keyStart,
        below.keyEnd,
        NearDuplicateDetector.haveSameSketch(digest(bytes, above), digest(bytes, below)),
        dominant);
  }

  static long digest(byte[] bytes, ResultSlot slot) {
    if (!slot.hasDigest) {
      slot.digest = NearDuplicateDetector.digest(bytes, slot.keyStart, slot.keyEnd);
      slot.hasDigest = true;
    }
    return slot.digest;
  }
}
