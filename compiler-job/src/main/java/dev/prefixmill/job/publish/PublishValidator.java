package dev.prefixmill.job.publish;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.search.TopKCursor;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Compares a new base with the live one, and objects if it has lost half of its queries or items,
 * or most of its top ones. Such a loss is usually a missing or misread log. It also objects to
 * lists that a server may have no room for.
 */
final class PublishValidator {
  /**
   * What a comparison found.
   *
   * @param objection why the base should not go live; null if it may
   * @param changes among the top queries, for the summary
   */
  record Findings(@Nullable String objection, List<String> changes) {}

  private static final int TOP = 50;

  private PublishValidator() {}

  /** Describes a base that has no live one to be compared with. */
  static Findings first(Version built) {
    List<String> first = top(built).stream().limit(5).toList();
    return new Findings(
        ListMemory.excess(built),
        first.isEmpty() ? List.of() : List.of("Top queries: " + Wording.some(first) + "."));
  }

  static Findings compare(Version live, Version built) {
    List<String> before = top(live);
    List<String> after = top(built);
    var folding = built.manifest().folding();
    Set<String> keysBefore = before.stream().map(folding::key).collect(Collectors.toSet());
    Set<String> keysAfter = after.stream().map(folding::key).collect(Collectors.toSet());
    List<String> risen = new ArrayList<>(after);
    risen.removeIf(text -> keysBefore.contains(folding.key(text)));
    List<String> fallen = new ArrayList<>();
    List<String> lost = new ArrayList<>();
    for (String text : before) {
      String key = folding.key(text);
      if (!keysAfter.contains(key)) {
        (built.find("", key) == null ? lost : fallen).add(text);
      }
    }
    List<String> changes = new ArrayList<>();
    note(changes, "New in the top " + TOP, risen);
    note(changes, "Fell out of the top " + TOP, fallen);
    note(changes, "Gone altogether from the top " + TOP, lost);
    if (changes.isEmpty() && !after.isEmpty()) {
      changes.add("The top queries are the same as in the live base.");
    }
    String objection = objection(live, built, before.size(), lost.size());
    String excess = ListMemory.excess(built);
    if (excess != null && objection == null && ListMemory.excess(live) == null) {
      objection = excess;
    } else if (excess != null) {
      // If the live base is as large, its owner has chosen that, and every night must not fail.
      changes.add("This base needs servers with more memory: " + excess + ".");
    }
    return new Findings(objection, changes);
  }

  private static @Nullable String objection(Version live, Version built, int top, int lost) {
    long had = live.manifest().queries();
    long has = built.manifest().queries();
    long hadItems = live.manifest().supplement().itemCount();
    long hasItems = built.manifest().supplement().itemCount();
    if (hadItems > 0 && hasItems * 2 <= hadItems) {
      return "it has %s and the live base has %s%s"
          .formatted(
              Wording.count(hasItems, "item", "items"),
              Wording.count(hadItems, "item", "items"),
              hasItems == 0 ? " (give --catalog to every compile)" : "");
    }
    if (had > 0 && has * 2 <= had) {
      return "it has %s and the live base has %s"
          .formatted(
              Wording.count(has, "query", "queries"), Wording.count(had, "query", "queries"));
    }
    return lost * 2 > top
        ? "it lacks " + lost + " of the live base's top " + Wording.count(top, "query", "queries")
        : null;
  }

  private static void note(List<String> changes, String what, List<String> texts) {
    if (!texts.isEmpty()) {
      changes.add(what + ": " + Wording.some(texts) + ".");
    }
  }

  /** Near-duplicates count here, so it reads the shards and does not ask for suggestions. */
  private static List<String> top(Version base) {
    byte[] buffer = new byte[TopKTable.BUFFER_BYTES];
    List<Entry> tops = new ArrayList<>();
    for (Shard shard : base.shards()) {
      TopKTable table = shard.table("");
      if (table != null) {
        TopKCursor cursor = new TopKCursor(table);
        boolean more = cursor.openPrefix(table, buffer, 0) && cursor.advance();
        for (int taken = 0; more && taken < TOP; taken++, more = cursor.advance()) {
          tops.add(table.entry(cursor.entry(), buffer));
        }
      }
    }
    // The sort is stable, so equal weights stay in key order.
    tops.sort(Comparator.comparingDouble(Entry::weight).reversed());
    return tops.stream().limit(TOP).map(Entry::text).toList();
  }
}
