package dev.prefixmill.shard.words;

import dev.prefixmill.shard.pack.TextList;
import java.util.Arrays;

/** Numbers terms in the order in which they first come, and then sorts them. */
public final class TermNumbering {
  private final TextList terms = new TextList();

  /** An open-addressing table of numbers plus one. A map would take five times the memory. */
  private int[] slots = new int[64];

  public int numberOf(byte[] term, int from, int to) {
    int slot = slot(term, from, to);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    terms.add(term, from, to);
    slots[slot] = terms.size();
    if (terms.size() * 2 > slots.length) {
      slots = new int[slots.length * 2];
      for (int i = 0; i < terms.size(); i++) {
        slots[slot(terms.bytes(), terms.start(i), terms.end(i))] = i + 1;
      }
    }
    return terms.size() - 1;
  }

  /** Fills an empty list with the terms in order, and returns the place there of each number. */
  public int[] sortInto(TextList sorted) {
    Integer[] order = new Integer[terms.size()];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, terms::compare);
    int[] places = new int[order.length];
    for (int number : order) {
      places[number] = sorted.size();
      sorted.add(terms.bytes(), terms.start(number), terms.end(number));
    }
    return places;
  }

  private int slot(byte[] term, int from, int to) {
    long hash = 0;
    for (int at = from; at < to; at++) {
      hash = (hash + term[at]) * 0x9E3779B97F4A7C15L;
    }
    int mask = slots.length - 1;
    int slot = (int) (hash >>> 33) & mask;
    while (slots[slot] != 0 && terms.compare(slots[slot] - 1, term, from, to) != 0) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
