package dev.prefixmill.shard.search;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.search.Links.Link;
import dev.prefixmill.shard.search.Links.Table;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the entries of {@link Links}. An instance reuses its buffers, and is not thread-safe. */
public final class LinkReader {
  private final byte[] buffer = new byte[TopKTable.BUFFER_BYTES];
  private final EntryRange range = new EntryRange();
  private @Nullable TopKCursor cursor;

  /** The entry with exactly this key. */
  public @Nullable Link find(Links links, Table which, String key) {
    TopKTable table = links.table(which);
    if (table == null || !table.keys().find(buffer, 0, put(key), range)) {
      return null;
    }
    Link first = read(table, range.from);
    return first.entry().key().equals(key) ? first : null;
  }

  /** The heaviest entries whose keys start with a text. */
  public List<Link> startingWith(Links links, Table which, String start, int limit) {
    TopKTable table = links.table(which);
    if (table == null) {
      return List.of();
    }
    cursor = cursor != null ? cursor : new TopKCursor(table);
    if (!cursor.openPrefix(table, buffer, put(start))) {
      return List.of();
    }
    List<Link> found = new ArrayList<>();
    while (found.size() < limit && cursor.advance() && cursor.weight() > Links.ONLY_IF_WHOLE) {
      found.add(read(table, cursor.entry()));
    }
    return found;
  }

  public String categoryName(Links links, int number) {
    TopKTable names = links.table(Table.NAMES);
    return names == null ? "" : names.entry(number, buffer).text();
  }

  private Link read(TopKTable table, int entry) {
    return new Link(table.entry(entry, buffer), table.links(entry));
  }

  /** Writes a key into the buffer, and returns its length. */
  private int put(String key) {
    byte[] bytes = Utf8.bytes(key);
    System.arraycopy(bytes, 0, buffer, 0, bytes.length);
    return bytes.length;
  }
}
