package dev.prefixmill.shard.words;

/**
 * The entries that may match a {@link WordQuery}, best first. Some may not, so the caller confirms
 * each against its text. An instance is not thread-safe.
 */
public interface WordSearch {
  int END = -1;

  /** The next entry, or {@link #END}. At first these are the ones with the words as typed. */
  int next();

  /** Starts again, with the entries that have some of the words only in another form. */
  void turnToForms();
}
