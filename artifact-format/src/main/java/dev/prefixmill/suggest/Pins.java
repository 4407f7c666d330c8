package dev.prefixmill.suggest;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The pinned texts that no block overrules, found by prefix. */
final class Pins {
  private static final class Pin {
    final int order;
    final byte[] key;
    final Entry entry;

    Pin(int order, Entry entry) {
      this.order = order;
      this.key = Utf8.bytes(entry.key());
      this.entry = entry;
    }

    Candidate matching(int bytes) {
      return new Candidate(
          entry.key(), entry.text(), entry.weight(), MatchKind.PREFIX, bytes, false, true, false);
    }
  }

  private final Pin[] byKey;

  Pins(List<String> texts, Version base, Predicate<String> blocked) {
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
    byKey = pins.toArray(new Pin[0]);
  }

  /**
   * The pins that start with a prefix, as many as a list can take, in the order in which they were
   * pinned. Each has the base's weight, or 0 if nobody searched for it.
   */
  List<Candidate> startingWith(byte[] prefix, int length) {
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
        .map(pin -> pin.matching(length))
        .toList();
  }

  private int compare(int pin, byte[] prefix, int length) {
    byte[] key = byKey[pin].key;
    return Arrays.compareUnsigned(key, 0, Math.min(key.length, length), prefix, 0, length);
  }
}
