package dev.prefixmill.text.spelling;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/**
 * The everyday words of English, from SCOWL. A small log lacks most of them, which does not make
 * them slips. The list stays the lines that it is, with a hash table of where they start.
 */
public final class OrdinaryWords {
  private static final byte[] LINES = read();

  private static final int SLOT_BITS = 17;

  /** A slot has the start of a line plus one, so that an empty slot is 0. */
  private static final int[] SLOTS = index();

  private OrdinaryWords() {}

  /** Takes a folded word. */
  public static boolean contains(String word) {
    for (int slot = home(word.hashCode()); SLOTS[slot] != 0; slot = next(slot)) {
      if (isAt(SLOTS[slot] - 1, word)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isAt(int start, String word) {
    int same = 0;
    while (LINES[start + same] != '\n'
        && same < word.length()
        && LINES[start + same] == word.charAt(same)) {
      same++;
    }
    return same == word.length() && LINES[start + same] == '\n';
  }

  /** The lines are ASCII, so their bytes hash as a string's characters do. */
  private static int[] index() {
    int[] slots = new int[1 << SLOT_BITS];
    for (int start = 0, at = 0, hash = 0; at < LINES.length; at++) {
      if (LINES[at] != '\n') {
        hash = 31 * hash + LINES[at];
        continue;
      }
      int slot = home(hash);
      while (slots[slot] != 0) {
        slot = next(slot);
      }
      slots[slot] = start + 1;
      start = at + 1;
      hash = 0;
    }
    return slots;
  }

  private static int home(int hash) {
    return (hash * 0x9E3779B1) >>> (Integer.SIZE - SLOT_BITS);
  }

  private static int next(int slot) {
    return (slot + 1) % (1 << SLOT_BITS);
  }

  private static byte[] read() {
    try (InputStream in = OrdinaryWords.class.getResourceAsStream("english.txt")) {
      return Objects.requireNonNull(in).readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
