package dev.prefixmill.job.catalog;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.array_distinct;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.ReadReport;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.privacy.CatalogCodes;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Context;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.collection.Seq;

/**
 * The items of {@code --catalog} that may be shown, kept by Spark until this is closed. A title is
 * public, so no floor applies to it, but every other guard does.
 */
public final class Catalog implements AutoCloseable {
  /** All the items are written by one task, into one file. */
  private static final int MAX_ROWS = 4_000_000;

  private final Dataset<Row> rows;
  private final CountPolicy policy;
  private final Map<String, Long> contextNames;
  private final List<String> report;

  private Catalog(
      Dataset<Row> rows, CountPolicy policy, Map<String, Long> contextNames, List<String> report) {
    this.rows = rows;
    this.policy = policy;
    this.contextNames = contextNames;
    this.report = report;
  }

  /** Reads a file, or the files of a folder or a glob. */
  public static Catalog read(
      SparkRuntime spark, String path, ReadOptions reading, CountPolicy policy) {
    List<LogFile> files = Logs.list(spark.hadoop(), List.of(path));
    if (files.stream().anyMatch(LogFile::isTopic)) {
      throw Failure.usage("--catalog takes a file, not a topic");
    }
    spark.say("Reading the catalogue...");
    Logs tables = Logs.ofFiles(spark.session(), files, reading.forCatalog());
    Dataset<Row> parsed =
        spark.session().createDataFrame(tables.<Row>readFiles(ItemParser::new), ItemParser.SCHEMA);
    Dataset<Row> rows = judge(spark, parsed, policy).persist(StorageLevel.DISK_ONLY());
    boolean read = false;
    try {
      Catalog catalog = summarize(spark, tables, rows, policy);
      read = true;
      return catalog;
    } finally {
      if (!read) {
        rows.unpersist();
      }
    }
  }

  /**
   * A row for each item in the global list, and another in its context. The columns are {@code
   * context}, {@code key}, {@code text}, {@code id}, {@code url}, {@code image} and {@code weight}.
   * Of the rows that repeat an item in a list, the heaviest is taken.
   */
  public Dataset<Row> items(List<Context> contexts) {
    Column identity =
        when(col("id").equalTo(""), concat_ws("\t", col("text"), col("url"))).otherwise(col("id"));
    return rows.filter(col("key").isNotNull())
        .withColumn("context", explode(array_distinct(array(lit(""), col("context")))))
        .filter(col("context").isin(contexts.stream().map(Context::key).toArray()))
        .groupBy(col("context"), identity.as("identity"))
        .agg(max(struct("weight", "key", "text", "id", "url", "image")).as("item"))
        .selectExpr("context", "item.*");
  }

  /** The policy that it was read with, in which its numbers and codes are not private. */
  public CountPolicy policy() {
    return policy;
  }

  /** How many items each context has, by its name. */
  public Map<String, Long> contextNames() {
    return contextNames;
  }

  /** What was read and left out, for the summary. */
  public List<String> report() {
    return report;
  }

  @Override
  public void close() {
    rows.unpersist();
  }

  /** Adds the context's key, and the title's, which is null if it may not be shown. */
  private static Dataset<Row> judge(SparkRuntime spark, Dataset<Row> parsed, CountPolicy policy) {
    Broadcast<TextFilter> filter =
        spark.context().broadcast(new TextFilter(policy.lists(), policy.folding()));
    Folding folding = policy.folding();
    UDF2<String, Seq<Long>, @Nullable String> keyIfShown =
        (title, hashes) -> {
          String key = folding.key(title);
          // Only the iterator is the same method in Scala 2.12 and 2.13.
          LongStream.Builder codes = LongStream.builder();
          for (var rest = hashes.iterator(); rest.hasNext(); ) {
            codes.add(rest.next());
          }
          CatalogCodes own = CatalogCodes.of(codes.build());
          return SurfaceForm.fits(title, key)
                  && filter.value().judge(key).isPublished()
                  && own.privateIn(title, key) == null
              ? key
              : null;
        };
    UDF1<String, String> contextKey = Folding.WITHOUT_ACCENTS::key;
    return parsed
        .withColumn("key", udf(keyIfShown, DataTypes.StringType).apply(col("text"), col("codes")))
        .withColumn("context", udf(contextKey, DataTypes.StringType).apply(col("context_name")));
  }

  private static Catalog summarize(
      SparkRuntime spark, Logs tables, Dataset<Row> rows, CountPolicy policy) {
    long shown = rows.filter(col("key").isNotNull()).count();
    ReadReport read = tables.report();
    read.warnings().forEach(spark::say);
    if (read.rows() == 0) {
      throw new Failure(
          "the catalogue has no rows; give --catalog a table with a column of titles");
    }
    read.checkCatalog();
    if (shown == 0 || shown > MAX_ROWS) {
      throw new Failure(
          shown == 0
              ? "every title of the catalogue is blocked, offensive, junk or private; see --blocklist and --allowlist"
              : "the catalogue has over 4 million rows, which is the limit; keep those that matter most");
    }
    Map<String, Long> names = new HashMap<>();
    rows.filter(col("key").isNotNull().and(col("context").notEqual("")))
        .groupBy("context_name")
        .count()
        .orderBy(col("count").desc(), col("context_name"))
        .limit(InputStats.MAX_CONTEXT_NAMES)
        .collectAsList()
        .forEach(row -> names.put(row.getString(0), row.getLong(1)));
    List<String> report = new ArrayList<>(read.catalogLines());
    if (shown < read.usable()) {
      report.add(
          "  Left out "
              + Wording.count(read.usable() - shown, "item", "items")
              + " with a blocked, offensive, junk or private title.");
    }
    return new Catalog(
        rows, policy.withLists(policy.lists().withCodes(codesOf(rows))), names, report);
  }

  private static CatalogCodes codesOf(Dataset<Row> rows) {
    List<long[]> parts =
        rows.select(explode(col("codes")))
            .javaRDD()
            .mapPartitions(
                some -> {
                  LongStream.Builder hashes = LongStream.builder();
                  some.forEachRemaining(row -> hashes.add(row.getLong(0)));
                  return List.of(hashes.build().toArray()).iterator();
                })
            .collect();
    return CatalogCodes.of(parts.stream().flatMapToLong(LongStream::of));
  }
}
