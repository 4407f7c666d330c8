package dev.prefixmill.cli.inspect;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.shard.Item;
import dev.prefixmill.shard.ItemLists;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.store.HeaviestEntries;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.index.CompiledRules;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Homographs;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What some blocks hide of the live base and overlay. */
public final class BlockImpact {
  private final HeaviestEntries queries = new HeaviestEntries();
  private final HeaviestEntries items = new HeaviestEntries();
  private final HeaviestEntries phrases = new HeaviestEntries();
  private final Set<String> unknownItems;

  /** Reads every entry. A context's list has none that the global list lacks. */
  public BlockImpact(Version base, @Nullable Version overlay, Rules added) {
    Blocklist blocks = base.manifest().blocklist(added.blocks());
    Blocklist twins = base.manifest().blocklist(CompiledRules.twinsOf(added.blocks()));
    Set<String> ids = Set.copyOf(added.blockedItems());
    unknownItems = new HashSet<>(ids);
    forEachItem(
        base,
        (title, item) -> {
          unknownItems.remove(item.id());
          if (ids.contains(item.id()) || blocks.blocks(title.key())) {
            items.add(new Entry(title.key(), item.titleIn(title.text()), item.weight()));
          }
        });
    if (blocks.isEmpty()) {
      return;
    }
    base.forEach("", entry -> addIf(blocks.blocks(Homographs.plain(entry.key())), queries, entry));
    if (overlay != null && !overlay.manifest().isExpired(System.currentTimeMillis())) {
      overlay.forEach(
          "",
          entry ->
              addIf(
                  blocks.blocks(entry.key()) && base.find("", entry.key()) == null,
                  queries,
                  entry));
    }
    for (Shard file : base.phrases()) {
      file.forEach(
          "",
          entry ->
              addIf(
                  blocks.blocks(entry.key())
                      || (twins.blocks(entry.key()) && base.find("", entry.key()) == null),
                  phrases,
                  entry));
    }
  }

  /** Visits each item of the global list, with its title. */
  static void forEachItem(Version base, BiConsumer<Entry, Item> visitor) {
    TopKTable table = base.items().isEmpty() ? null : base.items().get(0).table("");
    ItemLists lists = table == null ? null : table.items();
    byte[] buffer = new byte[TopKTable.BUFFER_BYTES];
    for (int i = 0; table != null && lists != null && i < table.size(); i++) {
      Entry title = table.entry(i, buffer);
      lists.of(i, Integer.MAX_VALUE, Set.of()).forEach(item -> visitor.accept(title, item));
    }
  }

  /** The blocked ids that the base has no item for. */
  public List<String> unknownItems() {
    return unknownItems.stream().sorted().toList();
  }

  /** Takes "hides" or "would hide". */
  public List<String> describe(String verb) {
    List<String> found = new ArrayList<>();
    if (queries.count() > 0) {
      found.add(queries.describe("published query", "published queries"));
    }
    if (items.count() > 0) {
      found.add(items.describe("item", "items"));
    }
    if (phrases.count() > 0) {
      found.add(phrases.describe("phrase", "phrases"));
    }
    return found.isEmpty()
        ? List.of("This " + verb + " no published query, item or phrase now.")
        : found.stream().map(what -> "This " + verb + " " + what + ".").toList();
  }

  private static void addIf(boolean blocked, HeaviestEntries found, Entry entry) {
    if (blocked) {
      found.add(entry);
    }
  }
}
