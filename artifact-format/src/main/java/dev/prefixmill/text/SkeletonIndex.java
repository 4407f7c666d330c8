package dev.prefixmill.text;

import java.util.IntSummaryStatistics;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Finds the entries of a {@link Blocklist} that a key could contain. The skeleton of a text is its
 * letters and digits, with {@link LookAlikes} made equal, and with gaps and repeats dropped. Every
 * disguise of an entry starts with the entry's skeleton.
 *
 * <p>The hash of each prefix of each skeleton is marked in a table of bits. A walk from the start
 * of a word thus costs one load a letter, and most walks end within three.
 */
final class SkeletonIndex {
  private static final int AT_WORD_START = 1;
  private static final int ANYWHERE = 0x2545F491;

  // The two bits of a slot.
  private static final long PREFIX = 1;
  private static final long WHOLE = 2;

  private static final int SLOTS_PER_LETTER = 16;
  private static final int MAX_SLOT_BITS = 26;
  private static final int NONE = DisguiseMatcher.NO_MATCH;

  /** The skeleton of each ASCII character, or 0 for one that is dropped. */
  private static final int[] ASCII =
      IntStream.range(0, 0x80).map(SkeletonIndex::classify).toArray();

  private final EntryTrie entries;
  private final boolean anyInsideWords;
  private final long[] slots;
  private final int shift;
  private final IdsByHash bySkeleton;

  SkeletonIndex(EntryTrie entries) {
    this.entries = entries;
    IntSummaryStatistics lengths = new IntSummaryStatistics();
    entries.forEach((entry, id) -> lengths.accept(entry.length()));
    long wanted = Math.max(64, lengths.getSum()) * SLOTS_PER_LETTER;
    int slotBits = Math.min(Long.SIZE - Long.numberOfLeadingZeros(wanted), MAX_SLOT_BITS);
    HeapRoom.require((long) Long.BYTES << (slotBits - 5));
    slots = new long[1 << (slotBits - 5)];
    shift = Integer.SIZE - slotBits;
    anyInsideWords = entries.anyStartsWithStar();
    entries.forEach((entry, id) -> mark(hash(entry, prefix -> mark(prefix, PREFIX)), WHOLE));
    bySkeleton =
        new IdsByHash(
            (int) lengths.getCount(),
            entries.trie().size(),
            sink -> entries.forEach((entry, id) -> sink.accept(hash(entry), id)));
  }

  long heapBytes() {
    return (long) slots.length * Long.BYTES + bySkeleton.heapBytes();
  }

  /** False only if the key holds no entry, whether as it is spelled or in disguise. */
  boolean mayMatch(byte[] key, int from, int to) {
    return scan(key, from, to, false) != NONE;
  }

  /** Where the first disguised entry in a key ends, or {@link DisguiseMatcher#NO_MATCH}. */
  int endOfDisguisedEntry(byte[] key, int from, int to) {
    return scan(key, from, to, true);
  }

  private static int hash(String entry) {
    return hash(entry, prefix -> {});
  }

  /** Returns the hash of an entry's skeleton, and gives that of each of its prefixes on the way. */
  private static int hash(String entry, IntConsumer prefixes) {
    int hash = entry.startsWith("*") ? ANYWHERE : AT_WORD_START;
    int previous = 0;
    for (int at = 0; at < entry.length(); ) {
      int c = entry.codePointAt(at);
      at += Character.charCount(c);
      int letter = skeleton(c);
      if (letter != 0 && letter != previous) {
        hash = next(hash, letter);
        prefixes.accept(hash);
        previous = letter;
      }
    }
    return hash;
  }

  /** Walks from each place where an entry may start. Unless it confirms, any doubt ends it. */
  private int scan(byte[] key, int from, int to, boolean confirm) {
    boolean inWord = false;
    boolean anyLetter = false;
    for (int at = from; at < to; at += Utf8.width(key[at])) {
      while (inWord && !anyInsideWords && at < to && key[at] >= 'a' && key[at] <= 'z') {
        at++;
      }
      if (at == to) {
        break;
      }
      int c = Utf8.codePointAt(key, at);
      boolean letter = WordTokenizer.isLetterOrDigit(c);
      if (!letter && !confirm && !LiteralMatcher.isPunctuation(c)) {
        return to; // An entry may be spelled with a symbol, which has no skeleton.
      }
      boolean spaced = letter && !WordTokenizer.isUnspaced(c);
      int end = inWord && spaced ? NONE : walk(AT_WORD_START, key, from, at, to, confirm);
      if (end == NONE && anyInsideWords) {
        end = walk(ANYWHERE, key, from, at, to, confirm);
      }
      if (end != NONE) {
        return end;
      }
      anyLetter |= letter;
      if (c < 0x300 || !spaced || !CharacterFolder.isMark(c)) {
        inWord = spaced && !WordTokenizer.isDigit(c);
      }
    }
    return anyLetter || confirm ? NONE : to;
  }

  private int walk(int seed, byte[] key, int from, int start, int to, boolean confirm) {
    int hash = seed;
    int previous = 0;
    for (int at = start; at < to; at += Utf8.width(key[at])) {
      int letter = key[at] >= 0 ? ASCII[key[at]] : classify(Utf8.codePointAt(key, at));
      if (letter == 0 && at == start) {
        break;
      }
      if (letter != 0 && letter != previous) {
        previous = letter;
        hash = next(hash, letter);
        int slot = hash >>> shift;
        long bits = slots[slot >>> 5] >>> (2 * slot);
        if ((bits & PREFIX) == 0) {
          break;
        }
        int end = (bits & WHOLE) == 0 ? NONE : match(hash, key, from, start, to, confirm);
        if (end != NONE) {
          return end;
        }
      }
    }
    return NONE;
  }

  /** Tries each entry whose skeleton has a hash. */
  private int match(int hash, byte[] key, int from, int start, int to, boolean confirm) {
    for (int id = bySkeleton.next(hash, -1); id >= 0; id = bySkeleton.next(hash, id)) {
      if (!confirm) {
        return to;
      }
      String entry = entries.entry(id);
      int end = hash(entry) == hash ? DisguiseMatcher.end(entry, key, from, start, to) : NONE;
      if (end != NONE) {
        return end;
      }
    }
    return NONE;
  }

  private void mark(int hash, long bit) {
    int slot = hash >>> shift;
    slots[slot >>> 5] |= bit << (2 * slot);
  }

  private static int next(int hash, int letter) {
    return (Integer.rotateLeft(hash, 5) + letter) * 0x9E3779B1;
  }

  private static int skeleton(int c) {
    return c < 0x80 ? ASCII[c] : classify(c);
  }

  private static int classify(int c) {
    boolean counts = WordTokenizer.isLetterOrDigit(c) || c == '@' || c == '$' || c == '!';
    return counts ? LookAlikes.skeleton(c) : 0;
  }
}
