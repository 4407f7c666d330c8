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

  /** What one walk of the FST finds out about a text. */
  private record Costs(double asWord, double asStart) {
    static final Costs NONE = new Costs(UNKNOWN, UNKNOWN);
  }

  private final RecentWalks<Costs> recent;
  private final @Nullable FST<Long> fst;

  private final StartFilter filter;
  private final double costOfOneUse;

  Vocabulary(@Nullable FST<Long> fst, StartFilter filter, long searches) {
    this.filter = filter;
    this.fst = fst;
    recent = new RecentWalks<>(fst == null ? 0 : fst.numBytes(), this::walk);
    costOfOneUse = StrictMath.log((double) Math.max(1, searches));
  }

  /** The cost that a word would have if one search had it. */
  public double costOfOneUse() {
    return costOfOneUse;
  }

  public double cost(String word) {
    return cost(word, UNKNOWN);
  }

  public double costOfStart(String prefix) {
    return cost(prefix, 0);
  }

  /**
   * Visits each start of a word that one edit turns a text into, and a few texts that are none. It
   * may visit one more than once. An edit brings in only letters of the text's own script.
   */
  public void forEachNeighbour(String word, Consumer<String> visitor) {
    filter.forEachNeighbour(word, visitor);
  }

  /** The lesser of the cost as a word, and the cost as the start of one plus a penalty. */
  public double cost(String text, double unfinished) {
    Costs costs = filter.mayStartWord(text) ? recent.get(text) : Costs.NONE;
    return Math.min(costs.asStart + unfinished, costs.asWord);
  }

  private Costs walk(String text) {
    if (fst == null) {
      return Costs.NONE;
    }
    try {
      FST.BytesReader in = fst.getBytesReader();
      FST.Arc<Long> arc = fst.getFirstArc(new FST.Arc<>());
      long steps = 0;
      for (int i = 0; i < text.length(); i++) {
        if (fst.findTargetArc(text.charAt(i), arc, arc, in) == null) {
          return Costs.NONE;
        }
        steps += arc.output();
      }
      return new Costs(
          arc.isFinal() ? (double) (steps + arc.nextFinalOutput()) / STEPS : UNKNOWN,
          (double) steps / STEPS);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
