package dev.prefixmill.error;

import org.jspecify.annotations.Nullable;

/**
 * An error that the user can fix. The message names the cause and the remedy, and is shown without
 * a stack trace. Any other exception is a bug.
 */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean wrongUsage;

  public Failure(String message) {
    this(message, null, false);
  }

  public Failure(String message, @Nullable Throwable cause) {
    this(message, cause, false);
  }

  private Failure(String message, @Nullable Throwable cause, boolean wrongUsage) {
    super(message, cause);
    this.wrongUsage = wrongUsage;
  }

  /** A bad option or parameter: exit code 2 from a command, status 400 from the server. */
  public static Failure usage(String message) {
    return new Failure(message, null, true);
  }

  public boolean isWrongUsage() {
    return wrongUsage;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
