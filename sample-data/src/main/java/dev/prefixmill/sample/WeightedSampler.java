package dev.prefixmill.sample;

import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;

/** Draws items in proportion to their weights. */
final class WeightedSampler<T> {
  private final TreeMap<Double, T> byCumulativeWeight = new TreeMap<>();
  private double total;

  void add(T item, double weight) {
    byCumulativeWeight.put(total, item);
    total += weight;
  }

  T draw(Random random) {
    Map.Entry<Double, T> drawn = byCumulativeWeight.floorEntry(random.nextDouble() * total);
    return Objects.requireNonNull(drawn, "nothing to draw from").getValue();
  }
}
