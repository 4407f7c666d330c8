package dev.prefixmill.suggest.compose;

import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Above;
import java.util.List;

/** Chooses how typed text may go on. An instance must be used by one thread only. */
public interface Completer {
  int MAX_ROWS = 10;

  /**
   * A text to complete.
   *
   * @param corrected whether it differs from what was typed, and so is worth offering as it is
   */
  @SuppressWarnings("ArrayRecordComponent") // It is only passed along, and never compared.
  record Task(
      SuggestIndex index, ContextLayers[] lists, TypedText typed, boolean corrected, Above above) {
    public ContextLayers global() {
      return lists[lists.length - 1];
    }
  }

  /** The completions that are worth showing, best first. They have yet to pass the guards. */
  List<Completion> choose(Task task);

  /** All that the last call weighed, shown or not. */
  List<Completion> considered();
}
