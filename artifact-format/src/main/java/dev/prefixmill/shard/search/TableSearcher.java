package dev.prefixmill.shard.search;

import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.PhoneticEncoder;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;

/**
 * Points a cursor at the entries of a table that may match typed text at a stage. All that match
 * are among them; {@link InputMatcher#match} tells which. One instance serves one thread.
 */
public final class TableSearcher {
  /** Checking this many signatures costs about as much as looking up another word. */
  private static final int FEW_ENOUGH = 128;

  private final InputMatcher typed;
  private final FuzzySearcher.Scratch scratch = new FuzzySearcher.Scratch();
  private final byte[] term = new byte[Folding.BUFFER_BYTES + 8];
  private final WordPostings found = new WordPostings();
  private final WordPostings rarest = new WordPostings();
  private final WordPostings nextRarest = new WordPostings();
  private final PostingsIntersection overlap = new PostingsIntersection();

  public TableSearcher(InputMatcher typed) {
    this.typed = typed;
  }

  /** Moves the cursor to its first entry, and says whether there is one. */
  public boolean open(MatchStage stage, TopKTable table, TopKCursor cursor) {
    if (stage == MatchStage.PREFIX) {
      return cursor.openPrefix(table, typed.key(), typed.length()) && cursor.advance();
    }
    if (stage == MatchStage.WORD) {
      return openWords(table, cursor) && cursor.advance();
    }
    if (stage == MatchStage.SOUND) {
      return openSounds(table, cursor) && cursor.advance();
    }
    TermIndex words = stage == MatchStage.LATER_TYPO ? table.words() : null;
    if (stage == MatchStage.LATER_TYPO && words == null) {
      return false;
    }
    new FuzzySearcher(table, words, typed.edits(), cursor.openRanges(table, words, 0), scratch)
        .run();
    return cursor.advance();
  }

  /** Reads the entries that have the rarest typed word, as their first word or as a later one. */
  private boolean openWords(TopKTable table, TopKCursor cursor) {
    TermIndex index = table.words();
    if (index == null) {
      return false;
    }
    InfixMatcher words = typed.words();
    int longest = 0;
    for (int word = 1; word < words.count(); word++) {
      if (words.to(word) - words.from(word) > words.to(longest) - words.from(longest)) {
        longest = word;
      }
    }
    // The longest word is the likeliest to be rare.
    findWord(table, index, longest, rarest);
    for (int i = 1; i < words.count() && rarest.size() > FEW_ENOUGH; i++) {
      findWord(table, index, (longest + i) % words.count(), found);
      if (found.size() < rarest.size()) {
        nextRarest.set(rarest);
        rarest.set(found);
      } else if (i == 1 || found.size() < nextRarest.size()) {
        nextRarest.set(found);
      }
    }
    RangeUnion ranges = cursor.openRanges(table, index, words.signature());
    ranges.addKeys(rarest.keys.from, rarest.keys.to, rarest.keys.state);
    ranges.addPostings(rarest.postings.from, rarest.postings.to);
    if (words.count() > 1 && rarest.size() > FEW_ENOUGH) {
      ranges.narrowLater(rarest, nextRarest, overlap);
    }
    return true;
  }

  private void findWord(TopKTable table, TermIndex index, int word, WordPostings entries) {
    InfixMatcher words = typed.words();
    int length = words.to(word) - words.from(word);
    System.arraycopy(typed.key(), words.from(word), term, 0, length);
    term[length] = ' ';
    if (!table.keys().find(term, 0, length, entries.keys)) {
      entries.keys.set(0, 0, EntryRange.LIGHT);
    }
    if (!index.find(term, 0, words.isFinished(word) ? length + 1 : length, entries.postings)) {
      entries.postings.set(0, 0, EntryRange.LIGHT);
    }
  }

  private boolean openSounds(TopKTable table, TopKCursor cursor) {
    TermIndex index = table.sounds();
    if (index == null) {
      return false;
    }
    RangeUnion ranges = cursor.openRanges(table, index, 0);
    EntryRange postings = found.postings;
    for (String sound : typed.sounds()) {
      byte[] bytes = Utf8.bytes(sound);
      if (index.find(
          Arrays.copyOf(bytes, bytes.length + 8),
          0,
          PhoneticEncoder.indexedLength(bytes),
          postings)) {
        ranges.addPostings(postings.from, postings.to);
      }
    }
    return true;
  }
}
