package dev.prefixmill.suggest.rank;

/** What is known about one row. A feature that was never set lies at its first knot. */
@SuppressWarnings("EnumOrdinal") // An array, since a lookup fills one for every candidate.
public final class Features {
  private static final int COUNT = Feature.values().length;

  final float[] positions;
  private RowKind kind;

  public Features(RowKind kind) {
    this(kind, new float[COUNT]);
  }

  private Features(RowKind kind, float[] positions) {
    this.kind = kind;
    this.positions = positions;
  }

  public Features copy() {
    return new Features(kind, positions.clone());
  }

  public RowKind kind() {
    return kind;
  }

  public Features as(RowKind other) {
    kind = other;
    return this;
  }

  public Features set(Feature feature, double value) {
    positions[feature.ordinal()] = feature.position(value);
    return this;
  }

  /** Where a feature's value lies among its knots, from 0. */
  public float position(Feature feature) {
    return positions[feature.ordinal()];
  }
}
