package dev.prefixmill.job.report;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Version;
import dev.prefixmill.store.storage.Parallel;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The heaviest queries of a base, and how their shares of the weight have changed since an earlier
 * one.
 */
record QueryChanges(
    List<Change> top, List<Change> rising, List<Change> falling, List<Change> fresh) {
  /** Changes are looked for among this many of each base's heaviest queries. */
  private static final int COMPARED = 20_000;

  private static final double LEAST_CHANGE = 1.25;

  /** A query's share of the weight now and before, which is 0 where it is absent. */
  record Change(String key, String text, double now, double before) {}

  /** With no earlier base there is only the top. */
  static QueryChanges of(Version base, @Nullable Version earlier, ShownTexts shown, int limit) {
    List<List<Entry>> heaviest =
        Parallel.map(
            Stream.of(base, earlier).filter(Objects::nonNull).toList(), QueryChanges::heaviest);
    Map<String, Change> changes = new LinkedHashMap<>();
    for (Entry entry : heaviest.stream().flatMap(List::stream).toList()) {
      changes.putIfAbsent(
          entry.key(),
          new Change(
              entry.key(),
              entry.text(),
              share(base, entry.key()),
              earlier == null ? 0 : share(earlier, entry.key())));
    }
    // What only the earlier base has may have been erased or cleaned away, or be under today's
    // floor.
    List<Change> all = changes.values().stream().filter(change -> change.now > 0).toList();
    BiFunction<Predicate<Change>, ToDoubleFunction<Change>, List<Change>> best =
        (wanted, size) ->
            all.stream()
                .filter(wanted)
                .sorted(Comparator.comparingDouble(size).reversed())
                .filter(change -> shown.isClean(change.key, change.text))
                .limit(limit)
                .toList();
    return new QueryChanges(
        best.apply(change -> true, Change::now),
        best.apply(
            change -> change.before > 0 && change.now >= LEAST_CHANGE * change.before,
            change -> change.now - change.before),
        best.apply(
            change -> change.before >= LEAST_CHANGE * change.now,
            change -> change.before - change.now),
        best.apply(change -> earlier != null && change.before == 0, Change::now));
  }

  private static double share(Version version, String key) {
    Entry entry = version.find("", key);
    return entry == null
        ? 0
        : entry.weight() / Math.max(entry.weight(), version.manifest().contexts().get(0).weight());
  }

  private static List<Entry> heaviest(Version version) {
    Comparator<Entry> order =
        Comparator.comparingDouble(Entry::weight)
            .thenComparing(Entry::key, Comparator.reverseOrder());
    PriorityQueue<Entry> heap = new PriorityQueue<>(order);
    version.forEach(
        "",
        entry -> {
          if (heap.size() < COMPARED || entry.weight() > heap.element().weight()) {
            heap.add(entry);
          }
          if (heap.size() > COMPARED) {
            heap.remove();
          }
        });
    return heap.stream().sorted(order.reversed()).toList();
  }
}
