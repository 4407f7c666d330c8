package dev.prefixmill.store;

/** Where a version is in its life. */
public enum VersionState {
  LIVE("live"),
  /** Was live once. */
  RETIRED("retired"),
  /** Complete, but never made live. */
  HELD_BACK("held back"),
  /** A running process is writing it. */
  BUILDING("building"),
  /** Left without a manifest by a process that died. */
  INCOMPLETE("incomplete");

  private final String label;

  VersionState(String label) {
    this.label = label;
  }

  @Override
  public String toString() {
    return label;
  }
}
