package dev.prefixmill.job.ingest.source;

import org.jspecify.annotations.Nullable;

/**
 * Thrown when a whole log cannot be read. A parser does not know the name of its file, so the
 * message is the rest of a sentence that starts with that name, such as "is empty; export it
 * again". {@link SafeText#readFailure} completes it.
 */
public final class UnreadableLogException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UnreadableLogException(String problem) {
    super(problem);
  }

  public UnreadableLogException(String problem, @Nullable Throwable cause) {
    super(problem, cause);
  }
}
