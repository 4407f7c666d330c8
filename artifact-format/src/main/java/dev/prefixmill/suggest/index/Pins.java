package dev.prefixmill.suggest.index;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The pinned texts that are not blocked, sorted by key so that a binary search finds those with a
 * prefix.
 */
public final class Pins {
  private static final class Pin {
    final int order;
    final byte[] key;
    final Entry entry;

    Pin(int order, Entry entry) {
      this.order = order;
      this.key = Utf8.bytes(entry.key());
      this.entry = entry;
    }
  }

  private final Pin[] byKey;

  private Pins(Pin[] byKey) {
    this.byKey = byKey;
  }

  static Pins of(List<String> texts, Version base, Predicate<String> blocked) {
    List<Pin> pins = new ArrayList<>();
    Set<String> keys = new HashSet<>();
    for (String raw : texts) {
      String text = SurfaceForm.clean(raw);
      String key = base.manifest().folding().key(text);
      if (SurfaceForm.fits(text, key) && !blocked.test(key) && keys.add(key)) {
        Entry entry = base.find("", key);
        pins.add(new Pin(pins.size(), new Entry(key, text, entry == null ? 0 : entry.weight())));
      }
    }
    pins.sort((a, b) -> Arrays.compareUnsigned(a.key, b.key));
    return new Pins(pins.toArray(new Pin[0]));
  }

  /**
   * Returns the pins that start with a prefix, in the order in which they were pinned and at most
   * as many as a list can hold. Each has its weight in the base, or 0 if the base lacks it.
   */
  public List<Entry> startingWith(byte[] prefix, int length) {
    int from = 0;
    for (int high = byKey.length; from < high; ) {
      int middle = (from + high) >>> 1;
      if (compare(middle, prefix, length) < 0) {
        from = middle + 1;
      } else {
        high = middle;
      }
    }
    int to = from;
    while (to < byKey.length && compare(to, prefix, length) == 0) {
      to++;
    }
    if (from == to) {
      return List.of();
    }
    return Arrays.stream(byKey, from, to)
        .sorted(Comparator.comparingInt(pin -> pin.order))
        .limit(LookupRequest.MAX_LIMIT)
        .map(pin -> pin.entry)
        .toList();
  }

  private int compare(int pin, byte[] prefix, int length) {
    byte[] key = byKey[pin].key;
    return Arrays.compareUnsigned(key, 0, Math.min(key.length, length), prefix, 0, length);
  }
}
