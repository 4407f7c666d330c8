package dev.prefixmill.shard;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.pack.Container;
import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.text.Utf8;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One shard file, read in place. It has a {@link TopKTable} for each context with queries in the
 * shard's key range. It is thread-safe, and valid for as long as its buffer stays mapped.
 */
public final class Shard {
  private final String name;
  private final int crc32c;
  private final Map<String, TopKTable> tables;

  private Shard(String name, int crc32c, Map<String, TopKTable> tables) {
    this.name = name;
    this.crc32c = crc32c;
    this.tables = tables;
  }

  /**
   * Checks a file's magic, format, checksum and directory.
   *
   * @param name what to call the file in errors
   */
  public static Shard open(String name, ByteBuffer file) {
    try {
      Container container = Container.open(file);
      if (container.format() != Container.FORMAT) {
        throw new Failure(
            name
                + " has format "
                + Integer.toUnsignedString(container.format())
                + " and this Prefixmill reads format "
                + Container.FORMAT
                + "; upgrade Prefixmill, or compile again if the file is damaged");
      }
      Map<String, TopKTable> tables = new LinkedHashMap<>();
      container
          .tables()
          .forEach((context, sections) -> tables.put(context, new TopKTable(sections)));
      return new Shard(name, container.crc32c(), tables);
    } catch (CorruptShardException | BufferUnderflowException e) {
      throw CorruptShardException.in(name, e);
    }
  }

  public int crc32c() {
    return crc32c;
  }

  /** The keys of the contexts that have a table in this shard. The global list's key is "". */
  public Set<String> contexts() {
    return Collections.unmodifiableSet(tables.keySet());
  }

  public @Nullable TopKTable table(String contextKey) {
    return tables.get(contextKey);
  }

  /** Decodes everything, and throws a {@link Failure} unless it is all consistent. */
  public void verify() {
    try {
      tables.values().forEach(TopKTableVerifier::run);
    } catch (CorruptShardException | IndexOutOfBoundsException e) {
      throw CorruptShardException.in(name, e);
    }
  }

  /** Visits a context's entries in key order. */
  public void forEach(String contextKey, Consumer<Entry> visitor) {
    TopKTable table = tables.get(contextKey);
    byte[] buffer = new byte[TopKTable.BUFFER_BYTES];
    for (int entry = 0; table != null && entry < table.size(); entry++) {
      visitor.accept(table.entry(entry, buffer));
    }
  }

  public @Nullable Entry find(String contextKey, String key) {
    TopKTable table = tables.get(contextKey);
    byte[] bytes = Utf8.bytes(key);
    EntryRange range = new EntryRange();
    if (table == null
        || !table.keys().find(Arrays.copyOf(bytes, bytes.length + 8), 0, bytes.length, range)) {
      return null;
    }
    Entry first = table.entry(range.from, new byte[TopKTable.BUFFER_BYTES]);
    return first.key().equals(key) ? first : null;
  }
}
