package dev.prefixmill.shard.search;

import dev.prefixmill.shard.PrefixBloomFilter;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.PhoneticEncoder;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Typed text, folded, and the definition of what matches it at each stage. The indexes of a table
 * only propose entries; {@link #match} decides, so no answer depends on how a table is laid out.
 * One instance serves one thread.
 */
public final class InputMatcher {
  public static final int NO_MATCH = -1;

  private final byte[] key = new byte[Folding.BUFFER_BYTES];
  private final InfixMatcher words = new InfixMatcher(key);
  private final FuzzyMatcher edits = new FuzzyMatcher();
  private final int[] bounds = new int[2 * WordTokenizer.MOST];
  private final int[] start = new int[PrefixBloomFilter.LONGEST];
  private @Nullable PhoneticEncoder sounds;
  private List<String> typedSounds = List.of();
  private String text = "";
  private int length;
  private int utf16Length;

  /** Returns false if the key would be longer than any in a shard. */
  public boolean set(String text, Folding folding) {
    this.text = text;
    length = folding.fold(text, key, null);
    utf16Length = -1;
    return length >= 0;
  }

  /** The folded text, with a trailing space if one was typed, and spare bytes after it. */
  public byte[] key() {
    return key;
  }

  public int length() {
    return length;
  }

  /** The folded text's length in UTF-16 units. */
  public int utf16Length() {
    if (utf16Length < 0) {
      utf16Length = Utf8.utf16Length(key, 0, length);
    }
    return utf16Length;
  }

  /** False if no key in the filter starts with the text. */
  public boolean mayStartAKeyOf(PrefixBloomFilter filter) {
    int count = 0;
    for (int at = 0; at < length && count < start.length; at += Utf8.width(key[at])) {
      start[count++] = Utf8.codePointAt(key, at);
    }
    return filter.mayHave(start, count);
  }

  public InfixMatcher words() {
    return words;
  }

  FuzzyMatcher edits() {
    return edits;
  }

  List<String> sounds() {
    return typedSounds;
  }

  /** Gets ready for a stage, and says whether it applies to this text. */
  public boolean prepare(MatchStage stage) {
    return switch (stage) {
      case PREFIX -> true;
      case WORD -> words.split(length);
      case TYPO, FAR_TYPO -> edits.prepare(key, length, text, stage == MatchStage.FAR_TYPO);
      case LATER_TYPO ->
          words.split(length)
              && words.count() == 1
              && edits.prepare(key, length, text, false)
              && edits.isDistinctive();
      case SOUND -> {
        typedSounds = soundCoder().typed(key, length);
        yield !typedSounds.isEmpty();
      }
    };
  }

  /**
   * Tests the key of an entry that a cursor proposed at a prepared stage.
   *
   * @return how many of its first bytes stand for the typed text, or {@link #NO_MATCH}
   */
  public int match(MatchStage stage, byte[] candidate, int from, int to) {
    return switch (stage) {
      case PREFIX -> length;
      case WORD -> words.match(candidate, from, to) ? 0 : NO_MATCH;
      case TYPO, FAR_TYPO -> edits.match(candidate, from, to);
      case LATER_TYPO -> findLaterTypo(candidate, from, to, bounds) ? 0 : NO_MATCH;
      case SOUND -> soundCoder().matches(typedSounds, candidate, from, to) ? 0 : NO_MATCH;
    };
  }

  /** Writes the start and end of the part of a key that {@link MatchStage#LATER_TYPO} matches. */
  public boolean findLaterTypo(byte[] candidate, int from, int to, int[] part) {
    int count = WordTokenizer.split(candidate, from, to, bounds);
    for (int word = 0; word < count; word++) {
      int start = bounds[2 * word];
      int matched = start > from ? edits.match(candidate, start, bounds[2 * word + 1]) : NO_MATCH;
      if (matched != NO_MATCH) {
        part[0] = start - from;
        part[1] = start - from + matched;
        return true;
      }
    }
    return false;
  }

  private PhoneticEncoder soundCoder() {
    if (sounds == null) {
      sounds = new PhoneticEncoder();
    }
    return sounds;
  }
}
