package dev.prefixmill.suggest.rank;

import dev.prefixmill.text.MatchKind;

/**
 * Gives the likelihoods of the published queries in one finished list. It needs nothing but the
 * list, so a router gives the same ones as a server, and a lookup whose caller wants none pays
 * nothing for them.
 *
 * @param prefixWeight of the prefix matches; {@code otherWeight} is that of the other queries
 */
public record ListLikelihoods(int typedBytes, int size, double prefixWeight, double otherWeight) {
  /** The model was fitted on lists of this length. */
  private static final int USUAL_LIMIT = 10;

  public static ListLikelihoods of(Collector collector, int typedBytes) {
    Rows list = collector.rows;
    double prefixes = 0;
    double others = 0;
    int size = 0;
    for (int end = Math.min(USUAL_LIMIT, list.size()); size < end; size++) {
      ResultSlot row = list.get(size);
      if (row.kind == MatchKind.PREFIX) {
        prefixes += row.weight;
      } else if (row.kind == MatchKind.PHRASE) {
        break;
      } else {
        others += row.weight;
      }
    }
    if (collector.isFull() && size == list.size() && size > 0) {
      // The limit has cut the list short. The rows that it hides are taken to follow Zipf's law.
      ResultSlot last = list.get(size - 1);
      while (size < USUAL_LIMIT) {
        double hidden = last.weight * list.size() / ++size;
        prefixes += last.kind == MatchKind.PREFIX ? hidden : 0;
        others += last.kind == MatchKind.PREFIX ? 0 : hidden;
      }
    }
    return new ListLikelihoods(typedBytes, size, prefixes, others);
  }

  /** The likelihood of a row of the list. That of a composed row is in its weight. */
  public double of(MatchKind kind, double weight, int keyBytes) {
    return of(kind, weight, keyBytes, new Features(RowKind.PREFIX));
  }

  public double of(MatchKind kind, double weight, int keyBytes, Features buffer) {
    return kind == MatchKind.PHRASE
        ? weight - (weight > 1 ? 1 : 0)
        : Model.SHIPPED.likelihood(describe(kind, weight, keyBytes, buffer));
  }

  public Features describe(MatchKind kind, double weight, int keyBytes, Features features) {
    boolean prefix = kind == MatchKind.PREFIX;
    return features
        .as(prefix ? RowKind.PREFIX : RowKind.OTHER_MATCH)
        .set(Feature.LIST_SHARE, weight / (prefixWeight + (prefix ? 0 : otherWeight)))
        .set(Feature.WEIGHT, weight)
        .set(Feature.TYPED_LENGTH, typedBytes)
        .set(Feature.LIST_SIZE, size)
        .set(Feature.ADDED_LETTERS, Math.max(0, keyBytes - typedBytes))
        .set(Feature.KIND, kind == MatchKind.SOUND ? 2 : kind == MatchKind.TYPO ? 1 : 0)
        .set(Feature.ROWS_ABOVE, prefixWeight > 0 ? 1 : 0);
  }
}
