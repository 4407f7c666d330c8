package dev.prefixmill.job.ingest.source;

import org.jspecify.annotations.Nullable;

/**
 * A log that cannot be read at all. The message is the rest of a sentence that starts with the
 * log's name, which a reader of bytes does not know: "is empty; export it again".
 */
public final class UnreadableLogException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UnreadableLogException(String predicate) {
    super(predicate);
  }

  public UnreadableLogException(String predicate, @Nullable Throwable cause) {
    super(predicate, cause);
  }
}
