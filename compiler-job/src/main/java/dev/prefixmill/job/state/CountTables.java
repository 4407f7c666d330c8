package dev.prefixmill.job.state;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.EventShuffle;
import dev.prefixmill.job.aggregate.KeyHash;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.ingest.Utf8Hash;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.ParquetPaths;
import dev.prefixmill.job.score.ScoredQuery;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The two Parquet tables of one base's counts: every scored query, published or not, and the votes
 * that the next compile must see again. docs/reference/counts.md describes their columns.
 *
 * @param partitions how many ranges of {@link KeyHash} the queries are divided into
 * @param queryFiles like {@code voteFiles}, paths within the folder. Tables are read by these
 *     lists, so that a file that has been lost is noticed
 * @param bytes about how large all the files are together
 */
public record CountTables(
    int format,
    HadoopFolder folder,
    int partitions,
    List<String> queryFiles,
    List<String> voteFiles,
    long bytes) {
  /** The format that is written. Servers never read the counts, so it is not the store's. */
  static final int FORMAT = 3;

  /** What to do about counts that are lost. */
  static final String REMEDY = "compile all the logs again, without --incremental";

  /** Spark and Hive pass over a name that starts so, and read the folder as the queries alone. */
  private static final String VOTES_FOLDER = "_votes";

  private static final StructType QUERY_SCHEMA =
      StructType.fromDDL(
          "hash bigint, context string, key string, text string, verdict string, votes bigint,"
              + " people bigint, decayed double, lift double, weight double, history binary, anonymous bigint, visitors array<bigint>,"
              + " spellings array<struct<spelling string, votes bigint, people bigint>>");

  /**
   * Our files have checksums of their own, so Hadoop's local {@code .crc} files would be litter.
   */
  private static final Map<String, String> PARQUET_OPTIONS =
      Map.of(
          "fs.file.impl",
          RawLocalFileSystem.class.getName(),
          "fs.file.impl.disable.cache",
          "true",
          "mapreduce.fileoutputcommitter.marksuccessfuljobs",
          "false",
          "fs.permissions.umask-mode",
          "077",
          "compression",
          "snappy",
          "parquet.block.size",
          Integer.toString(32 << 20),
          "parquet.page.verify-checksum.enabled",
          "true",
          "ignoreCorruptFiles",
          "false",
          "ignoreMissingFiles",
          "false");

  /**
   * Only the hash is searched by, and few columns have values that repeat enough for a dictionary.
   */
  private static final Map<String, String> COLUMN_OPTIONS =
      Map.of(
          "parquet.size.statistics.enabled",
          "false",
          "parquet.column.statistics.enabled",
          "false",
          "parquet.column.statistics.enabled#hash",
          "true",
          "parquet.enable.dictionary",
          "false",
          "parquet.enable.dictionary#context",
          "true",
          "parquet.enable.dictionary#verdict",
          "true");

  /**
   * Writes the first table into a folder. The result has no votes yet.
   *
   * @param queries scored, and divided into ranges of {@link KeyHash}
   */
  public static CountTables writeQueries(
      HadoopFolder folder, Dataset<Row> queries, int partitions) {
    List<FileStatus> files = write(queries.selectExpr(QUERY_SCHEMA.fieldNames()), folder);
    return new CountTables(FORMAT, folder, partitions, names("", files), List.of(), size(files));
  }

  /** Writes the second table, from rows in {@link EventShuffle#EVENT_SCHEMA}. */
  public CountTables writeVotes(Dataset<Row> votes) {
    List<FileStatus> files = write(votes, folder.child(VOTES_FOLDER));
    return new CountTables(
        format,
        folder,
        partitions,
        queryFiles,
        names(VOTES_FOLDER + "/", files),
        bytes + size(files));
  }

  public Dataset<Row> queries(SparkSession spark) {
    return read(spark, QUERY_SCHEMA, queryFiles);
  }

  public Dataset<Row> votes(SparkSession spark) {
    return format == 1 && !voteFiles.isEmpty()
        ? Format1Votes.read(spark, folder, voteFiles)
        : read(spark, EventShuffle.EVENT_SCHEMA, voteFiles);
  }

  /** Looks one query up without starting Spark. Returns null if it was not counted. */
  public @Nullable ScoredQuery find(String context, String key) {
    long hash = format == 1 ? Utf8Hash.of(key) >>> (Long.SIZE - KeyHash.BITS) : KeyHash.of(key);
    FilterCompat.Filter withHash =
        FilterCompat.get(FilterApi.eq(FilterApi.longColumn("hash"), hash));
    for (String file : queryFiles.stream().filter(name -> mayHold(name, hash)).toList()) {
      try (ParquetRecords records = new ParquetRecords(folder, file, withHash)) {
        while (records.hasNext()) {
          ScoredQuery query = scoredQuery(records.next());
          if (query.context().equals(context) && query.key().equals(key)) {
            return query;
          }
        }
      }
    }
    return null;
  }

  /** Runs a job that reads these tables, and names the file if Spark fails on one of them. */
  public <T> T namingDamage(Supplier<T> job) {
    try {
      return job.get();
    } catch (Exception e) { // Spark throws checked exceptions undeclared.
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        String message = String.valueOf(cause.getMessage());
        for (String file : Stream.concat(queryFiles.stream(), voteFiles.stream()).toList()) {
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

  /**
   * A file's name starts with a word and the number of its partition. A partition past the last
   * range holds hot keys, which may have any hash.
   */
  private boolean mayHold(String file, long hash) {
    int number = Integer.parseInt(file.split("[-._]", -1)[1]);
    return number == KeyHash.partition(hash, partitions) || number >= partitions;
  }

  private static List<FileStatus> write(Dataset<Row> table, HadoopFolder folder) {
    table
        .write()
        .mode("append") // The folder is new, but may hold the name of its store already.
        .options(PARQUET_OPTIONS)
        .options(COLUMN_OPTIONS)
        .parquet(folder.path().toString());
    List<FileStatus> files = folder.filesEndingIn(".parquet");
    folder.sync(names("", files));
    return files;
  }

  private static List<String> names(String prefix, List<FileStatus> files) {
    return files.stream().map(file -> prefix + file.getPath().getName()).toList();
  }

  private static long size(List<FileStatus> files) {
    return files.stream().mapToLong(FileStatus::getLen).sum();
  }

  private Dataset<Row> read(SparkSession spark, StructType schema, List<String> files) {
    return ParquetPaths.read(
        spark.read().options(PARQUET_OPTIONS).schema(schema),
        files.stream().map(folder::path).toList());
  }

  private static ScoredQuery scoredQuery(Group row) {
    return new ScoredQuery(
        row.getString("context", 0),
        row.getString("key", 0),
        row.getString("text", 0),
        Verdict.valueOf(row.getString("verdict", 0)),
        row.getLong("votes", 0),
        row.getLong("people", 0),
        row.getDouble("decayed", 0),
        row.getDouble("lift", 0),
        row.getDouble("weight", 0));
  }
}
