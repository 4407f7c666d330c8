package dev.prefixmill.shard.words;

import dev.prefixmill.shard.pack.PackedInts;
import java.util.Arrays;

/**
 * What a doc's forward list must have. Each condition is some ranges of term ids, and needs a cell
 * that lies in one of them. An instance is reused, and is not thread-safe.
 */
final class Conditions {
  /** Opening a term costs about as much as reading this many postings. */
  private static final int POSTINGS_PER_TERM = 4;

  /** Which cells can meet a condition. */
  enum Need {
    /** A word of the key that no other condition takes. */
    WORD,
    /** The same, or a token. */
    ANY_FORM,
    /** Any cell, even one that meets another condition. */
    SHARED
  }

  private static final class Condition {
    /** The first and the end of each range. */
    int[] bounds = new int[8];

    int boundCount;
    int sketch;
    long work;
    Need need = Need.WORD;

    /** How many cells it and the conditions within it take. */
    int needed;

    boolean has(int from, int to) {
      for (int at = 0; at < boundCount; at += 2) {
        if (from >= bounds[at] && to <= bounds[at + 1]) {
          return true;
        }
      }
      return false;
    }

    /** 1 if it has a term and 0 if not, without a branch that the processor would have to guess. */
    int count(int term) {
      int within = (bounds[0] - 1 - term) & (term - bounds[1]);
      for (int at = 2; at < boundCount; at += 2) {
        within |= (bounds[at] - 1 - term) & (term - bounds[at + 1]);
      }
      return within >>> 31;
    }

    boolean contains(Condition other) {
      for (int at = 0; at < other.boundCount; at += 2) {
        if (!has(other.bounds[at], other.bounds[at + 1])) {
          return false;
        }
      }
      return true;
    }
  }

  private Condition[] all = {};
  private int[] sketches = {};
  private int count;

  /** How many of the {@link #sketches} are worth testing in the current walk. */
  private int sketchCount;

  // A doc fails unless it has a cell from one of these up to the other.
  int sieveFrom;
  int sieveTo;

  int size() {
    return count;
  }

  void clear() {
    count = 0;
  }

  /** Starts a condition, which no doc meets until it has a range. */
  void add(Need need) {
    if (count == all.length) {
      all = Arrays.copyOf(all, 2 * count + 4);
      sketches = Arrays.copyOf(sketches, all.length);
      Arrays.setAll(all, i -> i < count ? all[i] : new Condition());
    }
    Condition added = all[count++];
    added.boundCount = 0;
    added.sketch = 0;
    added.work = 0;
    added.need = need;
  }

  /** Lets a range of terms meet the last condition. */
  void allow(TermRange terms) {
    Condition last = all[count - 1];
    if (terms.isEmpty() || last.has(terms.from, terms.to)) {
      return;
    }
    if (last.boundCount == last.bounds.length) {
      last.bounds = Arrays.copyOf(last.bounds, 2 * last.boundCount);
    }
    last.bounds[last.boundCount++] = terms.from;
    last.bounds[last.boundCount++] = terms.to;
    last.sketch |= terms.sketch;
    last.work += terms.postings + (long) POSTINGS_PER_TERM * (terms.to - terms.from);
  }

  boolean isLastEmpty() {
    return all[count - 1].boundCount == 0;
  }

  /** About how many postings a walk would read. */
  long leastWork() {
    return count == 0 ? Long.MAX_VALUE : rarest().work;
  }

  /** Call it after the last range. */
  void finish() {
    for (int i = 0; i < count; i++) {

      all[i].needed = 1;
      for (int other = 0; other < count && all[i].need != Need.SHARED; other++) {
        boolean takesOne =
            other != i && all[other].need != Need.SHARED && all[i].contains(all[other]);
        all[i].needed += takesOne ? 1 : 0;
      }
    }
  }

  /** Adds the terms of the condition that has the fewest postings. */
  void openRarest(PostingsUnion union) {
    Condition rarest = rarest();
    for (int at = 0; at < rarest.boundCount; at += 2) {
      union.add(rarest.bounds[at], rarest.bounds[at + 1]);
    }
  }

  /**
   * Prepares the cheap tests for the docs that some conditions {@link #openRarest open}. Those need
   * no test for what they were opened by, and the rarest of the rest rules out the most.
   */
  void prepareFor(Conditions walked) {
    Condition opened = walked.rarest();
    Condition sieve = opened;
    sketchCount = 0;
    for (int i = 0; i < count; i++) {
      if (!all[i].contains(opened)) {
        sketches[sketchCount++] = all[i].sketch;
        sieve = sieve == opened || all[i].work < sieve.work ? all[i] : sieve;
      }
    }
    sieveFrom = Integer.MAX_VALUE;
    sieveTo = 0;
    for (int at = 0; at < sieve.boundCount; at += 2) {
      sieveFrom = Math.min(sieveFrom, sieve.bounds[at] << 1);
      sieveTo = Math.max(sieveTo, sieve.bounds[at + 1] << 1);
    }
  }

  /** Whether each doc that meets these is among those that others {@link #openRarest open}. */
  boolean areWithinRarestOf(Conditions others) {
    Condition opened = others.rarest();
    for (int i = 0; i < count; i++) {
      if (opened.contains(all[i])) {
        return true;
      }
    }
    return false;
  }

  /**
   * Keeps the first docs of a batch unless their sketches rule them out, and returns how many are
   * left. It is the hot loop, so no branch depends on a sketch.
   */
  int keepBySketches(int[] batch, int size, PackedInts ofDocs) {
    int kept = size;
    for (int i = 0; i < sketchCount; i++) {
      int wanted = sketches[i];
      int tested = kept;
      kept = 0;
      for (int at = 0; at < tested; at++) {
        int doc = batch[at];
        int shared = ofDocs.getInt(doc) & wanted;
        batch[kept] = doc;
        kept += (shared | -shared) >>> 31;
      }
    }
    return kept;
  }

  boolean areMetBy(int[] cells, int size) {
    for (int i = 0; i < count; i++) {
      Condition condition = all[i];
      int missing = condition.needed;
      int refused = condition.need == Need.WORD ? NumberedWords.IS_FORM : 0;
      for (int at = 0; at < size; at++) {
        missing -= condition.count(cells[at] >>> 1) & ~(cells[at] & refused);
      }
      if (missing > 0) {
        return false;
      }
    }
    return true;
  }

  private Condition rarest() {
    Condition rarest = all[0];
    for (int i = 1; i < count; i++) {
      rarest = all[i].work < rarest.work ? all[i] : rarest;
    }
    return rarest;
  }
}
