package dev.prefixmill.suggest;

import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.suggest.rank.ListLikelihoods;
import dev.prefixmill.suggest.rank.ResultSlot;
import dev.prefixmill.suggest.rank.RowKind;
import dev.prefixmill.suggest.source.ItemMatch;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Writes a {@link LookupResult} as JSON into a reused buffer. The texts are already UTF-8, so
 * copying them is much cheaper than passing strings through a JSON library.
 *
 * <p>Angle brackets, ampersands and control characters are escaped, so that a reply is harmless
 * inside a script element or on a terminal.
 */
public final class JsonReplyWriter {
  private static final byte[] QUERY = Utf8.bytes("{\"query\":");
  private static final byte[] SUGGESTIONS = Utf8.bytes(",\"suggestions\":[");
  private static final byte[] TRENDING = Utf8.bytes("{\"trending\":[");
  private static final byte[] TEXT = Utf8.bytes("{\"text\":");
  private static final byte[] SCORE = Utf8.bytes(",\"score\":");
  private static final byte[] LIKELIHOOD = Utf8.bytes(",\"likelihood\":0.");
  private static final byte[] PINNED = Utf8.bytes(",\"pinned\":true");
  private static final byte[] COMPOSED = Utf8.bytes(",\"composed\":true");
  private static final byte[] CATEGORIES = Utf8.bytes(",\"categories\":[");
  private static final byte[] ITEMS = Utf8.bytes(",\"items\":");
  private static final byte[] PARTIAL = Utf8.bytes(",\"partial\":true}");
  private static final byte[] HEX = Utf8.bytes("0123456789abcdef");
  private static final Map<MatchKind, byte[]> BASE_FIELDS = fields(false);
  private static final Map<MatchKind, byte[]> TRENDING_FIELDS = fields(true);

  /** An upper bound on the bytes of one suggestion, apart from its text and highlights. */
  private static final int FIELD_BYTES = 160;

  private static final boolean[] MAY_NEED_ESCAPE = new boolean[256];

  static {
    for (int b = 0; b < MAY_NEED_ESCAPE.length; b++) {
      MAY_NEED_ESCAPE[b] = b < ' ' || "\"\\<>&".indexOf(b) >= 0 || b == 0x7F || b == 0xC2;
    }
  }

  private final Features features = new Features(RowKind.PREFIX);
  private byte[] out = new byte[4096];
  private int length;

  /** The reply, which ends at {@link #length} and is valid until the next one is written. */
  public byte[] bytes() {
    return out;
  }

  public int length() {
    return length;
  }

  /** The body of {@code /v1/suggest}. */
  public void suggestions(String typed, LookupResult result) {
    length = 0;
    put(QUERY);
    string(typed);
    put(SUGGESTIONS);
    ListLikelihoods likelihoods = result.listLikelihoods();
    for (int i = 0; i < result.size(); i++) {
      ResultSlot slot = textAndScore(result, i);
      likelihood(likelihoods.of(slot.kind, slot.weight, slot.keyEnd - slot.keyStart, features));
      put(
          Objects.requireNonNull(
              (slot.trending ? TRENDING_FIELDS : BASE_FIELDS).get(result.match(i))));
      highlights(result.findHighlights(i), result.highlightRanges());
      if (slot.pinned) {
        put(PINNED);
        if (!slot.url.isEmpty()) {
          optionalField(",\"url\":", slot.url);
        }
      }
      if (result.composed(i)) {
        put(COMPOSED);
      }
      if (result.hasCategories()) {
        categories(result.categories(i));
      }
      put('}');
    }
    put(']');
    put('}');
  }

  /** Writes items as an array, and returns it for {@link #addItems}. */
  public String items(List<ItemMatch> items) {
    length = 0;
    put('[');
    for (int i = 0; i < items.size(); i++) {
      ItemMatch match = items.get(i);
      commaUnlessFirst(i);
      optionalField("{\"id\":", match.item().id());
      optionalField(",\"title\":", match.title());
      optionalField(",\"url\":", match.item().url());
      optionalField(",\"image\":", match.item().image());
      optionalField(",\"brand\":", match.item().brand());
      optionalField(",\"price\":", match.item().price());
      optionalField(",\"category\":", match.item().category());
      put(Utf8.bytes(",\"highlight\":["));
      highlights(
          match.highlight().size() / 2, match.highlight().stream().mapToInt(at -> at).toArray());
      put('}');
    }
    put(']');
    return toString();
  }

  /** Adds the array of {@link #items} to the reply of {@link #suggestions}. */
  public void addItems(String array) {
    byte[] bytes = Utf8.bytes(array);
    reserve(bytes.length);
    length--;
    put(ITEMS);
    put(bytes);
    put('}');
  }

  /** Adds a field to the reply of {@link #suggestions} to say that some shards did not answer. */
  public void markPartial() {
    reserve(PARTIAL.length);
    length--;
    put(PARTIAL);
  }

  /** The body of {@code /v1/trending}. */
  public void trending(LookupResult result) {
    length = 0;
    put(TRENDING);
    for (int i = 0; i < result.size(); i++) {
      textAndScore(result, i);
      put('}');
    }
    put(']');
    put('}');
  }

  /** The body of an OpenSearch Suggestions reply: the typed text and a list of texts. */
  public void openSearch(String typed, LookupResult result) {
    length = 0;
    put('[');
    string(typed);
    put(',');
    put('[');
    for (int i = 0; i < result.size(); i++) {
      commaUnlessFirst(i);
      string(result.bytes(), result.slot(i).textStart, result.slot(i).textEnd);
    }
    put(']');
    put(']');
  }

  @Override
  public String toString() {
    return Utf8.string(out, 0, length);
  }

  private ResultSlot textAndScore(LookupResult result, int i) {
    ResultSlot slot = result.slot(i);
    commaUnlessFirst(i);
    put(TEXT);
    string(result.bytes(), slot.textStart, slot.textEnd);
    put(SCORE);
    int thousandths = (int) (result.score(i) * 1000 + 0.5);
    number(thousandths / 1000);
    put('.');
    int rest = thousandths % 1000;
    do {
      put('0' + rest / 100);
      rest = rest % 100 * 10;
    } while (rest > 0);
    return slot;
  }

  private void categories(List<String> names) {
    put(CATEGORIES);
    for (int i = 0; i < names.size(); i++) {
      commaUnlessFirst(i);
      optionalField("{\"name\":", names.get(i));
      put('}');
    }
    put(']');
  }

  /** Four decimals, and never quite 0 or 1. */
  private void likelihood(double value) {
    put(LIKELIHOOD);
    int rest = Math.max(1, Math.min(9999, (int) (value * 10_000 + 0.5)));
    do {
      put('0' + rest / 1000);
      rest = rest % 1000 * 10;
    } while (rest > 0);
  }

  private void optionalField(String name, String value) {
    reserve(name.length());
    put(Utf8.bytes(name));
    if (value.isEmpty()) {
      put(Utf8.bytes("null"));
    } else {
      string(value);
    }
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
    while (plain < to && !MAY_NEED_ESCAPE[text[plain] & 0xFF]) {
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
      } else if (b != 0xC2 && MAY_NEED_ESCAPE[b]) {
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

  /**
   * Makes room for this many bytes, and for the fixed fields that are written before the next call.
   */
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
