package dev.prefixmill.job.count;

import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/**
 * The scored queries of one base, published or not, as Parquet files in order of {@link KeyHash}.
 */
public record Counts(HadoopFolder folder, List<Part> parts) implements Serializable {
  /** For counts that are lost. */
  public static final String REMEDY = "compile all the logs again, without --incremental";

  static final MessageType QUERIES =
      MessageTypeParser.parseMessageType(
          """
          message queries {
            required int64 hash;
            required binary context (STRING);
            required binary key (STRING);
            required binary text (STRING);
            required binary verdict (STRING);
            required int64 votes;
            required int64 people;
            required double decayed;
            required double lift;
            required double weight;
            required binary history;
          }""");

  static final MessageType VOTES =
      MessageTypeParser.parseMessageType(
          "message votes { required int64 order; required binary sighting; }");

  private static final MessageType HISTORY =
      ParquetIn.select(QUERIES, "hash", "context", "key", "history");
  private static final MessageType SCORES =
      ParquetIn.select(
          QUERIES, "context", "key", "text", "verdict", "votes", "people", "decayed", "lift",
          "hash");
  private static final MessageType ENTRIES =
      ParquetIn.select(QUERIES, "context", "key", "text", "verdict", "weight");

  /**
   * The files of one range of hashes.
   *
   * @param votes the file of the searches that the next night must see again, if there are any
   */
  public record Part(String queries, @Nullable String votes, long bytes) implements Serializable {}

  /** Counts just written. */
  public record Written(Counts counts, Totals totals, Uncounted uncounted) {}

  /** A query that goes into a shard. */
  public record Entry(String context, String key, String text, double weight) {}

  static Written written(HadoopFolder folder, List<PartWriter.Result> results) {
    Totals totals = new Totals();
    Set<String> kept = new HashSet<>();
    for (PartWriter.Result result : results) {
      totals.addAll(result.totals());
      kept.add(result.part().queries());
      kept.add(Objects.toString(result.part().votes(), ""));
    }
    folder.dropAttempts("queries", kept);
    folder.dropAttempts("_votes", kept);
    return new Written(
        new Counts(folder, results.stream().map(PartWriter.Result::part).toList()),
        totals,
        results.stream().map(PartWriter.Result::uncounted).reduce(Uncounted.NONE, Uncounted::plus));
  }

  /** One query in one context, read without Spark; null if it was not counted. */
  public @Nullable Scored find(String context, String key) {
    long hash = KeyHash.of(key);
    int part = KeyHash.part(hash, parts.size());
    try (var rows =
        new ParquetIn<>(
            folder,
            files(part, part),
            SCORES,
            FilterCompat.get(FilterApi.eq(FilterApi.longColumn("hash"), hash)),
            row -> row.text(0).equals(context) && row.text(1).equals(key) ? scored(row) : null)) {
      return rows.hasNext() ? rows.next() : null;
    }
  }

  /** The entries of one part that are published in some contexts. */
  public Iterator<Entry> published(int part, Predicate<String> contexts) {
    return published(files(part, part), contexts);
  }

  /**
   * The published entries with the least hashes. They are spread evenly over the keys, and are the
   * same however the counts were partitioned.
   */
  public List<Entry> crossSection(int size, Predicate<String> contexts) {
    List<Entry> some = new ArrayList<>();
    try (ParquetIn<Entry> rows = published(files(0, parts.size() - 1), contexts)) {
      while (some.size() < size && rows.hasNext()) {
        some.add(rows.next());
      }
    }
    return some;
  }

  long bytes() {
    return parts.stream().mapToLong(Part::bytes).sum();
  }

  /** What was settled for the keys that fall in one of some number of new parts. */
  Iterator<Counter.Earlier> history(int part, int newParts) {
    long first = KeyHash.first(part, newParts);
    long last = KeyHash.first(part + 1, newParts) - 1;
    return new ParquetIn<>(
        folder,
        files(KeyHash.part(first, parts.size()), KeyHash.part(last, parts.size())),
        HISTORY,
        FilterCompat.NOOP,
        row ->
            row.whole(0) < first || row.whole(0) > last
                ? null
                : new Counter.Earlier(row.whole(0), row.text(1), row.text(2), row.bytes(3)));
  }

  /** The searches that were left open, as rows for the shuffle. */
  JavaRDD<Row> carried(SparkRuntime cluster) {
    HadoopFolder from = folder;
    List<String> names = parts.stream().map(Part::votes).filter(Objects::nonNull).toList();
    int tasks = Math.min(names.size(), 2 * cluster.context().defaultParallelism());
    return cluster
        .context()
        .parallelize(names, Math.max(1, tasks))
        .flatMap(
            name ->
                new ParquetIn<>(
                    from,
                    List.of(name),
                    VOTES,
                    FilterCompat.NOOP,
                    row -> RowFactory.create(row.whole(0), row.bytes(1))));
  }

  private ParquetIn<Entry> published(List<String> files, Predicate<String> contexts) {
    return new ParquetIn<>(
        folder,
        files,
        ENTRIES,
        FilterCompat.NOOP,
        row -> {
          String context = row.text(0);
          return Verdict.valueOf(row.text(3)).isPublished() && contexts.test(context)
              ? new Entry(context, row.text(1), row.text(2), row.real(4))
              : null;
        });
  }

  private List<String> files(int firstPart, int lastPart) {
    return parts.subList(firstPart, lastPart + 1).stream().map(Part::queries).toList();
  }

  private static Scored scored(ParquetIn.Cells row) {
    return new Scored(
        row.text(0),
        row.text(1),
        row.text(2),
        Verdict.valueOf(row.text(3)),
        row.whole(4),
        row.whole(5),
        row.real(6),
        row.real(7));
  }
}
