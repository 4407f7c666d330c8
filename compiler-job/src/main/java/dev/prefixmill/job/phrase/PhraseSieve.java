package dev.prefixmill.job.phrase;

import dev.prefixmill.job.runtime.LookaheadIterator;
import dev.prefixmill.text.Folding;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.util.sketch.BloomFilter;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Knows which phrases and pairs may be stored. Most of a large log's are one person's, and a first
 * pass that shuffles only their hashes spares the second pass nearly all of them. It never stops
 * one that could be stored, so it changes no result.
 *
 * <p>A use of a phrase is one long: 48 bits of its hash, 14 of its people and 2 of its support.
 * Each partition sums its own share of them exactly, and gives a Bloom filter of those that have
 * enough.
 */
final class PhraseSieve implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int SUPPORT_BITS = 2;
  private static final int SUM_BITS = 16;
  private static final long SUMS = (1L << SUM_BITS) - 1;
  private static final int QUERIES_PER_PARTITION = 500_000;
  private static final int BUFFERED_USES = 1 << 20;
  private static final int BITS_PER_PHRASE = 10;

  /** Past 64 MB, which is 50 million phrases that pass, it only stops less. */
  private static final long MAX_BITS = 1L << 29;

  private final BloomFilter[] filters;

  private PhraseSieve(List<BloomFilter> filters) {
    this.filters = filters.toArray(BloomFilter[]::new);
  }

  /**
   * Runs the first pass.
   *
   * @param texts about {@code size} rows, as {@link PhraseCombiner} takes them
   * @param known the hashes of the phrases that pass whatever their uses
   */
  static PhraseSieve of(
      JavaRDD<InternalRow> texts,
      @Nullable JavaRDD<Long> known,
      long size,
      int floor,
      Folding folding) {
    int partitions =
        (int) Math.max(texts.context().defaultParallelism(), size / QUERIES_PER_PARTITION);
    JavaPairRDD<Integer, long[]> uses =
        texts.mapPartitionsToPair(
            rows -> {
              PhraseSplitter phrases = new PhraseSplitter(folding);
              return new Batches<>(
                  rows, partitions, (row, out) -> addUses(row, phrases, floor, out));
            });
    if (known != null) {
      uses =
          uses.union(
              known.mapPartitionsToPair(
                  hashes ->
                      new Batches<>(
                          hashes, partitions, (hash, out) -> out.accept(enough(hash, floor)))));
    }
    return new PhraseSieve(
        uses.partitionBy(new HashPartitioner(partitions))
            .values()
            .mapPartitions(
                batches -> List.of(filterOf(batches, floor, MAX_BITS / partitions)).iterator())
            .collect());
  }

  /** Single words are the commonest uses and mostly pass, so they are not sifted. */
  boolean passes(PhraseSplitter phrase) {
    return phrase.isSpacedWord() || passes(phrase.hash());
  }

  boolean passes(long hash) {
    return filters[partitionOf(hash, filters.length)].mightContainLong(hash & ~SUMS);
  }

  private static void addUses(
      InternalRow row, PhraseSplitter phrases, int floor, LongConsumer out) {
    long people = row.getLong(PhraseCombiner.PEOPLE);
    boolean isGlobal = row.getUTF8String(PhraseCombiner.CONTEXT).numBytes() == 0;
    // A context's people are among the global list's, so that list bounds those that do not vouch.
    if (!isGlobal && !row.getBoolean(PhraseCombiner.VOUCHES)) {
      return;
    }
    for (PhraseCombiner.start(phrases, row); phrases.next(); ) {
      if (!phrases.isSpacedWord()) {
        out.accept(
            use(
                phrases.hash(),
                people == 0 ? floor : people,
                PhraseCombiner.support(phrases, row)));
      }
    }
    if (people > 0 && isGlobal) {
      phrases.forEachPair((word, other, hash, lead) -> out.accept(use(hash, people, 1)));
    }
  }

  private static BloomFilter filterOf(Iterator<long[]> batches, int floor, long maxBits) {
    long[] uses = new long[BUFFERED_USES];
    int size = 0;
    while (batches.hasNext()) {
      long[] batch = batches.next();
      if (size + batch.length > uses.length) {
        // Summing first keeps the memory to the number of different phrases.
        size = size >= 8 * BUFFERED_USES ? sum(uses, size, floor) : size;
        uses = Arrays.copyOf(uses, Math.max(uses.length, 2 * size + batch.length));
      }
      System.arraycopy(batch, 0, uses, size, batch.length);
      size += batch.length;
    }
    long[] passing =
        Arrays.stream(uses, 0, sum(uses, size, floor))
            .filter(use -> use == enough(use, floor))
            .toArray();
    long expected = Math.max(1, passing.length);
    BloomFilter filter =
        BloomFilter.create(expected, Math.min(maxBits, expected * BITS_PER_PHRASE));
    for (long use : passing) {
      filter.putLong(use & ~SUMS);
    }
    return filter;
  }

  /** Leaves one use for each hash at the start, and returns their number. */
  private static int sum(long[] uses, int size, int floor) {
    Arrays.sort(uses, 0, size);
    int distinct = 0;
    for (int at = 0; at < size; ) {
      long hash = uses[at] & ~SUMS;
      long people = 0;
      long support = 0;
      for (; at < size && (uses[at] & ~SUMS) == hash; at++) {
        people += (uses[at] & SUMS) >> SUPPORT_BITS;
        support += uses[at] & (1 << SUPPORT_BITS) - 1;
      }
      uses[distinct++] =
          use(hash, Math.min(floor, people), Math.min(PhraseSums.ENOUGH_SUPPORT, support));
    }
    return distinct;
  }

  private static long use(long hash, long people, long support) {
    return (hash & ~SUMS) | people << SUPPORT_BITS | support;
  }

  private static long enough(long hash, int floor) {
    return use(hash, floor, PhraseSums.ENOUGH_SUPPORT);
  }

  private static int partitionOf(long hash, int partitions) {
    return (int) (((hash >>> Integer.SIZE) * partitions) >>> Integer.SIZE);
  }

  /** Gathers uses by partition, since a shuffle costs far more for each row than for each byte. */
  private static final class Batches<T> extends LookaheadIterator<Tuple2<Integer, long[]>>
      implements LongConsumer {
    private final Iterator<T> sources;
    private final BiConsumer<T, LongConsumer> usesOf;
    private final long[][] batches;
    private final int[] sizes;
    private final Deque<Tuple2<Integer, long[]>> ready = new ArrayDeque<>();

    Batches(Iterator<T> sources, int partitions, BiConsumer<T, LongConsumer> usesOf) {
      this.sources = sources;
      this.usesOf = usesOf;
      this.batches = new long[partitions][Math.max(64, BUFFERED_USES / 4 / partitions)];
      this.sizes = new int[partitions];
    }

    @Override
    public void accept(long use) {
      int partition = partitionOf(use, sizes.length);
      batches[partition][sizes[partition]++] = use;
      if (sizes[partition] == batches[partition].length) {
        send(partition);
      }
    }

    @Override
    protected @Nullable Tuple2<Integer, long[]> fetch() {
      while (ready.isEmpty() && sources.hasNext()) {
        usesOf.accept(sources.next(), this);
      }
      if (ready.isEmpty()) {
        IntStream.range(0, sizes.length)
            .filter(partition -> sizes[partition] > 0)
            .forEach(this::send);
      }
      return ready.poll();
    }

    private void send(int partition) {
      ready.add(new Tuple2<>(partition, Arrays.copyOf(batches[partition], sizes[partition])));
      sizes[partition] = 0;
    }
  }
}
