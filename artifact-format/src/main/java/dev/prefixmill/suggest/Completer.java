package dev.prefixmill.suggest;

import dev.prefixmill.shard.search.InputMatcher;
import java.util.List;

/** Chooses how typed text may go on. An instance must be used by one thread only. */
interface Completer {
  int MAX_ROWS = 10;

  /** What a list holds before anything is composed. */
  enum Above {
    NOTHING,
    PREFIX_MATCHES,
    OTHER_MATCHES
  }

  /**
   * A text to complete.
   *
   * @param corrected whether it differs from what was typed, and so is worth offering as it is
   */
  @SuppressWarnings("ArrayRecordComponent") // It is only passed along, and never compared.
  record Task(
      SuggestIndex index,
      ContextLayers[] lists,
      InputMatcher typed,
      boolean corrected,
      Above above) {
    ContextLayers global() {
      return lists[lists.length - 1];
    }
  }

  /** The completions that are worth showing, best first. They have yet to pass the guards. */
  List<Completion> choose(Task task);

  /** All that the last call weighed, shown or not. */
  List<Completion> considered();
}
