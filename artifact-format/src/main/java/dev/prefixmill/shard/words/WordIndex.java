package dev.prefixmill.shard.words;

import dev.prefixmill.shard.lexicon.Lexicon;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** Finds the entries of one table by their words, in any order. It is thread-safe. */
public interface WordIndex {
  /** The indexed words in order, each with a space after it. */
  Lexicon terms();

  /**
   * Starts a search.
   *
   * @param budget how many entries the caller will examine at most; the work is in proportion
   * @param spent an earlier search, of any index, whose buffers may be taken over
   */
  WordSearch search(WordQuery query, int budget, @Nullable WordSearch spent);

  /** Throws {@code CorruptShardException} unless the index agrees with its table. */
  void verify(int entries, IntToLongFunction priorities);
}
