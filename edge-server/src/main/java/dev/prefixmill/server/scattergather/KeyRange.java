package dev.prefixmill.server.scattergather;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys from one up to another, in UTF-8 order.
 *
 * @param to the first key past the range; null if it has no end
 */
record KeyRange(String from, @Nullable String to) {
  static final KeyRange ALL = new KeyRange("", null);
  static final KeyRange NONE = new KeyRange("", "");

  private static final ThreadLocal<byte[]> FOLDED =
      ThreadLocal.withInitial(() -> new byte[Folding.BUFFER_BYTES]);

  /** The keys that start with a text once it is folded. */
  static KeyRange ofTyped(String typed, Folding folding) {
    byte[] key = FOLDED.get();
    return startingWith(Utf8.string(key, 0, Math.max(0, folding.fold(typed, key, null))));
  }

  static KeyRange startingWith(String prefix) {
    for (int end = prefix.length(); end > 0; ) {
      int last = prefix.codePointBefore(end);
      end -= Character.charCount(last);
      if (last < Character.MAX_CODE_POINT) {
        int next = last + 1 == Character.MIN_SURROGATE ? Character.MAX_SURROGATE + 1 : last + 1;
        return new KeyRange(prefix, prefix.substring(0, end) + Character.toString(next));
      }
    }
    return new KeyRange(prefix, null);
  }

  boolean overlaps(KeyRange other) {
    String start = Utf8.ORDER.compare(from, other.from) > 0 ? from : other.from;
    return endsAfter(start) && other.endsAfter(start);
  }

  /** What is left of some ranges once this one is taken out of them. */
  List<KeyRange> subtractFrom(List<KeyRange> ranges) {
    List<KeyRange> left = new ArrayList<>();
    for (KeyRange range : ranges) {
      if (!overlaps(range)) {
        left.add(range);
        continue;
      }
      if (Utf8.ORDER.compare(range.from, from) < 0) {
        left.add(new KeyRange(range.from, from));
      }
      if (to != null && range.endsAfter(to)) {
        left.add(new KeyRange(to, range.to));
      }
    }
    return left;
  }

  private boolean endsAfter(String key) {
    return to == null || Utf8.ORDER.compare(key, to) < 0;
  }

  @Override
  public String toString() {
    return "the keys from "
        + (from.isEmpty() ? "the start" : "'" + from + "'")
        + " up to "
        + (to == null ? "the end" : "'" + to + "'");
  }
}
