package dev.prefixmill.shard.token;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.analysis.Token;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Token}s of every entry of a table. They are stored so that a server can confirm and
 * highlight a match without the dictionaries that made them. A term is stored once, as the edit
 * that makes it from its span, so all the plurals in -s share one.
 *
 * <p>Pinyin follows from the characters, so a run of them stores only where its words start.
 *
 * <pre>
 * block = present:u8 list*
 * list  = bytes:varint (token | run)*
 * token = (bytes &lt;&lt; 4 | follows &lt;&lt; 3 | kind):varint [from:varint] [form:varint]
 * run   = (characters &lt;&lt; 4 | follows &lt;&lt; 3 | 5):varint [from:varint] wordStarts:varint
 * form  = dropped:varint UTF-8
 * </pre>
 */
public final class TokenLists {
  static final int BLOCK = 8;
  static final int LENGTH_SHIFT = 4;

  /** Set if a span starts where the one before it ends, in which case it has no {@code from}. */
  static final int FOLLOWS = 8;

  /** Stands in the place of a kind. */
  static final int RUN = 5;

  /** The bits of the longest varint. */
  static final int MAX_RUN = 28;

  private static final Token.Kind[] KINDS = Token.Kind.values();

  private final PackedInts lists;
  private final PackedInts starts;
  private final PackedInts forms;
  private final PackedInts formStarts;
  private final PackedInts characters;
  private final PackedInts syllableStarts;
  private final PackedInts syllables;

  /** Where some characters were last found. Threads may race, since each use is checked. */
  private final char[] places;

  private TokenLists(Sections sections, int entries) {
    lists = sections.get("tokens");
    starts = sections.get("tokens.starts", (entries + BLOCK - 1L) / BLOCK);
    forms = sections.get("forms");
    formStarts = sections.get("forms.starts");
    characters = sections.get("syllables.characters");
    syllableStarts = sections.get("syllables.starts", characters.size() + 1L);
    syllables = sections.get("syllables");
    places = new char[Integer.highestOneBit(Math.min(characters.size(), 1 << 14) | 1)];
  }

  public static @Nullable TokenLists ifPresent(Sections sections, int entries) {
    return sections.has("tokens") ? new TokenLists(sections, entries) : null;
  }

  /**
   * Adds an entry's tokens to a buffer that has just been given its key.
   *
   * @param withReadings false to take only the start of a word from its reading, which saves
   *     reading its terms
   */
  public void read(int entry, boolean withReadings, EntryTokens out) {
    int at = starts.getInt(entry / BLOCK);
    // This entry's bit becomes the sign, above those of the entries before it.
    int present = lists.getByte(at++) << (Integer.SIZE - 1 - entry % BLOCK);
    if (present >= 0) {
      return;
    }
    for (int skipped = Integer.bitCount(present) - 1; skipped > 0; skipped--) {
      int bytes = varint(lists, at);
      at += width(bytes) + bytes;
    }
    int bytes = varint(lists, at);
    at += width(bytes);
    for (int end = at + bytes, to = 0; at < end; ) {
      int head = varint(lists, at);
      at += width(head);
      int from = to;
      if ((head & FOLLOWS) == 0) {
        from = varint(lists, at);
        at += width(from);
      }
      int kind = head & (FOLLOWS - 1);
      int operand = 0;
      if (kind != Token.Kind.PART.code()) {
        operand = varint(lists, at);
        at += width(operand);
      }
      if (kind == RUN) {
        to = addRun(from, head >>> LENGTH_SHIFT, operand, withReadings, out);
      } else {
        to = from + (head >>> LENGTH_SHIFT);
        checkSpan(from, to, out);
        add(KINDS[kind], from, to, operand, withReadings, out);
      }
    }
  }

  /** Returns where the run ends. */
  private int addRun(int start, int length, int wordStarts, boolean withReadings, EntryTokens out) {
    int from = start;
    for (int i = 0; i < length; i++) {
      int to = from + Utf8.width(out.bytes()[from]);
      checkSpan(from, to, out);
      Token.Kind kind = (wordStarts >>> i & 1) != 0 ? Token.Kind.READING : Token.Kind.NEXT_READING;
      if (withReadings) {
        int character = find(Utf8.codePointAt(out.bytes(), from));
        for (int at = syllableStarts.getInt(character), end = syllableStarts.getInt(character + 1);
            at < end;
            at++) {
          add(kind, from, to, syllables.getInt(at), true, out);
        }
      } else {
        add(kind, from, to, 0, false, out);
      }
      from = to;
    }
    return from;
  }

  private void add(
      Token.Kind kind, int from, int to, int form, boolean withReadings, EntryTokens out) {
    if (kind == Token.Kind.PART) {
      out.addPart(from, to);
    } else if (withReadings || !kind.isReading()) {
      int start = formStarts.getInt(form);
      int dropped = varint(forms, start);
      out.add(kind, from, to, to - from - dropped);
      for (int i = start + width(dropped), last = formStarts.getInt(form + 1); i < last; i++) {
        out.extendTerm((byte) forms.getByte(i));
      }
    } else if (kind == Token.Kind.READING) {
      out.add(kind, from, to, 0);
    }
  }

  /** The place of a character among those that have syllables, by a branchless binary search. */
  private int find(int character) {
    int remembered = places[character & (places.length - 1)];
    if (characters.getInt(remembered) == character) {
      return remembered;
    }
    int place = 0;
    for (int count = characters.size(); count > 1; count -= count >>> 1) {
      int half = count >>> 1;
      place += half & (characters.getInt(place + half) - character - 1) >> 31;
    }
    CorruptShardException.unless(
        characters.getInt(place) == character, "a character has no syllable");
    places[character & (places.length - 1)] = (char) place;
    return place;
  }

  private static void checkSpan(int from, int to, EntryTokens out) {
    CorruptShardException.unless(from < to && to <= out.keyLength(), "a token is outside its key");
  }

  /** Seven bits a byte, lowest first, with the high bit set on all but the last. */
  private static int varint(PackedInts bytes, int at) {
    long word = bytes.getBytes(at);
    int value = (int) word & 0x7F;
    for (int shift = 7; (word & 0x80) != 0 && shift < 28; shift += 7) {
      word >>>= Byte.SIZE;
      value |= ((int) word & 0x7F) << shift;
    }
    return value;
  }

  private static int width(int value) {
    return (38 - Integer.numberOfLeadingZeros(value | 1)) / 7;
  }
}
