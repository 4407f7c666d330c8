package dev.prefixmill.suggest;

import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/**
 * Writes an answer as JSON into a buffer that it reuses. The texts are UTF-8 already, so copying
 * them costs a fraction of what a JSON library's trip through strings would.
 *
 * <p>Angle brackets, ampersands and control characters are escaped, so that a reply stays text
 * inside a script element or on a terminal.
 */
public final class JsonReplyWriter {
  private static final byte[] QUERY = Utf8.bytes("{\"query\":");
  private static final byte[] SUGGESTIONS = Utf8.bytes(",\"suggestions\":[");
  private static final byte[] TRENDING = Utf8.bytes("{\"trending\":[");
  private static final byte[] TEXT = Utf8.bytes("{\"text\":");
  private static final byte[] SCORE = Utf8.bytes(",\"score\":");
  private static final byte[] PINNED = Utf8.bytes(",\"pinned\":true");
  private static final byte[] PARTIAL = Utf8.bytes(",\"partial\":true}");
  private static final byte[] HEX = Utf8.bytes("0123456789abcdef");
  private static final Map<MatchKind, byte[]> STEADY = fields(false);
  private static final Map<MatchKind, byte[]> RISING = fields(true);

  /** More than one suggestion takes apart from its text and highlights. */
  private static final int FIELD_BYTES = 128;

  private static final boolean[] NEEDS_CARE = new boolean[256];

  static {
    for (int b = 0; b < NEEDS_CARE.length; b++) {
      NEEDS_CARE[b] = b < ' ' || "\"\\<>&".indexOf(b) >= 0 || b == 0x7F || b == 0xC2;
    }
  }

  private byte[] out = new byte[4096];
  private int length;

  /** Valid up to {@link #length}, until the next reply is written. */
  public byte[] bytes() {
    return out;
  }

  public int length() {
    return length;
  }

  /** The body of {@code /v1/suggest}. */
  public void suggestions(String typed, LookupResult answer) {
    length = 0;
    put(QUERY);
    string(typed);
    put(SUGGESTIONS);
    for (int i = 0; i < answer.size(); i++) {
      ResultSlot slot = textAndScore(answer, i);
      put(Objects.requireNonNull((slot.trending ? RISING : STEADY).get(slot.kind)));
      highlights(answer.findHighlights(i), answer.highlightRanges());
      if (slot.pinned) {
        put(PINNED);
      }
      put('}');
    }
    put(']');
    put('}');
  }

  /** Adds to what {@link #suggestions} wrote that some shards were missing. */
  public void markPartial() {
    reserve(PARTIAL.length);
    length--;
    put(PARTIAL);
  }

  /** The body of {@code /v1/trending}. */
  public void trending(LookupResult answer) {
    length = 0;
    put(TRENDING);
    for (int i = 0; i < answer.size(); i++) {
      textAndScore(answer, i);
      put('}');
    }
    put(']');
    put('}');
  }

  /** The body of an OpenSearch Suggestions reply: the typed text and a list of texts. */
  public void openSearch(String typed, LookupResult answer) {
    length = 0;
    put('[');
    string(typed);
    put(',');
    put('[');
    for (int i = 0; i < answer.size(); i++) {
      commaUnlessFirst(i);
      string(answer.bytes(), answer.slot(i).textStart, answer.slot(i).textEnd);
    }
    put(']');
    put(']');
  }

  @Override
  public String toString() {
    return Utf8.string(out, 0, length);
  }

  private ResultSlot textAndScore(LookupResult answer, int i) {
    ResultSlot slot = answer.slot(i);
    commaUnlessFirst(i);
    put(TEXT);
    string(answer.bytes(), slot.textStart, slot.textEnd);
    put(SCORE);
    int thousandths = (int) (answer.score(i) * 1000 + 0.5);
    number(thousandths / 1000);
    put('.');
    int rest = thousandths % 1000;
    do {
      put('0' + rest / 100);
      rest = rest % 100 * 10;
    } while (rest > 0);
    return slot;
  }

  private void highlights(int count, int[] ranges) {
    reserve(16 * count);
    for (int i = 0; i < count; i++) {
      commaUnlessFirst(i);
      put('[');
      number(ranges[2 * i]);
      put(',');
      number(ranges[2 * i + 1]);
      put(']');
    }
    put(']');
  }

  private void string(String text) {
    byte[] bytes = Utf8.bytes(text);
    string(bytes, 0, bytes.length);
  }

  private void string(byte[] text, int from, int to) {
    reserve(6 * (to - from));
    put('"');
    int plain = from;
    while (plain < to && !NEEDS_CARE[text[plain] & 0xFF]) {
      plain++;
    }
    System.arraycopy(text, from, out, length, plain - from);
    length += plain - from;
    for (int at = plain; at < to; at++) {
      int b = text[at] & 0xFF;
      if (b == 0xC2 && text[at + 1] < (byte) 0xA0) {
        escape(text[++at] & 0xFF); // The C1 controls.
      } else if (b == '"' || b == '\\') {
        put('\\');
        put(b);
      } else if (b != 0xC2 && NEEDS_CARE[b]) {
        escape(b);
      } else {
        put(b);
      }
    }
    put('"');
  }

  private void escape(int c) {
    put('\\');
    put('u');
    put('0');
    put('0');
    put(HEX[c >> 4]);
    put(HEX[c & 15]);
  }

  private void number(int value) {
    if (value >= 10) {
      number(value / 10);
    }
    put('0' + value % 10);
  }

  private void commaUnlessFirst(int i) {
    if (i > 0) {
      put(',');
    }
  }

  /** Makes room for this much and for the fixed fields up to the next call. */
  private void reserve(int bytes) {
    if (length + bytes + FIELD_BYTES > out.length) {
      out = Arrays.copyOf(out, 2 * (length + bytes + FIELD_BYTES));
    }
  }

  private void put(int b) {
    out[length++] = (byte) b;
  }

  private void put(byte[] bytes) {
    System.arraycopy(bytes, 0, out, length, bytes.length);
    length += bytes.length;
  }

  private static Map<MatchKind, byte[]> fields(boolean trending) {
    Map<MatchKind, byte[]> fields = new EnumMap<>(MatchKind.class);
    for (MatchKind kind : MatchKind.ALL) {
      fields.put(
          kind,
          Utf8.bytes(",\"match\":\"" + kind + "\",\"trending\":" + trending + ",\"highlight\":["));
    }
    return fields;
  }
}
