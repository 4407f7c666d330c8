package dev.prefixmill.shard.pack;

import dev.prefixmill.error.Failure;

/**
 * Thrown for bytes that violate the shard format. The caller that knows the file's name turns it
 * into a user-facing failure.
 */
public final class CorruptShardException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public CorruptShardException(String what) {
    super(what);
  }

  public static void unless(boolean holds, String what) {
    if (!holds) {
      throw new CorruptShardException(what);
    }
  }

  /** The error for a file that could not be decoded. */
  public static Failure in(String file, RuntimeException cause) {
    String what =
        cause instanceof CorruptShardException ? cause.getMessage() : "it points outside itself";
    return new Failure(file + " is damaged: " + what + "; copy it again or compile again", cause);
  }
}
