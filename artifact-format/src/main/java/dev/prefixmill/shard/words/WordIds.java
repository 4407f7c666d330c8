package dev.prefixmill.shard.words;

import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.lexicon.LexiconVerifier;
import dev.prefixmill.shard.lexicon.LexiconWriter;
import dev.prefixmill.shard.lexicon.PrefixTrie;
import dev.prefixmill.shard.lexicon.PrefixTrieBuilder;
import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.text.Utf8;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;

/**
 * Numbers words in their sorted order, so that an unfinished word is a range of ids. A whole word
 * is found through a hash table instead, which takes one read of memory. It is thread-safe.
 */
public final class WordIds {
  public static final int UNKNOWN = -1;

  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;
  private static final int ID_BITS = 22;

  /** A slot has the id plus one, so that an empty slot is 0. */
  static final int MAX_WORDS = (1 << ID_BITS) - 1;

  private final Lexicon words;
  private final PackedInts slots;

  WordIds(Sections sections) {
    words = new Lexicon(sections, "words");
    slots = sections.get("slots", slotsFor(words.size()));
  }

  public int size() {
    return words.size();
  }

  public int of(String word) {
    long hash = hash(word);
    int size = slots.size();
    for (int slot = home(hash, size), left = size; left > 0; left--) {
      long cell = slots.get(slot);
      if (cell == 0 || cell >>> ID_BITS == check(hash)) {
        return (int) (cell & MAX_WORDS) - 1;
      }
      slot = slot + 1 == size ? 0 : slot + 1;
    }
    return UNKNOWN;
  }

  /** Finds the words that start with some bytes, which need eight spare ones after them. */
  public void startingWith(byte[] key, int from, int to, EntryRange range) {
    if (!words.find(key, from, to, range)) {
      range.set(0, 0, EntryRange.LIGHT);
    }
  }

  /** Takes a buffer of {@link Lexicon#MAX_ENTRY_BYTES}. */
  public String word(int id, byte[] buffer) {
    return Utf8.string(buffer, 0, words.read(id, buffer, 0, 0));
  }

  void verify() {
    LexiconVerifier.run(words);
    for (int slot = 0; slot < slots.size(); slot++) {
      CorruptShardException.unless((slots.get(slot) & MAX_WORDS) <= size(), "a slot names no word");
    }
  }

  static void write(List<String> sorted, ContainerWriter out) throws IOException {
    TextList texts = new TextList();
    long[] cells = new long[slotsFor(sorted.size())];
    for (String word : sorted) {
      byte[] bytes = Utf8.bytes(word);
      texts.add(bytes, 0, bytes.length);
      long hash = hash(word);
      int slot = home(hash, cells.length);
      while (cells[slot] != 0) {
        slot = (slot + 1) % cells.length;
      }
      cells[slot] = check(hash) << ID_BITS | texts.size();
    }
    LexiconWriter.frontCode(texts, null, new BitSet(), unused -> 0)
        .write(out, "words", PrefixTrieBuilder.build(texts, PrefixTrie.MAX_LIGHT));
    out.write("slots", cells.length, slot -> cells[slot]);
  }

  static long hash(String text) {
    long hash = 0;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash + text.charAt(i)) * MULTIPLIER;
    }
    hash = (hash ^ hash >>> 32) * MULTIPLIER;
    return hash ^ hash >>> 32;
  }

  private static int slotsFor(int words) {
    return words + words / 3 + 1;
  }

  private static int home(long hash, int slots) {
    return (int) (((hash >>> 32) * slots) >>> 32);
  }

  /** With 26 bits, about one unknown word in ten million is taken for a known one. */
  private static long check(long hash) {
    return hash & ((1 << 26) - 1);
  }
}
