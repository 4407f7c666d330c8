package dev.prefixmill.job.catalog;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.array_distinct;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.catalog.Listing.State;
import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.ingest.CategoryNames;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.ReadReport;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.privacy.CatalogCodes;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.shard.ShardWriter;
import dev.prefixmill.store.Context;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.api.java.UDF4;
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

  private static final int MAX_SAMPLED = 100_000;
  private static final int MAX_CATEGORIES = 100_000;

  private final SparkRuntime spark;
  private final List<Dataset<Row>> kept = new ArrayList<>();
  private final List<String> report = new ArrayList<>();
  private final Map<String, Long> contextNames = new HashMap<>();
  private final Map<String, String> categories = new HashMap<>();
  private final Map<String, Double> kinds = new HashMap<>();
  private CountPolicy policy;
  private @Nullable Dataset<Row> shown;

  private Catalog(SparkRuntime spark, CountPolicy policy) {
    this.spark = spark;
    this.policy = policy;
  }

  /** Reads a file, or the files of a folder or a glob. */
  public static Catalog read(
      SparkRuntime spark, String path, ReadOptions reading, CountPolicy policy) {
    List<LogFile> files = Logs.list(spark.hadoop(), List.of(path));
    if (files.stream().anyMatch(LogFile::isTopic)) {
      throw Failure.usage("--catalog takes a file, not a topic");
    }
    spark.say("Reading the catalogue...");
    Catalog catalog = new Catalog(spark, policy);
    try {
      Logs tables = Logs.ofFiles(spark.session(), files, reading.forCatalog());
      catalog.shown = catalog.named(catalog.allowed(catalog.listed(tables)), tables);
      return catalog;
    } finally {
      if (catalog.shown == null) {
        catalog.close();
      }
    }
  }

  /**
   * A row for each item in the global list, and another in its context. It has the columns of
   * {@link Listing#SCHEMA} and {@link ItemTexts#SCHEMA}, and its plain {@code title} with its
   * {@code title_key}. Of the rows that repeat an item in a list, one with a status is taken, and
   * then the heaviest.
   */
  public Dataset<Row> items(List<Context> contexts) {
    Column identity =
        when(col("id").equalTo(""), concat_ws("\t", col("text"), col("url"))).otherwise(col("id"));
    Column item =
        expr(
            "struct(state = 'SHOWN' as stated, weight, in_stock, key, text, id, url, image, brand, price, category, title, title_key, head, vague, brand_key, typicality, names, codes)");
    return keep(
        Objects.requireNonNull(shown)
            .withColumn("context", explode(array_distinct(array(lit(""), col("context")))))
            .filter(col("context").isin(contexts.stream().map(Context::key).toArray()))
            .groupBy(col("context"), identity.as("identity"))
            .agg(max(item).as("item"))
            .selectExpr("context", "item.*"));
  }

  /** The policy that it was read with, in which its numbers and codes are not private. */
  public CountPolicy policy() {
    return policy;
  }

  /** How many items each context has, by its name. */
  public Map<String, Long> contextNames() {
    return contextNames;
  }

  /** The usual name of each category, by its {@link CategoryNames#key}. */
  public Map<String, String> categories() {
    return categories;
  }

  /** The keys of the kinds of product, each with its weight. */
  public Map<String, Double> kinds() {
    return kinds;
  }

  /** What was read and left out, for the summary. */
  public List<String> report() {
    return report;
  }

  @Override
  public void close() {
    kept.forEach(Dataset::unpersist);
  }

  /** Has Spark keep some rows until this is closed. */
  public Dataset<Row> keep(Dataset<Row> rows) {
    kept.add(rows);
    return rows.persist(StorageLevel.DISK_ONLY());
  }

  /** The rows that the shop itself shows. */
  private Dataset<Row> listed(Logs tables) {
    Dataset<Row> rows =
        keep(
            spark
                .session()
                .createDataFrame(
                    tables.<Listing>readFiles(ItemParser::new).map(Listing::toRow),
                    Listing.SCHEMA));
    Map<State, Long> counts = new EnumMap<>(State.class);
    long codes = 0;
    for (Row state :
        rows.groupBy("state").agg(expr("count(1)"), expr("sum(size(codes))")).collectAsList()) {
      counts.put(State.valueOf(state.getString(0)), state.getLong(1));
      codes += state.getLong(2);
    }
    ReadReport read = tables.report();
    read.warnings().forEach(spark::say);
    if (read.rows() == 0) {
      throw new Failure(
          "the catalogue has no rows; give --catalog a table with a column of titles");
    }
    read.checkCatalog();
    long items = counts.getOrDefault(State.SHOWN, 0L) + counts.getOrDefault(State.UNSTATED, 0L);
    if (items == 0) {
      throw new Failure(
          "no item of the catalogue is published; if its status column says something else, give --catalog-column status=none");
    }
    if (items > MAX_ROWS || codes > ShardWriter.MAX_QUERIES) {
      throw new Failure(
          items > MAX_ROWS
              ? "the catalogue has over 4 million rows, which is the limit; keep those that matter most"
              : "the catalogue has over 8 million ids and codes, which is the limit; give --catalog-column code=none");
    }
    report.addAll(read.catalogLines());
    Dataset<Row> listed = Variants.resolve(rows, counts.keySet());
    long hidden = counts.getOrDefault(State.HIDDEN, 0L);
    hidden += hidden > 0 && counts.containsKey(State.UNSTATED) ? items - listed.count() : 0;
    note(
        "Left out %s that the shop does not show: drafts, and archived, private or hidden ones.",
        hidden, "row");
    note(
        "Took %s as variants or pictures of other rows' products.",
        counts.getOrDefault(State.VARIANT, 0L), "row");
    return listed;
  }

  /**
   * Adds the keys of the title and the context, and empties a brand or category that may not be
   * shown.
   */
  private Dataset<Row> allowed(Dataset<Row> listed) {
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
    UDF1<String, String> ifShown =
        text -> text.isEmpty() || filter.value().allows(text, folding.key(text)) ? text : "";
    UDF1<String, String> contextKey = Folding.WITHOUT_ACCENTS::key;
    Dataset<Row> rows =
        keep(
            listed
                .withColumnRenamed("text", "title")
                .withColumn(
                    "title_key",
                    udf(keyIfShown, DataTypes.StringType).apply(col("title"), col("hashes")))
                .withColumn("brand", udf(ifShown, DataTypes.StringType).apply(col("brand")))
                .withColumn("category", udf(ifShown, DataTypes.StringType).apply(col("category")))
                .withColumn(
                    "context", udf(contextKey, DataTypes.StringType).apply(col("context_name"))));
    Row counts =
        rows.selectExpr(
                "count(1)", "count(title_key)", "count_if(title_key is not null and not in_stock)")
            .first();
    if (counts.getLong(1) == 0) {
      throw new Failure(
          "every title of the catalogue is blocked, offensive, junk or private; see --blocklist and --allowlist");
    }
    note(
        "Left out %s with a blocked, offensive, junk or private title.",
        counts.getLong(0) - counts.getLong(1), "item");
    note("Ranked %s last, as out of stock.", counts.getLong(2), "item");
    policy = policy.withLists(policy.lists().withCodes(codesOf(rows)));
    return rows.filter(col("title_key").isNotNull());
  }

  /**
   * Learns the names of the contexts, the categories and the products, and adds the {@link
   * ItemTexts}.
   */
  private Dataset<Row> named(Dataset<Row> rows, Logs tables) {
    if (tables.has(Role.CONTEXT)) {
      commonest(
              rows.filter(col("context").notEqual("")),
              "context_name",
              InputStats.MAX_CONTEXT_NAMES)
          .forEach(row -> contextNames.put(row.getString(0), row.getLong(1)));
    }
    if (tables.has(Role.CATEGORY)) {
      commonest(rows.filter(col("category").notEqual("")), "category", MAX_CATEGORIES)
          .forEach(
              row -> categories.putIfAbsent(CategoryNames.key(row.getString(0)), row.getString(0)));
    }
    Folding folding = policy.folding();
    List<ProductNames.Title> sample =
        rows
            .select("title_key", "brand", "category")
            .orderBy(xxhash64(col("title_key")), col("brand"), col("category"))
            .limit(MAX_SAMPLED)
            .collectAsList()
            .stream()
            .map(
                row ->
                    new ProductNames.Title(
                        row.getString(0),
                        folding.key(row.getString(1)),
                        folding.key(row.getString(2))))
            .distinct()
            .toList();
    ProductNames products = ProductNames.learn(sample, folding);
    kinds.putAll(ProductKinds.of(sample, products));
    TextFilter filter = new TextFilter(policy.lists(), folding);
    kinds.keySet().removeIf(key -> !filter.allows(key, key));
    Broadcast<ItemTexts> texts =
        spark.context().broadcast(new ItemTexts(products, !kinds.isEmpty(), categories, folding));
    UDF4<String, String, String, String, Row> textsOf =
        (title, key, brand, category) -> texts.value().of(title, key, brand, category);
    return rows.withColumn(
            "texts",
            udf(textsOf, ItemTexts.SCHEMA)
                .asNondeterministic()
                .apply(col("title"), col("title_key"), col("brand"), col("category")))
        .drop("category")
        .selectExpr("*", "texts.*");
  }

  private static List<Row> commonest(Dataset<Row> rows, String column, int limit) {
    return rows.groupBy(column)
        .count()
        .orderBy(col("count").desc(), col(column))
        .limit(limit)
        .collectAsList();
  }

  private void note(String sentence, long count, String noun) {
    if (count > 0) {
      report.add("  " + sentence.replace("%s", Wording.count(count, noun, noun + "s")));
    }
  }

  private static CatalogCodes codesOf(Dataset<Row> rows) {
    List<long[]> parts =
        rows.select(explode(col("hashes")))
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
