package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.text.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * The queries of one context within one shard, numbered in key order, with their indexes.
 *
 * <p>An entry's priority is one number that orders it within the table: the rank of its weight,
 * then the complement of its number, so that equal weights go by key.
 */
public final class TopKTable {
  /** Room for a decoded entry and, after it, its shown text. */
  public static final int BUFFER_BYTES = Lexicon.MAX_ENTRY_BYTES + 1024;

  static final int ENTRY_BITS = 23;
  private static final int ENTRY_MASK = (1 << ENTRY_BITS) - 1;

  private final Lexicon keys;
  private final RangeMaxTree tree;
  final PackedInts weights;
  private final TopKLists lists;
  private final @Nullable TermIndex words;
  private final @Nullable PackedInts signatures;
  private final @Nullable PrefixBloomFilter filter;
  private final @Nullable TermIndex sounds;

  TopKTable(Sections sections) {
    keys = new Lexicon(sections, "keys");
    int size = keys.size();
    weights = sections.get("weights");
    tree = new RangeMaxTree(sections, "tree", size);
    lists = new TopKLists(sections, keys.fst());
    words = TermIndex.ifPresent(sections, "words");
    signatures = words != null ? sections.get("signatures", size) : null;
    filter = sections.has("filter") ? new PrefixBloomFilter(sections.get("filter")) : null;
    sounds = TermIndex.ifPresent(sections, "sounds");
  }

  public int size() {
    return keys.size();
  }

  public Lexicon keys() {
    return keys;
  }

  public TopKLists lists() {
    return lists;
  }

  public RangeMaxTree tree() {
    return tree;
  }

  public @Nullable TermIndex words() {
    return words;
  }

  public @Nullable PrefixBloomFilter filter() {
    return filter;
  }

  public @Nullable TermIndex sounds() {
    return sounds;
  }

  public int rank(int entry) {
    return keys.value(entry);
  }

  public double weight(int entry) {
    return weightOf(priority(entry));
  }

  public double weightOf(long priority) {
    return Float.intBitsToFloat(weights.getInt((int) (priority >>> ENTRY_BITS)));
  }

  public long priority(int entry) {
    return priority(rank(entry), entry);
  }

  public static long priority(int rank, int entry) {
    return (long) rank << ENTRY_BITS | (ENTRY_MASK - entry);
  }

  public static int entryOf(long priority) {
    return ENTRY_MASK - ((int) priority & ENTRY_MASK);
  }

  /** False if no entry hides this one in any precomputed list or light range that it is in. */
  public boolean mayHaveTwin(int entry) {
    return keys.isMarked(entry);
  }

  /** Whether an entry's {@link WordSignature} has all of these bits. */
  public boolean hasSignature(int entry, int bits) {
    return bits == 0 || signatures == null || (signatures.getInt(entry) & bits) == bits;
  }

  /**
   * Writes the shown text of a decoded entry after it, and returns where that ends. Call it only if
   * the key ends before the entry does; otherwise the key is the text.
   */
  public static int spell(byte[] decoded, int start, int keyEnd, int end) {
    return SurfaceFormDiff.apply(decoded, start, keyEnd, end);
  }

  /** Decodes an entry the slow way, into objects. */
  public Entry entry(int entry, byte[] buffer) {
    int end = keys.read(entry, buffer, 0, 0);
    int keyEnd = keys.textEnd(entry, buffer, 0, end);
    String key = Utf8.string(buffer, 0, keyEnd);
    String text = keyEnd == end ? key : Utf8.string(buffer, end, spell(buffer, 0, keyEnd, end));
    return new Entry(key, text, weight(entry));
  }
}
