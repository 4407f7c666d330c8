package dev.prefixmill.shard.search;

import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.PhoneticEncoder;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;

/**
 * Uses a table's indexes to open a cursor on the candidates for one stage. The candidates include
 * every match, and {@link InputMatcher#match} rejects the rest. An instance is not thread-safe.
 */
public final class TableSearcher {
  /**
   * A word with at most this many postings is used at once, because checking their signatures costs
   * about as much as looking up another word.
   */
  static final int RARE_ENOUGH = 128;

  private final InputMatcher matcher;
  private final FuzzySearcher.Scratch scratch = new FuzzySearcher.Scratch();
  private final byte[] term = new byte[Folding.BUFFER_BYTES + 8];
  private final WordPostings found = new WordPostings();
  private final WordPostings rarest = new WordPostings();
  private final WordPostings nextRarest = new WordPostings();
  private final PostingsIntersection intersection = new PostingsIntersection();
  private final TokenSearcher tokens = new TokenSearcher(intersection);

  public TableSearcher(InputMatcher matcher) {
    this.matcher = matcher;
  }

  /** Moves the cursor to its first candidate, and returns whether there is one. */
  public boolean open(MatchStage stage, TopKTable table, TopKCursor cursor) {
    if (stage == MatchStage.PREFIX) {
      return cursor.openPrefix(table, matcher.key(), matcher.length()) && cursor.advance();
    }
    if (stage == MatchStage.WORD) {
      return openInfix(table, cursor) && cursor.advance();
    }
    if (stage.usesTokens()) {
      return openTokens(stage, table, cursor) && cursor.advance();
    }
    if (stage == MatchStage.SOUND) {
      return openPhonetic(table, cursor) && cursor.advance();
    }
    return openFuzzy(stage, table, cursor) && cursor.advance();
  }

  private boolean openTokens(MatchStage stage, TopKTable table, TopKCursor cursor) {
    TermIndex index = table.words();
    if (index == null || table.tokens() == null) {
      return false;
    }
    return stage == MatchStage.READING
        ? table.hasReadings()
            && matcher.prepareReading()
            && tokens.openReadings(matcher.reading(), table, index, cursor)
        : tokens.openAlternatives(matcher.alternatives(), table, index, cursor);
  }

  /** Searches the word index for a typo in a later word, and otherwise the keys. */
  private boolean openFuzzy(MatchStage stage, TopKTable table, TopKCursor cursor) {
    TermIndex words = stage == MatchStage.LATER_TYPO ? table.words() : null;
    if (stage == MatchStage.LATER_TYPO && words == null) {
      return false;
    }
    RangeUnion ranges = cursor.openRanges(table, words, 0);
    new FuzzySearcher(table, words, matcher.fuzzy(), ranges, scratch).run(cursor.leastWeight());
    return true;
  }

  /** Opens the entries that contain the rarest typed word, either at their start or later. */
  private boolean openInfix(TopKTable table, TopKCursor cursor) {
    TermIndex index = table.words();
    if (index == null) {
      return false;
    }
    InfixMatcher words = matcher.infix();
    int longest = 0;
    for (int word = 1; word < words.count(); word++) {
      if (words.to(word) - words.from(word) > words.to(longest) - words.from(longest)) {
        longest = word;
      }
    }
    // The longest word is the likeliest to be rare.
    findWord(table, index, longest, rarest);
    for (int i = 1; i < words.count() && rarest.size() > RARE_ENOUGH; i++) {
      findWord(table, index, (longest + i) % words.count(), found);
      if (found.size() < rarest.size()) {
        nextRarest.set(rarest);
        rarest.set(found);
      } else if (i == 1 || found.size() < nextRarest.size()) {
        nextRarest.set(found);
      }
    }
    RangeUnion ranges = cursor.openRanges(table, index, words.signature(table.signatureScheme()));
    ranges.addKeys(rarest.keys.from, rarest.keys.to, rarest.keys.state);
    ranges.addPostings(rarest.postings.from, rarest.postings.to);
    if (words.count() > 1 && rarest.size() > RARE_ENOUGH) {
      ranges.intersectLater(rarest, nextRarest, intersection);
    }
    return true;
  }

  private void findWord(TopKTable table, TermIndex index, int word, WordPostings entries) {
    InfixMatcher words = matcher.infix();
    int length = words.to(word) - words.from(word);
    System.arraycopy(matcher.key(), words.from(word), term, 0, length);
    term[length] = ' ';
    if (!table.keys().find(term, 0, length, entries.keys)) {
      entries.keys.set(0, 0, EntryRange.LIGHT);
    }
    if (!index.find(term, 0, words.isFinished(word) ? length + 1 : length, entries.postings)) {
      entries.postings.set(0, 0, EntryRange.LIGHT);
    }
  }

  private boolean openPhonetic(TopKTable table, TopKCursor cursor) {
    TermIndex index = table.sounds();
    if (index == null) {
      return false;
    }
    RangeUnion ranges = cursor.openRanges(table, index, 0);
    EntryRange postings = found.postings;
    for (String code : matcher.phoneticPrefixes()) {
      byte[] bytes = Utf8.bytes(code);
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
