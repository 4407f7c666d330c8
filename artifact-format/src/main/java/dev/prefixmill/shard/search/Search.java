package dev.prefixmill.shard.search;

import dev.prefixmill.shard.Table;
import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.lexicon.Range;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Sounds;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;

/**
 * Points a cursor at the entries of a table that may match typed text at a stage. All that match
 * are among them; {@link Typed#match} tells which. One instance serves one thread.
 */
public final class Search {
  /** Checking this many signatures costs about as much as looking up another word. */
  private static final int FEW_ENOUGH = 128;

  private final Typed typed;
  private final TypoSearch.Scratch scratch = new TypoSearch.Scratch();
  private final byte[] term = new byte[Folding.BUFFER_BYTES + 8];
  private final WordEntries found = new WordEntries();
  private final WordEntries rarest = new WordEntries();
  private final WordEntries nextRarest = new WordEntries();
  private final Overlap overlap = new Overlap();

  public Search(Typed typed) {
    this.typed = typed;
  }

  /** Moves the cursor to its first entry, and says whether there is one. */
  public boolean open(Stage stage, Table table, Cursor cursor) {
    if (stage == Stage.PREFIX) {
      return cursor.openPrefix(table, typed.key(), typed.length()) && cursor.advance();
    }
    if (stage == Stage.WORD) {
      return openWords(table, cursor) && cursor.advance();
    }
    if (stage == Stage.SOUND) {
      return openSounds(table, cursor) && cursor.advance();
    }
    TermIndex words = stage == Stage.LATER_TYPO ? table.words() : null;
    if (stage == Stage.LATER_TYPO && words == null) {
      return false;
    }
    new TypoSearch(table, words, typed.edits(), cursor.openRanges(table, words, 0), scratch).run();
    return cursor.advance();
  }

  /** Reads the entries that have the rarest typed word, as their first word or as a later one. */
  private boolean openWords(Table table, Cursor cursor) {
    TermIndex index = table.words();
    if (index == null) {
      return false;
    }
    TypedWords words = typed.words();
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
    RankedRanges ranges = cursor.openRanges(table, index, words.signature());
    ranges.addKeys(rarest.keys.from, rarest.keys.to, rarest.keys.state);
    ranges.addPostings(rarest.postings.from, rarest.postings.to);
    if (words.count() > 1 && rarest.size() > FEW_ENOUGH) {
      ranges.narrowLater(rarest, nextRarest, overlap);
    }
    return true;
  }

  private void findWord(Table table, TermIndex index, int word, WordEntries entries) {
    TypedWords words = typed.words();
    int length = words.to(word) - words.from(word);
    System.arraycopy(typed.key(), words.from(word), term, 0, length);
    term[length] = ' ';
    if (!table.keys().find(term, 0, length, entries.keys)) {
      entries.keys.set(0, 0, Range.LIGHT);
    }
    if (!index.find(term, 0, words.isFinished(word) ? length + 1 : length, entries.postings)) {
      entries.postings.set(0, 0, Range.LIGHT);
    }
  }

  private boolean openSounds(Table table, Cursor cursor) {
    TermIndex index = table.sounds();
    if (index == null) {
      return false;
    }
    RankedRanges ranges = cursor.openRanges(table, index, 0);
    Range postings = found.postings;
    for (String sound : typed.sounds()) {
      byte[] bytes = Utf8.bytes(sound);
      if (index.find(
          Arrays.copyOf(bytes, bytes.length + 8), 0, Sounds.indexedLength(bytes), postings)) {
        ranges.addPostings(postings.from, postings.to);
      }
    }
    return true;
  }
}
