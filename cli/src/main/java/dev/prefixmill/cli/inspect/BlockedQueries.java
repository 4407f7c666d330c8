package dev.prefixmill.cli.inspect;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Homographs;
import dev.prefixmill.text.Wording;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What some blocks hide of the live base and overlay. */
public final class BlockedQueries {
  private static final int EXAMPLES = 5;

  private static final Comparator<Entry> HEAVIEST_FIRST =
      Comparator.comparingDouble(Entry::weight).reversed().thenComparing(Entry::key);

  private final NavigableSet<Entry> heaviest = new TreeSet<>(HEAVIEST_FIRST);
  private long count;

  private BlockedQueries() {}

  /** Reads every query. A context's list has none that the global list lacks. */
  public static BlockedQueries find(Version base, @Nullable Version overlay, List<String> entries) {
    Blocklist blocks = base.manifest().blocklist(entries);
    BlockedQueries found = new BlockedQueries();
    base.forEach("", entry -> found.addIf(blocks.blocks(Homographs.plain(entry.key())), entry));
    if (overlay != null && !overlay.manifest().isExpired(System.currentTimeMillis())) {
      overlay.forEach(
          "",
          entry ->
              found.addIf(blocks.blocks(entry.key()) && base.find("", entry.key()) == null, entry));
    }
    return found;
  }

  public String describe() {
    if (count == 0) {
      return "This hides no published query now.";
    }
    List<String> examples = heaviest.stream().map(Entry::text).toList();
    return "This hides %s%s %s."
        .formatted(
            Wording.count(count, "published query", "published queries"),
            count > EXAMPLES ? ", such as" : ":",
            Wording.some(examples));
  }

  private void addIf(boolean blocked, Entry entry) {
    if (blocked) {
      count++;
      heaviest.add(entry);
      if (heaviest.size() > EXAMPLES) {
        heaviest.pollLast();
      }
    }
  }
}
