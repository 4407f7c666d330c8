package dev.prefixmill.shard.words;

import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import java.io.IOException;
import java.util.function.IntToLongFunction;

/** A list of ids for each of some owners, laid end to end. A cell is a position in that whole. */
public final class IdLists {
  private final PackedInts starts;
  private final PackedInts ids;

  public IdLists(Sections sections, String name, int owners) {
    starts = sections.get(name + ".starts", owners + 1L);
    ids = sections.get(name, starts.get(owners));
  }

  /** The first cell of an owner, which is also where the list of the one before ends. */
  public int start(int owner) {
    return starts.getInt(owner);
  }

  public int size(int owner) {
    return start(owner + 1) - start(owner);
  }

  public int id(int cell) {
    return ids.getInt(cell);
  }

  /** Checks that the lists follow one another, and that every id is below a bound. */
  void verify(int bound) {
    for (int owner = 1; owner < starts.size(); owner++) {
      CorruptShardException.unless(
          starts.get(owner - 1) <= starts.get(owner), "a list ends before it starts");
    }
    for (int cell = 0; cell < ids.size(); cell++) {
      CorruptShardException.unless(ids.get(cell) < bound, "a list has an id that is too great");
    }
  }

  /** Whether some cells have an id that is at least {@code low} and below {@code high}. */
  boolean anyBetween(int from, int to, int low, int high) {
    return ids.anyBetween(from, to, low, high);
  }

  /** In a rising list, the first cell from {@code from} on whose id is at least the given one. */
  int lowerBound(int from, int to, int id) {
    int low = from;
    for (int high = to; low < high; ) {
      int middle = (low + high) >>> 1;
      if (id(middle) < id) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The same by doubling steps, which is faster if the cell is near. */
  int gallop(int from, int to, int id) {
    int low = from;
    int step = 1;
    for (; step < to - low && id(low + step - 1) < id; step *= 2) {
      low += step;
    }
    return lowerBound(low, Math.min(to, low + step), id);
  }

  public static void write(ContainerWriter out, String name, int[] starts, IntToLongFunction ids)
      throws IOException {
    out.write(name + ".starts", starts.length, owner -> starts[owner]);
    out.write(name, starts[starts.length - 1], ids);
  }
}
