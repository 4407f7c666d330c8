package dev.prefixmill.text;

import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Finds the ids that may have a hash, in under six bytes an id. The first bits of a hash choose a
 * sorted row. A cell of it holds an id, and above that as many more bits of the hash as fit, so the
 * caller must still check what it is given.
 */
final class IdsByHash {
  private static final int IDS_PER_ROW = 16;

  /** What an array and the reference to it cost, besides its content. */
  private static final int ROW_BYTES = 22;

  private final int[][] rows;
  private final int rowBits;
  private final int idMask;
  private final long heapBytes;

  /** Receives an id with its hash. */
  interface Sink {
    void accept(int hash, int id);
  }

  /**
   * Builds the table.
   *
   * @param bound is above every id
   * @param source gives {@code count} ids, and is run twice so that they need not be held
   */
  IdsByHash(int count, int bound, Consumer<Sink> source) {
    rowBits = Integer.SIZE - Integer.numberOfLeadingZeros(count / (2 * IDS_PER_ROW) | 1);
    idMask = -1 >>> Integer.numberOfLeadingZeros(bound);
    heapBytes = (long) count * Integer.BYTES + ((long) ROW_BYTES << rowBits);
    HeapRoom.require(heapBytes + ((long) Integer.BYTES << rowBits));
    int[] unfilled = new int[1 << rowBits];
    source.accept((hash, id) -> unfilled[rowOf(hash)]++);
    int[][] filled = new int[unfilled.length][];
    Arrays.setAll(filled, row -> new int[unfilled[row]]);
    source.accept((hash, id) -> filled[rowOf(hash)][--unfilled[rowOf(hash)]] = check(hash) | id);
    for (int[] row : filled) {
      Arrays.sort(row);
    }
    rows = filled;
  }

  /** The first id above {@code after} that may have a hash, or -1. Start from -1. */
  int next(int hash, int after) {
    int[] row = rows[rowOf(hash)];
    int found = Arrays.binarySearch(row, check(hash) | (after + 1));
    int at = found < 0 ? -found - 1 : found;
    return at < row.length && (row[at] & ~idMask) == check(hash) ? row[at] & idMask : -1;
  }

  long heapBytes() {
    return heapBytes;
  }

  private int rowOf(int hash) {
    return hash >>> (Integer.SIZE - rowBits);
  }

  /** The last bits of a hash, because a caller may have tested the first ones already. */
  private int check(int hash) {
    return Integer.reverse(hash) & ~idMask;
  }
}
