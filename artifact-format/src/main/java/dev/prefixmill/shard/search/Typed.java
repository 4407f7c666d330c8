package dev.prefixmill.shard.search;

import dev.prefixmill.shard.PrefixFilter;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Sounds;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Typed text, folded, and the definition of what matches it at each stage. The indexes of a table
 * only propose entries; {@link #match} decides, so no answer depends on how a table is laid out.
 * One instance serves one thread.
 */
public final class Typed {
  public static final int NO_MATCH = -1;

  private final byte[] key = new byte[Folding.BUFFER_BYTES];
  private final TypedWords words = new TypedWords(key);
  private final Edits edits = new Edits();
  private final int[] bounds = new int[2 * Words.MOST];
  private final int[] start = new int[PrefixFilter.LONGEST];
  private @Nullable Sounds sounds;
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
  public boolean mayStartAKeyOf(PrefixFilter filter) {
    int count = 0;
    for (int at = 0; at < length && count < start.length; at += Utf8.width(key[at])) {
      start[count++] = Utf8.codePointAt(key, at);
    }
    return filter.mayHave(start, count);
  }

  public TypedWords words() {
    return words;
  }

  Edits edits() {
    return edits;
  }

  List<String> sounds() {
    return typedSounds;
  }

  /** Gets ready for a stage, and says whether it applies to this text. */
  public boolean prepare(Stage stage) {
    return switch (stage) {
      case PREFIX -> true;
      case WORD -> words.split(length);
      case TYPO, FAR_TYPO -> edits.prepare(key, length, text, stage == Stage.FAR_TYPO);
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
  public int match(Stage stage, byte[] candidate, int from, int to) {
    return switch (stage) {
      case PREFIX -> length;
      case WORD -> words.match(candidate, from, to) ? 0 : NO_MATCH;
      case TYPO, FAR_TYPO -> edits.match(candidate, from, to);
      case LATER_TYPO -> findLaterTypo(candidate, from, to, bounds) ? 0 : NO_MATCH;
      case SOUND -> soundCoder().matches(typedSounds, candidate, from, to) ? 0 : NO_MATCH;
    };
  }

  /** Writes the start and end of the part of a key that {@link Stage#LATER_TYPO} matches. */
  public boolean findLaterTypo(byte[] candidate, int from, int to, int[] part) {
    int count = Words.split(candidate, from, to, bounds);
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

  private Sounds soundCoder() {
    if (sounds == null) {
      sounds = new Sounds();
    }
    return sounds;
  }
}
