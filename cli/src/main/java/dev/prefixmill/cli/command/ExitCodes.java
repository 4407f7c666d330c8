package dev.prefixmill.cli.command;

/** The exit codes of the prefixmill command. Scripts rely on them, so they never change. */
public final class ExitCodes {
  public static final int OK = 0;
  public static final int FAILED = 1;
  public static final int WRONG_USAGE = 2;

  /** A compile wrote a new base, but it failed validation and was not made live. */
  public static final int HELD_BACK = 3;

  private ExitCodes() {}
}
