package dev.prefixmill.job.phrase;

import dev.prefixmill.text.Folding;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * An upper bound on how many people used each phrase: a count-min sketch with one row of bytes.
 * Most phrases of a large log are one person's, and a first pass that fills this spares the shuffle
 * nearly all of them. It never drops a phrase that could pass the floor, so it changes no result.
 */
final class PhraseSketch implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MAX_BITS = 24;

  private final byte[] counters;
  private final int shift;
  private final int floor;

  /** Its size follows the number of queries up to 16 MB. Past that it only drops less. */
  PhraseSketch(long queries, int floor) {
    int bits = Math.min(MAX_BITS, Long.SIZE - Long.numberOfLeadingZeros(queries) + 4);
    counters = new byte[1 << bits];
    shift = Long.SIZE - bits;
    this.floor = Math.min(floor, Byte.MAX_VALUE);
  }

  /** Fills a sketch from rows whose first columns are those of {@link PhraseCombiner#INPUT}. */
  static PhraseSketch of(JavaRDD<InternalRow> rows, long queries, int floor, Folding folding) {
    return rows.coalesce(rows.context().defaultParallelism())
        .mapPartitions(
            some -> {
              PhraseSketch sketch = new PhraseSketch(queries, floor);
              PhraseSplitter phrases = new PhraseSplitter(folding);
              while (some.hasNext()) {
                InternalRow query = some.next();
                String key = query.getString(PhraseCombiner.KEY);
                for (phrases.start(
                        key,
                        query.isNullAt(PhraseCombiner.TEXT)
                            ? key
                            : query.getString(PhraseCombiner.TEXT));
                    phrases.next(); ) {
                  sketch.add(phrases.hash(), query.getLong(PhraseCombiner.PEOPLE));
                }
                phrases.forEachPair(
                    (word, other, hash, lead) ->
                        sketch.add(hash, query.getLong(PhraseCombiner.PEOPLE)));
              }
              return List.of(sketch).iterator();
            })
        .treeReduce(PhraseSketch::addAll);
  }

  boolean mayPassFloor(long hash) {
    return counters[(int) (hash >>> shift)] == floor;
  }

  private void add(long hash, long people) {
    int slot = (int) (hash >>> shift);
    counters[slot] = (byte) Math.min(floor, counters[slot] + people);
  }

  private PhraseSketch addAll(PhraseSketch other) {
    for (int slot = 0; slot < counters.length; slot++) {
      counters[slot] = (byte) Math.min(floor, counters[slot] + other.counters[slot]);
    }
    return this;
  }
}
