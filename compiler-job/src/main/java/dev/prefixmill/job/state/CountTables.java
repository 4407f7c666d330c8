package dev.prefixmill.job.state;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.KeyHash;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.ingest.Utf8Hash;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.ParquetPaths;
import dev.prefixmill.job.score.ScoredQuery;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The Parquet tables of one base's counts.
 *
 * @param partitions how many ranges of {@link KeyHash} the counted rows are divided into
 * @param files of the tables that exist
 */
public record CountTables(
    int format, HadoopFolder folder, int partitions, Map<CountTable, TableFiles> files)
    implements Serializable {
  /** The format that is written. Servers never read the counts, so it is not the store's. */
  static final int FORMAT = 3;

  /** What to do about counts that are lost. */
  static final String REMEDY = "compile all the logs again, without --incremental";

  private static final Map<String, String> READ_OPTIONS =
      Map.of(
          "parquet.page.verify-checksum.enabled", "true",
          "ignoreCorruptFiles", "false",
          "ignoreMissingFiles", "false");

  /** Counts that have no table yet. */
  public static CountTables in(HadoopFolder folder, int partitions) {
    return new CountTables(FORMAT, folder, partitions, Map.of());
  }

  /** The same with further files. */
  public CountTables plus(Map<CountTable, TableFiles> more) {
    Map<CountTable, TableFiles> all = new EnumMap<>(CountTable.class);
    all.putAll(files);
    more.forEach((table, added) -> all.merge(table, added, TableFiles::plus));
    return new CountTables(format, folder, partitions, all);
  }

  public boolean isOlder() {
    return format < FORMAT;
  }

  public boolean has(CountTable table) {
    return files.containsKey(table);
  }

  public long bytes() {
    return files.values().stream().mapToLong(TableFiles::bytes).sum();
  }

  /** The {@link CountRow}s of one kind, apart from the dormant ones. */
  public Dataset<Row> table(SparkSession spark, EventKind kind) {
    return isOlder()
        ? OlderCounts.rows(spark, this).filter(col("kind").equalTo(kind.name()))
        : read(spark, CountTable.of(kind), CountRow.SCHEMA);
  }

  /**
   * The rows of one kind that were dormant when the archive was written, with their scores then.
   */
  public Dataset<Row> dormant(SparkSession spark, EventKind kind) {
    return read(spark, CountTable.ARCHIVE, CountRow.SCHEMA)
        .filter(col("dormant").and(col("kind").equalTo(kind.name())))
        .withColumn("text", coalesce(col("text"), col("key")));
  }

  /** Every row of one kind, dormant or not. */
  public Dataset<Row> withDormant(SparkSession spark, EventKind kind) {
    Dataset<Row> awake = table(spark, kind);
    return !has(CountTable.ARCHIVE)
        ? awake
        : awake.unionByName(
            dormant(spark, kind)
                .repartition(partitions, col("hash"))
                .join(awake.select("hash"), new String[] {"hash"}, "left_anti"));
  }

  /** The events that were handed on, in {@link QueryEvents#SCHEMA}. */
  public Dataset<Row> votes(SparkSession spark) {
    return isOlder()
        ? OlderCounts.votes(spark, this)
        : read(spark, CountTable.VOTES, QueryEvents.SCHEMA);
  }

  public Dataset<Row> read(SparkSession spark, CountTable table, StructType schema) {
    return ParquetPaths.read(
        spark.read().options(READ_OPTIONS).schema(schema),
        filesOf(table).names().stream().map(folder::path).toList());
  }

  /** Opens a table of today's format, within a task. */
  public StoredTallies tallies(CountTable table, StoredTallies.Request request) {
    int first = KeyHash.partition(request.from(), partitions);
    int last = KeyHash.partition(request.until() - 1, partitions);
    return new StoredTallies(
        folder, filesOf(table).ofPartition(number -> first <= number && number <= last), request);
  }

  /** Looks one query up without starting Spark. Returns null if it was not counted. */
  public @Nullable ScoredQuery find(String context, String key) {
    ScoredQuery awake = find(CountTable.SEARCHES, context, key);
    return awake != null ? awake : find(CountTable.ARCHIVE, context, key);
  }

  /** Gives these counts the archive of earlier ones, so that each folder is whole by itself. */
  public CountTables withArchiveOf(CountTables earlier, JavaSparkContext spark) {
    Map<CountTable, TableFiles> kept = new HashMap<>(earlier.files);
    kept.keySet().retainAll(CountTable.OF_ARCHIVE);
    List<String> names = kept.values().stream().flatMap(table -> table.names().stream()).toList();
    if (!names.isEmpty()) {
      spark
          .parallelize(names, Math.min(names.size(), spark.defaultParallelism()))
          .foreach(
              name -> {
                try {
                  folder.linkOrCopy(earlier.folder, name);
                } catch (FileNotFoundException e) {
                  throw damaged(earlier.folder, name, e);
                }
              });
    }
    return plus(kept);
  }

  /** Removes what the tasks that Spark gave up on have left among the searches. */
  void removeStrays() {
    try {
      Set<String> listed = Set.copyOf(filesOf(CountTable.SEARCHES).names());
      for (String name : folder.list()) {
        if (name.endsWith(".parquet") && !listed.contains(name)) {
          folder.child(name).delete();
        }
      }
    } catch (IOException e) {
      throw folder.cannotWrite("", e);
    }
  }

  /** Runs a job that reads these tables, and names the file if Spark fails on one of them. */
  public <T> T namingDamage(Supplier<T> job) {
    try {
      return job.get();
    } catch (Exception e) { // Spark throws checked exceptions undeclared.
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        String message = String.valueOf(cause.getMessage());
        for (String file : allFiles()) {
          if (message.contains(folder.name() + "/" + file)) {
            throw damaged(folder, file, e);
          }
        }
      }
      throw e;
    }
  }

  static Failure damaged(HadoopFolder folder, String file, Exception cause) {
    return new Failure(
        "the counts in %s/%s are missing or damaged; %s".formatted(folder, file, REMEDY), cause);
  }

  TableFiles filesOf(CountTable table) {
    return files.getOrDefault(table, TableFiles.NONE);
  }

  private List<String> allFiles() {
    return files.values().stream().flatMap(table -> table.names().stream()).toList();
  }

  /** In format 2, a partition past the last range holds hot keys, which may have any hash. */
  private @Nullable ScoredQuery find(CountTable table, String context, String key) {
    long hash = format == 1 ? Utf8Hash.of(key) >>> (Long.SIZE - KeyHash.BITS) : KeyHash.of(key);
    FilterCompat.Filter withHash =
        FilterCompat.get(FilterApi.eq(FilterApi.longColumn("hash"), hash));
    boolean archived = table == CountTable.ARCHIVE;
    for (String file :
        filesOf(table)
            .ofPartition(
                number -> number == KeyHash.partition(hash, partitions) || number >= partitions)) {
      try (ParquetRecords records = new ParquetRecords(folder, file, withHash)) {
        while (records.hasNext()) {
          Group row = records.next();
          if (row.getString("context", 0).equals(context)
              && row.getString("key", 0).equals(key)
              && (!archived
                  || (row.getBoolean("dormant", 0)
                      && row.getString("kind", 0).equals(EventKind.SEARCH.name())))) {
            return CountRow.scored(row, archived);
          }
        }
      }
    }
    return null;
  }
}
