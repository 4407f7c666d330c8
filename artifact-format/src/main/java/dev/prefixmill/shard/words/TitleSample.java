package dev.prefixmill.shard.words;

import dev.prefixmill.shard.lexicon.EntryRange;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Up to 64 of the titles that have all of some words, so that a set of them is the bits of a long.
 * It tells which other words those titles have. Its work is bounded, and it is not thread-safe.
 */
public final class TitleSample {
  public static final int MAX_WORDS = 12;

  /** How many titles of the rarest word an intersection tries. */
  private static final int BUDGET = 1500;

  private static final int SLOTS = 1024;

  /** A head noun, and the word before it unless that is {@link WordIds#UNKNOWN}. */
  public record Name(int modifier, int head) {}

  private TitleWords index;
  private final int[] titles = new int[Long.SIZE];
  private final long[] sketches = new long[Long.SIZE];
  private final int[] cells = new int[MAX_WORDS];
  private final int[] ends = new int[MAX_WORDS];
  private int size;
  private double total;
  private boolean whole;

  // A hash table from the stem of each gathered word to its titles. A free slot has none.
  private final int[] stemAt = new int[SLOTS];
  private final int[] wordAt = new int[SLOTS];
  private final long[] titlesAt = new long[SLOTS];
  private final int[] used = new int[SLOTS / 2];
  private int gathered;

  public TitleSample(TitleWords index) {
    this.index = index;
  }

  /** Turns to another catalogue, and keeps its tables, which are large. */
  public void use(TitleWords other) {
    index = other;
    size = 0;
    clearGathered();
  }

  private void clearGathered() {
    for (; gathered > 0; gathered--) {
      titlesAt[used[gathered - 1]] = 0;
    }
  }

  /** Takes at most {@code wanted} titles that have the first {@code count} of some words. */
  public void open(int[] words, int count, int wanted) {
    size = 0;
    total = 0;
    whole = true;
    int rarest = 0;
    long sketch = 0;
    for (int i = 0; i < count; i++) {
      if (words[i] < 0) {
        return;
      }
      int stem = index.stem(words[i]);
      sketch |= TitleWords.sketchOf(stem);
      cells[i] = index.postings.start(stem);
      ends[i] = index.postings.start(stem + 1);
      rarest = ends[i] - cells[i] < ends[rarest] - cells[rarest] ? i : rarest;
    }
    int first = cells[rarest];
    int end = Math.min(ends[rarest], first + BUDGET);
    int cell = first;
    for (; cell < end && size < wanted; cell++) {
      int title = index.postings.id(cell);
      long own = index.sketches.getWord(title);
      if ((sketch & ~own) == 0 && allHave(title, count, rarest)) {
        sketches[size] = own;
        titles[size++] = title;
      }
    }
    whole = cell == ends[rarest];
    total = whole ? size : (double) size * (ends[rarest] - first) / (cell - first);
  }

  public int size() {
    return size;
  }

  /** About how many titles have the words. */
  public double total() {
    return total;
  }

  /** Whether the sample is all of them. */
  public boolean isWhole() {
    return whole;
  }

  public long all() {
    return size == 0 ? 0 : -1L >>> (Long.SIZE - size);
  }

  /** Notes which titles have each word of a range, and returns those that have any. */
  public long gather(EntryRange range) {
    clearGathered();
    long any = 0;
    IdLists words = index.byTitle;
    for (int i = 0; i < size; i++) {
      for (int cell = words.start(titles[i]), end = words.start(titles[i] + 1);
          cell < end && gathered < used.length;
          cell++) {
        int word = words.id(cell);
        if (word >= range.from && word < range.to) {
          note(word, 1L << i);
          any |= 1L << i;
        }
      }
    }
    return any;
  }

  /** Visits each gathered word. A title counts four times if the word is its head noun. */
  public void forEachGathered(WordEvidence.Visitor visitor) {
    for (int i = 0; i < gathered; i++) {
      long having = titlesAt[used[i]];
      int word = wordAt[used[i]];
      visitor.visit(word, Long.bitCount(having) + 3 * Long.bitCount(headedBy(word, having)));
    }
  }

