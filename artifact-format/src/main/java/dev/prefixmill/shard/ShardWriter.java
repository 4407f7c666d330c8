package dev.prefixmill.shard;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.shard.words.IdLists;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.analysis.Token;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Writes one shard from a stream of sorted entries. The output is deterministic: the same entries
 * give the same bytes. Only one context's entries are held in memory at a time, in packed arrays.
 */
public final class ShardWriter {
  /** The most queries of one context in one shard. */
  public static final int MAX_QUERIES = 8_000_000;

  private final ContainerWriter out;
  private final Set<MatchKind> kinds;
  private final NearDuplicatePolicy nearDuplicates;
  private final ShardLayout layout;
  private @Nullable BiFunction<String, String, List<Token>> analyzer;
  private TopKTableWriter table;
  private ItemLists.Writer items = new ItemLists.Writer();
  private IntList linkStarts = new IntList();
  private IntList links = new IntList();
  private String context = "";
  private String lastTitleKey = "";
  private long queries;
  private long entries;

  /** Creates a writer with the layout of a base. */
  public ShardWriter(OutputStream out, Set<MatchKind> kinds, NearDuplicatePolicy nearDuplicates) {
    this(out, kinds, nearDuplicates, ShardLayout.SMALL);
  }

  public ShardWriter(
      OutputStream out,
      Set<MatchKind> kinds,
      NearDuplicatePolicy nearDuplicates,
      ShardLayout layout) {
    this.layout = layout;
    this.out = new ContainerWriter(out);
    this.kinds = Set.copyOf(kinds);
    this.nearDuplicates = nearDuplicates;
    table = new TopKTableWriter(this.kinds);
  }

  /**
   * Sets what gives each entry its tokens, from its key and its text. Call it before the first is
   * added.
   */
  public ShardWriter analyzingWith(@Nullable BiFunction<String, String, List<Token>> tokensOf) {
    analyzer = tokensOf;
    return this;
  }

  /**
   * Adds a query. Entries must come in {@link Utf8#ORDER} of context and then key, without repeats.
   *
   * @param contextKey empty for the global list
   * @param text as {@link SurfaceForm#clean} left it
   */
  public void add(String contextKey, String key, String text, double weight) throws IOException {
    addEntry(contextKey, key, text, weight, "");
  }

  /** Adds an entry of the file of links. */
  public void add(String table, String key, String text, double weight, List<Integer> targets)
      throws IOException {
    addEntry(table, key, text, weight, "");
    linkStarts.add(links.size());
    targets.forEach(links::add);
  }

  private void addEntry(String contextKey, String key, String text, double weight, String head)
      throws IOException {
    if (!SurfaceForm.fits(text, key) || hasControls(key) || hasControls(text) || !(weight > 0)) {
      throw new IllegalArgumentException(
          "an entry needs clean text within the limits and a weight above zero");
    }
    if (!contextKey.equals(context)) {
      if (Utf8.ORDER.compare(context, contextKey) > 0) {
        throw new IllegalArgumentException("contexts must be sorted by their UTF-8 bytes");
      }
      writeTable();
      context = contextKey;
    }
    if (table.size() == MAX_QUERIES) {
      throw new Failure("a shard would hold more than 8 million queries; raise --shards");
    }
    table.add(key, text, weight, analyzer == null ? null : analyzer.apply(key, text), head);
    entries++;
    queries += context.isEmpty() ? 1 : 0;
  }

  /**
   * Adds an item of a catalogue in place of a query. Items that share a key must come heaviest
   * first, and are all shown with the first one's title.
   *
   * @param head the folded word that says what kind of product it is, perhaps after the word before
   *     it, or ""
   */
  public void add(String contextKey, String key, String title, String head, Item item)
      throws IOException {
    if (!contextKey.equals(context) || !key.equals(lastTitleKey)) {
      addEntry(contextKey, key, title, item.weight(), head);
      items.startEntry();
      lastTitleKey = key;
    } else {
      entries++;
      queries += context.isEmpty() ? 1 : 0;
    }
    items.add(item);
  }

  /** Completes the file and flushes the stream, but leaves it open. */
  public ShardSummary finish() throws IOException {
    writeTable();
    int crc32c = out.finish();
    return new ShardSummary(queries, entries, out.bytes(), crc32c);
  }

  private void writeTable() throws IOException {
    if (table.size() > 0) {
      out.startTable(context);
      table.write(out, nearDuplicates, layout);
      items.write(out);
      if (links.size() > 0) {
        linkStarts.add(links.size());
        IdLists.write(out, "links", linkStarts.toArray(), links::get);
      }
      linkStarts = new IntList();
      links = new IntList();
      table = new TopKTableWriter(kinds);
      items = new ItemLists.Writer();
    }
  }

  private static boolean hasControls(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ') {
        return true;
      }
    }
    return false;
  }
}
