package dev.prefixmill.shard.words;

import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.text.Folding;

/**
 * The ids that a {@link Term} stands for, and what a search needs to know of them. It is reused.
 */
final class TermRange {
  private final EntryRange range = new EntryRange();
  private final byte[] buffer = new byte[Folding.BUFFER_BYTES + 16];

  int from;
  int to;
  int sketch;
  int postings;

  boolean isEmpty() {
    return from == to;
  }

  TermRange find(NumberedWords index, Term wanted) {
    from = 0;
    to = 0;
    if (index.terms.lexicon.find(buffer, 0, wanted.writeTo(buffer, 0), range)) {
      from = range.from;
      to = range.to;
      int first = index.terms.firstPosting(from);
      sketch = index.sketchOf(first, to - from == 1 ? first : index.terms.firstPosting(to - 1));
      postings = index.terms.firstPosting(to) - first;
    }
    return this;
  }
}
