package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.RangeMaxTree;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.shard.token.TokenLists;
import dev.prefixmill.shard.words.IdLists;
import dev.prefixmill.shard.words.NumberedWords;
import dev.prefixmill.shard.words.WordIndex;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The queries of one context within one shard, with their indexes. Entries are numbered in key
 * order, so the completions of a prefix are a contiguous range.
 *
 * <p>An entry's priority is a single number that ranks it within the table. Its high bits are the
 * rank of its weight, and its low bits are the complement of its number, so equal weights are
 * ordered by key.
 */
public final class TopKTable {
  /** Enough room for a decoded entry followed by its surface form. */
  public static final int BUFFER_BYTES = Lexicon.MAX_ENTRY_BYTES + 1024;

  static final int ENTRY_BITS = 23;
  private static final int ENTRY_MASK = (1 << ENTRY_BITS) - 1;

  private final Lexicon keys;
  private final RangeMaxTree tree;
  final PackedInts weights;
  private final TopKLists lists;

  /** The rank of each state's best entry, so that a fuzzy search need not read its list. */
  private final @Nullable PackedInts bestRanks;

  private final @Nullable WordIndex words;
  private final @Nullable PrefixBloomFilter filter;
  private final @Nullable TermIndex sounds;
  private final @Nullable ItemLists items;
  private final @Nullable IdLists links;
  private final @Nullable TokenLists tokens;
  private final boolean hasReadings;

  TopKTable(Sections sections) {
    keys = new Lexicon(sections, "keys");
    int size = keys.size();
    weights = sections.get("weights");
    tree = new RangeMaxTree(sections, "tree", size);
    lists = new TopKLists(sections, keys.trie());
    bestRanks = sections.has("top.ranks") ? sections.get("top.ranks", keys.trie().states()) : null;
    tokens = TokenLists.ifPresent(sections, size);
    hasReadings = sections.has("readings");
    filter = sections.has("filter") ? new PrefixBloomFilter(sections.get("filter")) : null;
    sounds = TermIndex.ifPresent(sections, "sounds");
    items = sections.has("items.starts") ? new ItemLists(sections, size) : null;
    links = sections.has("links") ? new IdLists(sections, "links", size) : null;
    words =
        NumberedWords.isIn(sections)
            ? new NumberedWords(sections, keys)
            : sections.has("words.postings") ? OlderWordIndex.FOUND.open(this, sections) : null;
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

  public @Nullable WordIndex words() {
    return words;
  }

  public @Nullable PrefixBloomFilter filter() {
    return filter;
  }

  public @Nullable TermIndex sounds() {
    return sounds;
  }

  /** Null unless the entries are the titles of a catalogue. */
  public @Nullable ItemLists items() {
    return items;
  }

  /** The numbers that an entry of the file of links leads to. */
  public List<Integer> links(int entry) {
    if (links == null) {
      return List.of();
    }
    List<Integer> numbers = new ArrayList<>();
    for (int cell = links.start(entry), end = links.start(entry + 1); cell < end; cell++) {
      numbers.add(links.id(cell));
    }
    return numbers;
  }

  /** Null if the entries were not analyzed, as in format 1. */
  public @Nullable TokenLists tokens() {
    return tokens;
  }

  /** Whether some entry has a reading, or is in a script without spaces. */
  public boolean hasReadings() {
    return hasReadings;
  }

  public int rank(int entry) {
    return keys.value(entry);
  }

  public double weight(int entry) {
    return weightOf(priority(entry));
  }

  /** The weight of the heaviest entry under a state of the keys' trie. */
  public double bestWeight(int state) {
    return bestRanks == null
        ? weight(lists.entry(state, 0))
        : weightOf(priority(bestRanks.getInt(state), 0));
  }

  /** The same for a range, whose state may be {@link EntryRange#LIGHT}. */
  public double bestWeight(int from, int to, int state) {
    if (state != EntryRange.LIGHT) {
      return bestWeight(state);
    }
    int best = 0;
    for (int entry = from; entry < to; entry++) {
      best = Math.max(best, rank(entry));
    }
    return weightOf(priority(best, from));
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

  /**
   * Returns false only if no entry hides this one in any top-k list or light range that contains
   * it.
   */
  public boolean mayHaveNearDuplicate(int entry) {
    return keys.isMarked(entry);
  }

  /**
   * Writes the surface form of a decoded entry after it, and returns where that ends. Call it only
   * if the key ends before the entry does. Otherwise the key is the surface form.
   */
  public static int decodeSurfaceForm(byte[] decoded, int start, int keyEnd, int end) {
    return SurfaceFormDiff.apply(decoded, start, keyEnd, end);
  }

  /** Decodes an entry into objects. Lookups avoid this, because it allocates. */
  public Entry entry(int entry, byte[] buffer) {
    int end = keys.read(entry, buffer, 0, 0);
    int keyEnd = keys.textEnd(entry, buffer, 0, end);
    String key = Utf8.string(buffer, 0, keyEnd);
    String text =
        keyEnd == end ? key : Utf8.string(buffer, end, decodeSurfaceForm(buffer, 0, keyEnd, end));
    return new Entry(key, text, weight(entry));
  }
}
