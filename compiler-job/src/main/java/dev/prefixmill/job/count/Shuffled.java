package dev.prefixmill.job.count;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.shiftright;

import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.text.Folding;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * Searches that have been parsed, folded and sent to the partition of their key, and wait there to
 * be counted. Scoring depends on what the logs turn out to hold, so it is a second step; it reads
 * the shuffle's files, and the logs are parsed once.
 */
public final class Shuffled {
  private static final long BYTES_A_PART = 64 << 20;
  private static final long BYTES_WORTH_A_CORE = 2 << 20;
  private static final int MOST_PARTS = 20_000;

  private final SparkRuntime cluster;
  private final Policy policy;
  private final @Nullable Counts earlier;
  private final JavaRDD<Row> sorted;
  private final Census census = new Census();

  /**
   * Reads the searches.
   *
   * @param logBytes about how large the logs are, which decides the number of partitions
   * @param earlier the counts to add to, if any
   */
  public Shuffled(
      SparkRuntime cluster,
      JavaRDD<QueryEvent> searches,
      long logBytes,
      Policy policy,
      @Nullable Counts earlier) {
    this.cluster = cluster;
    this.policy = policy;
    this.earlier = earlier;
    int parts = parts(logBytes, earlier, cluster.context().defaultParallelism());
    Folding folding = policy.folding();
    String fingerprint = folding.fingerprint();
    CollectionAccumulator<Map<Integer, Census>> censuses =
        cluster.context().sc().collectionAccumulator();
    JavaRDD<Row> rows =
        (policy.asYouType()
                ? Keystrokes.drop(cluster.session(), searches, folding, parts)
                : searches)
            .mapPartitionsWithIndex(
                (part, some) ->
                    new Sightings(
                        some, folding, fingerprint, found -> censuses.add(Map.of(part, found))),
                false);
    if (earlier != null) {
      rows = rows.union(earlier.carried(cluster));
    }
    Column part =
        shiftright(shiftright(col("order"), Sighting.PERSON_BITS).multiply(parts), KeyHash.BITS);
    sorted =
        cluster
            .session()
            .createDataFrame(rows, StructType.fromDDL("`order` long not null, sighting binary"))
            .repartitionById(parts, part.cast("int"))
            .sortWithinPartitions("order")
            .javaRDD();
    // Asking one partition for nothing runs the shuffle's first half, and no more.
    sorted.mapPartitions(unread -> Collections.emptyIterator()).collectPartitions(new int[] {0});
    Set<Integer> seen = new HashSet<>(); // a task that ran twice reported twice
    for (Map<Integer, Census> report : censuses.value()) {
      report.forEach(
          (index, found) -> {
            if (seen.add(index)) {
              census.addAll(found);
            }
          });
    }
  }

  /** Of the new searches alone. */
  public Census census() {
    return census;
  }

  /** Scores every query, and writes the counts into a folder. */
  public Counts.Written write(Period period, HadoopFolder folder) {
    Broadcast<Scorer> scorer = cluster.context().broadcast(new Scorer(policy, period));
    Broadcast<HadoopFolder> target = cluster.context().broadcast(folder);
    Counts before = earlier;
    int parts = sorted.getNumPartitions();
    List<PartWriter.Result> results =
        sorted
            .mapPartitionsWithIndex(
                (part, rows) -> {
                  PartWriter writer = new PartWriter(target.value());
                  Iterator<Counter.Earlier> history =
                      before == null ? Collections.emptyIterator() : before.history(part, parts);
                  Uncounted uncounted = count(rows, new Counter(scorer.value(), history, writer));
                  return List.of(writer.finish(uncounted)).iterator();
                },
                false)
            .collect();
    return Counts.written(folder, results);
  }

  /** Scores every query, keeps nothing, and returns the publishable ones with the most votes. */
  public Leaders leaders(Period period, int most) {
    Broadcast<Scorer> scorer = cluster.context().broadcast(new Scorer(policy, period));
    return sorted
        .mapPartitions(
            rows -> {
              Leaders leaders = new Leaders(most);
              count(rows, new Counter(scorer.value(), Collections.emptyIterator(), leaders.sink()));
              return List.of(leaders).iterator();
            })
        .reduce(Leaders::addAll);
  }

  /**
   * Removes the shuffle's files. Spark would wait for the driver to collect its garbage, which an
   * idle one does every half hour.
   */
  public void discard() {
    sorted.rdd().cleanShuffleDependencies(true);
  }

  private static Uncounted count(Iterator<Row> rows, Counter counter) {
    while (rows.hasNext()) {
      Row row = rows.next();
      counter.add(row.getLong(0), Sighting.unpack((byte[]) row.get(1)));
    }
    return counter.finish();
  }

  private static int parts(long logBytes, @Nullable Counts earlier, int cores) {
    long bytes = logBytes + (earlier == null ? 0 : earlier.bytes() * LogFile.USUAL_COMPRESSION);
    long forCores = Math.min(cores, bytes / BYTES_WORTH_A_CORE + 1);
    return (int) Math.min(MOST_PARTS, Math.max(forCores, bytes / BYTES_A_PART + 1));
  }
}
