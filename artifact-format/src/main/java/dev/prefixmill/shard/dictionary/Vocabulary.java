package dev.prefixmill.shard.dictionary;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import org.apache.lucene.util.fst.FST;
import org.jspecify.annotations.Nullable;

/**
 * The words that enough people used, each with its cost: the negative logarithm of the share of
 * searches that have it. An FST moves outputs towards its root, so the outputs along a prefix add
 * up to the cost of the commonest word that starts with it. It is thread-safe.
 */
public final class Vocabulary {
  public static final double UNKNOWN = Double.POSITIVE_INFINITY;

  /** Costs are stored in these parts of one. */
  static final int STEPS = 4;

  private final @Nullable FST<Long> fst;

  private final double costOfOneUse;

  Vocabulary(@Nullable FST<Long> fst, long searches) {
    this.fst = fst;
    costOfOneUse = StrictMath.log((double) Math.max(1, searches));
  }

  /** The cost that a word would have if one search had it. */
  public double costOfOneUse() {
    return costOfOneUse;
  }

  public double cost(String word) {
    return cost(word, true);
  }

  public double costOfStart(String prefix) {
    return cost(prefix, false);
  }

  /**
   * Visits each word that one edit turns a text into, perhaps more than once. A new first letter is
   * one of the text's own alphabet, since the root has an arc for every letter of every alphabet.
   *
   * @param starts whether to visit the starts of words too
   */
  public void forEachNeighbour(String word, boolean starts, Consumer<String> visitor) {
    if (fst == null) {
      return;
    }
    try {
      FST.BytesReader in = fst.getBytesReader();
      FST.Arc<Long> state = fst.getFirstArc(new FST.Arc<>());
      FST.Arc<Long> edit = new FST.Arc<>();
      for (int at = 0; at <= word.length(); at++) {
        String head = word.substring(0, at);
        String rest = word.substring(Math.min(at + 1, word.length()));
        if (at < word.length()) {
          visitIfWord(fst, state, head, rest, in, starts, visitor);
        }
        if (!rest.isEmpty()) {
          visitIfWord(
              fst,
              state,
              head,
              "" + rest.charAt(0) + word.charAt(at) + rest.substring(1),
              in,
              starts,
              visitor);
        }
        boolean more = FST.targetHasArcs(state);
        for (boolean first = true; more; first = false, more = !edit.isLast()) {
          if (first) {
            fst.readFirstRealTargetArc(state.target(), edit, in);
          } else {
            fst.readNextRealArc(edit, in);
          }
          if (at == 0 && edit.label() >> Byte.SIZE != word.charAt(0) >> Byte.SIZE) {
            continue;
          }
          String edited = head + (char) edit.label();
          visitIfWord(fst, edit, edited, word.substring(at), in, starts, visitor);
          visitIfWord(fst, edit, edited, rest, in, starts, visitor);
        }
        if (at == word.length() || fst.findTargetArc(word.charAt(at), state, state, in) == null) {
          return;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void visitIfWord(
      FST<Long> fst,
      FST.Arc<Long> afterHead,
      String head,
      String rest,
      FST.BytesReader in,
      boolean starts,
      Consumer<String> visitor)
      throws IOException {
    FST.Arc<Long> arc = new FST.Arc<Long>().copyFrom(afterHead);
    for (int i = 0; i < rest.length(); i++) {
      if (fst.findTargetArc(rest.charAt(i), arc, arc, in) == null) {
        return;
      }
    }
    if (starts || arc.isFinal()) {
      visitor.accept(head + rest);
    }
  }

  private double cost(String text, boolean whole) {
    if (fst == null) {
      return UNKNOWN;
    }
    try {
      FST.BytesReader in = fst.getBytesReader();
      FST.Arc<Long> arc = fst.getFirstArc(new FST.Arc<>());
      long steps = 0;
      for (int i = 0; i < text.length(); i++) {
        if (fst.findTargetArc(text.charAt(i), arc, arc, in) == null) {
          return UNKNOWN;
        }
        steps += arc.output();
      }
      if (whole && !arc.isFinal()) {
        return UNKNOWN;
      }
      return (double) (steps + (whole ? arc.nextFinalOutput() : 0)) / STEPS;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
