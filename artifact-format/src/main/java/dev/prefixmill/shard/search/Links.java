package dev.prefixmill.shard.search;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.pack.CorruptShardException;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the job found that texts lead to. The file has the format of a shard, with a table for each
 * kind of text, and each entry has a list of numbers. It is thread-safe.
 */
public final class Links {
  public static final Links NONE = new Links(null);

  /** The weight of an entry that is not found by the start of its key. Any other weighs more. */
  public static final double ONLY_IF_WHOLE = 0.25;

  /** In the order of the file. */
  public enum Table {
    /** From a query to entries of {@link #NAMES}. With none, its searches are too scattered. */
    CATEGORIES,
    /**
     * From a query to the items that were clicked after it, by their numbers in the global list.
     */
    CLICKS,
    /** From the letters and digits of an id, a SKU or a barcode to its items. */
    CODES,
    /** The kinds of product, weighed by their titles. They lead nowhere. */
    KINDS,
    /** The names of the categories. */
    NAMES;

    public String context() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** An entry, and its numbers, best first. */
  public record Link(Entry entry, List<Integer> targets) {}

  private final Map<Table, TopKTable> tables = new EnumMap<>(Table.class);

  public Links(@Nullable Shard file) {
    for (Table table : Table.values()) {
      TopKTable found = file == null ? null : file.table(table.context());
      if (found != null) {
        tables.put(table, found);
      }
    }
  }

  /**
   * The key under which a folded id is kept. People leave out its hyphens, or put them elsewhere.
   */
  public static String codeOf(String key) {
    StringBuilder code = new StringBuilder(key.length());
    for (int at = 0, c; at < key.length(); at += Character.charCount(c)) {
      c = key.codePointAt(at);
      if (Character.isLetterOrDigit(c)) {
        code.appendCodePoint(c);
      }
    }
    return code.toString();
  }

  public boolean has(Table table) {
    return tables.containsKey(table);
  }

  @Nullable TopKTable table(Table which) {
    return tables.get(which);
  }

  /** Throws unless every number is that of a name, or of one of so many items. */
  public void verify(long items) {
    TopKTable names = tables.get(Table.NAMES);
    tables.forEach(
        (which, table) -> {
          long limit = which != Table.CATEGORIES ? items : names == null ? 0 : names.size();
          for (int entry = 0; entry < table.size(); entry++) {
            CorruptShardException.unless(
                table.links(entry).stream().allMatch(number -> number >= 0 && number < limit),
                "a link leads nowhere");
          }
        });
  }
}
