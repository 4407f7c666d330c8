package dev.prefixmill.store;

import dev.prefixmill.error.Failure;

/** The messages for a file of a version that cannot be trusted. */
final class DamageMessages {
  private static final String REMEDY =
      "; restore it, or make another version live ('prefixmill inspect' lists them, 'prefixmill rollback --to VERSION' picks one)";

  private DamageMessages() {}

  static Failure missing(String file) {
    return new Failure(file + " is missing" + REMEDY);
  }

  static Failure in(String file, String what) {
    return new Failure(file + " is damaged: " + what + REMEDY);
  }

  static Failure mismatch(String file, String what, Object found, Object expected) {
    return in(file, "its " + what + " is " + found + " where " + expected + " was expected");
  }
}
