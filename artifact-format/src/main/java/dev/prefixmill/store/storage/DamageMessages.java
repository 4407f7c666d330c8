package dev.prefixmill.store.storage;

import dev.prefixmill.error.Failure;

/**
 * The errors for a missing or damaged file of a version. Each one tells the operator how to
 * recover.
 */
public final class DamageMessages {
  private static final String REMEDY =
      "; restore it, or make another version live ('prefixmill inspect' lists them, 'prefixmill rollback --to VERSION' picks one)";

  private DamageMessages() {}

  public static Failure missing(String file) {
    return new Failure(file + " is missing" + REMEDY);
  }

  public static Failure in(String file, String what) {
    return new Failure(file + " is damaged: " + what + REMEDY);
  }

  public static Failure mismatch(String file, String what, Object found, Object expected) {
    return in(file, "its " + what + " is " + found + " where " + expected + " was expected");
  }
}
