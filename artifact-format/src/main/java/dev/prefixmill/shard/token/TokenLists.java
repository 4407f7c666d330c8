package dev.prefixmill.shard.token;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.text.analysis.Token;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Token}s of every entry of a table. They are stored so that a server can confirm and
 * highlight a match without the dictionaries that made them. A term is stored once, as the edit
 * that makes it from its span, so all the plurals in -s share one.
 *
 * <pre>
 * list  = bytes:varint token*
 * token = (length &lt;&lt; 4 | follows &lt;&lt; 3 | kind):varint [from:varint] [form:varint]
 * form  = dropped:varint UTF-8
 * </pre>
 */
public final class TokenLists {
  static final int BLOCK = 8;
  static final int LENGTH_SHIFT = 4;

  /** Set if a span starts where the one before it ends, in which case it has no {@code from}. */
  static final int FOLLOWS = 8;

  private static final Token.Kind[] KINDS = Token.Kind.values();

  private final PackedInts lists;
  private final PackedInts starts;
  private final PackedInts forms;
  private final PackedInts formStarts;

  private TokenLists(Sections sections, int entries) {
    lists = sections.get("tokens");
    starts = sections.get("tokens.starts", (entries + BLOCK - 1L) / BLOCK);
    forms = sections.get("forms");
    formStarts = sections.get("forms.starts");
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
    for (int skipped = entry % BLOCK; skipped > 0; skipped--) {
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
      to = from + (head >>> LENGTH_SHIFT);
      CorruptShardException.unless(
          from < to && to <= out.keyLength(), "a token is outside its key");
      Token.Kind kind = KINDS[head & (FOLLOWS - 1)];
      if (kind == Token.Kind.PART) {
        out.addPart(from, to);
      } else {
        int form = varint(lists, at);
        at += width(form);
        if (kind.isReading() && !withReadings) {
          if (kind == Token.Kind.READING) {
            out.add(kind, from, to, 0);
          }
          continue;
        }
        int start = formStarts.getInt(form);
        int dropped = varint(forms, start);
        out.add(kind, from, to, to - from - dropped);
        for (int i = start + width(dropped), last = formStarts.getInt(form + 1); i < last; i++) {
          out.extendTerm((byte) forms.getByte(i));
        }
      }
    }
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