  /**
   * Counts the ways in which some titles name their products from a word of a range on. Such a word
   * stands just before the head noun, unless it is the given one.
   *
   * @param whole a word that was typed in full, or -1
   * @param alone whether the head noun is a name by itself too
   */
  public Map<Name, Integer> names(long among, EntryRange range, int whole, boolean alone) {
    Map<Name, Integer> counts = new LinkedHashMap<>();
    IdLists words = index.byTitle;
    for (long rest = among; rest != 0; rest &= rest - 1) {
      int i = Long.numberOfTrailingZeros(rest);
      int head = headOf(i);
      int first = words.start(titles[i]);
      int end = head < 0 ? first : words.start(titles[i] + 1);
      boolean isVague = index.ending(head) == TitleWords.Ending.CLOSES_VAGUELY;
      int at = first;
      while (at < end && words.id(at) != head) {
        at++;
      }
      for (int cell = first; cell < at && at < end; cell++) {
        int word = words.id(cell);
        if (word >= range.from
            && word < range.to
            && (cell == at - 1
                ? word == whole || index.ending(word) != TitleWords.Ending.DANGLES
                : word == whole && !isVague)) {
          counts.merge(new Name(word, head), 1, Integer::sum);
        }
      }
      if (alone && at < end && !isVague) {
        counts.merge(new Name(WordIds.UNKNOWN, head), 1, Integer::sum);
      }
    }
    return counts;
  }

  private int headOf(int sampled) {
    return index.heads.getInt(titles[sampled]) - 1;
  }

  /** Those of some titles that have a word. */
  public long having(int word, long among) {
    if (word < 0) {
      return 0;
    }
    int stem = index.stem(word);
    long known = titlesAt[slotOf(stem)];
    if (known != 0) {
      return known & among;
    }
    long sketch = TitleWords.sketchOf(stem);
    long possible = 0;
    for (int i = 0; i < size; i++) {
      long missing = sketch & ~sketches[i];
      possible |= (~(missing | -missing) >>> 63) << i;
    }
    long found = 0;
    int cell = index.postings.start(stem);
    int end = index.postings.start(stem + 1);
    for (long rest = among & possible; rest != 0 && cell < end; rest &= rest - 1) {
      int title = titles[Long.numberOfTrailingZeros(rest)];
      cell = index.postings.gallop(cell, end, title);
      found |= cell < end && index.postings.id(cell) == title ? Long.lowestOneBit(rest) : 0;
    }
    return found;
  }

  /** Those of some titles whose head noun is a word. */
  public long headedBy(int word, long among) {
    long found = 0;
    int head = index.stem(word);
    for (long rest = word < 0 ? 0 : among; rest != 0; rest &= rest - 1) {
      if (index.stem(headOf(Long.numberOfTrailingZeros(rest))) == head) {
        found |= Long.lowestOneBit(rest);
      }
    }
    return found;
  }

  private boolean allHave(int title, int count, int except) {
    for (int i = 0; i < count; i++) {
      if (i != except) {
        cells[i] = index.postings.gallop(cells[i], ends[i], title);
        if (cells[i] == ends[i] || index.postings.id(cells[i]) != title) {
          return false;
        }
      }
    }
    return true;
  }

  private void note(int word, long title) {
    int stem = index.stem(word);
    int slot = slotOf(stem);
    if (titlesAt[slot] == 0) {
      used[gathered++] = slot;
      stemAt[slot] = stem;
      wordAt[slot] = word;
    }
    titlesAt[slot] |= title;
  }

  private int slotOf(int stem) {
    int slot = (stem * 0x9E3779B1) >>> (Integer.SIZE - Integer.numberOfTrailingZeros(SLOTS));
    while (titlesAt[slot] != 0 && stemAt[slot] != stem) {
      slot = (slot + 1) % SLOTS;
    }
    return slot;
  }
}
