package dev.prefixmill.store;

/** Where a version is in its life. */
public enum VersionState {
  LIVE("live"),
  /** It was live once. */
  RETIRED("retired"),
  /** It is complete, but has never been live. */
  HELD_BACK("held back"),
  /** The same, because it waits to be looked at and published. */
  STAGED("staged"),
  /** A running process is writing it. */
  BUILDING("building"),
  /** Its writer crashed before writing the manifest. */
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
