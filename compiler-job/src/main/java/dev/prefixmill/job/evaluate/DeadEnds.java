package dev.prefixmill.job.evaluate;

import dev.prefixmill.shard.Shard;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.source.ItemFinder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** Tells the rows whose words no title of the catalogue has all of. It is thread-safe. */
final class DeadEnds {
  private static final int JUDGED_ROWS = 5;
  private static final int MAX_REMEMBERED = 200_000;

  @SuppressWarnings("ThreadLocalUsage") // Each catalogue needs finders of its own.
  private final ThreadLocal<Predicate<String>> finders;

  private final Map<String, Boolean> known = new ConcurrentHashMap<>();

  DeadEnds(Shard items) {
    finders = ThreadLocal.withInitial(() -> ItemFinder.matchingAnyIn(items));
  }

  boolean hasTitle(String key) {
    Boolean found = known.get(key);
    if (found == null) {
      found = finders.get().test(key);
      if (known.size() < MAX_REMEMBERED) {
        known.put(key, found);
      }
    }
    return found;
  }

  boolean anyNearTheTop(LookupResult list) {
    for (int i = 0; i < Math.min(JUDGED_ROWS, list.size()); i++) {
      if (!hasTitle(list.key(i))) {
        return true;
      }
    }
    return false;
  }
}
