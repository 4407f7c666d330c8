package dev.prefixmill.job.link;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.udf;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.build.ShardOutput;
import dev.prefixmill.job.catalog.Catalog;
import dev.prefixmill.job.catalog.ItemFile;
import dev.prefixmill.job.clean.CleaningRules;
import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.ingest.CategoryNames;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.shard.ShardLayout;
import dev.prefixmill.shard.ShardSummary;
import dev.prefixmill.shard.ShardWriter;
import dev.prefixmill.shard.search.Links;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Gathers the tables of a base's {@link Links}, and writes them in one task. */
public final class LinkFile implements AutoCloseable {
  /** The last column says whether a query's clicks lead to an item in stock. */
  static final StructType SCHEMA =
      StructType.fromDDL(
          "table string, key string, text string, weight double, targets array<int>, in_stock boolean");

  /** Every server maps the file, so only the heaviest queries have links. */
  public static final int MAX_QUERIES = 2_000_000;

  private static final int MAX_CATEGORIES = 100_000;

  private final SparkSession spark;
  private final CountPolicy policy;

  /** The name of each public category, by its {@link CategoryNames#key}. */
  private final Map<String, String> categories = new HashMap<>();

  private final List<Row> fromDriver = new ArrayList<>();
  private @Nullable Dataset<Row> ofCodes;
  private @Nullable Dataset<Row> ofQueries;

  public LinkFile(SparkSession spark, CountPolicy policy) {
    this.spark = spark;
    this.policy = policy;
  }

  /** Takes the global list of {@link ItemFile#numbered}. */
  public void addCatalog(Catalog catalog, Dataset<Row> items) {
    categories.putAll(catalog.categories());
    catalog
        .kinds()
        .forEach((key, weight) -> fromDriver.add(unlinked(Links.Table.KINDS, key, key, weight)));
    Folding folding = policy.folding();
    UDF1<String, String> keyOf =
        code -> {
          String key = Links.codeOf(folding.key(code));
          return SurfaceForm.fits(key, key) ? key : "";
        };
    ofCodes =
        items
            .select(explode(col("codes")).as("code"), col("number"))
            .select(
                udf(keyOf, DataTypes.StringType).asNondeterministic().apply(col("code")).as("key"),
                col("number"))
            .filter(col("key").notEqual(""))
            .groupBy("key")
            .agg(
                expr("slice(sort_array(collect_set(number)), 1, " + LookupRequest.MAX_ITEMS + ")")
                    .as("targets"))
            .selectExpr(
                "'" + Links.Table.CODES.context() + "'", "key", "key", "1.0D", "targets", "false");
  }

  /**
   * Adds the logs' categories that enough people chose after one query. A catalogue's names win.
   */
  public void addCategories(CountTables counts) {
    TextFilter filter = new TextFilter(policy.lists(), policy.folding());
    List<Row> commonest =
        counts
            .table(spark, EventKind.CATEGORY)
            .filter(col("people").geq(policy.minUsers()))
            .groupBy("text")
            .agg(expr("sum(least(votes, 1000000000))").as("votes"))
            .orderBy(col("votes").desc(), col("text"))
            .limit(MAX_CATEGORIES)
            .collectAsList();
    for (Row row : commonest) {
      String name = row.getString(0);
      if (filter.allows(name, policy.folding().key(name))) {
        categories.putIfAbsent(CategoryNames.key(name), name);
      }
    }
  }

  /**
   * Links the queries to their items and categories. Call it after the two methods above.
   *
   * @param queries the {@code key} of each that has passed the floor
   * @param items as {@link #addCatalog} takes them, if there are any
   */
  public void addQueries(
      CountTables counts,
      Dataset<Row> queries,
      @Nullable Dataset<Row> items,
      @Nullable Broadcast<CleaningRules> rules,
      UserHasher hasher) {
    Dataset<Row> evidence =
        pairs(counts.table(spark, EventKind.CATEGORY), rules)
            .selectExpr("key", "-1", "false", "target", "votes", "people", "anonymous", "visitors");
    if (items != null) {
      UDF1<String, String> keyOf = CategoryNames::key;
      evidence =
          evidence.union(
              ItemFile.byOwnId(
                      pairs(counts.table(spark, EventKind.CLICK), rules)
                          .withColumnRenamed("target", "id"),
                      items)
                  .join(items.select("id", "number", "in_stock", "category"), "id")
                  .withColumn("category", udf(keyOf, DataTypes.StringType).apply(col("category")))
                  .select(
                      "key",
                      "number",
                      "in_stock",
                      "category",
                      "votes",
                      "people",
                      "anonymous",
                      "visitors"));
    }
    Map<String, Integer> numbers = new HashMap<>();
    sortedCategories().keySet().forEach(key -> numbers.put(key, numbers.size()));
    Broadcast<QueryLinker> linker =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .broadcast(new QueryLinker(policy.minUsers(), hasher, numbers));
    JavaRDD<Row> rows =
        evidence
            .join(queries, new String[] {"key"}, "left_semi")
            .javaRDD()
            .mapToPair(row -> new Tuple2<>(row.getString(0), evidenceIn(row)))
            .groupByKey()
            .flatMap(
                group ->
                    linker
                        .value()
                        .link(
                            group._1(),
                            isDebris(group._1(), rules),
                            StreamSupport.stream(group._2().spliterator(), false).toList())
                        .iterator());
    ofQueries = spark.createDataFrame(rows, SCHEMA).persist(StorageLevel.DISK_ONLY());
  }

  /**
   * Adds a column {@code clicked} to some entries. It is null unless their clicks lead to an item
   * in stock.
   */
  public Dataset<Row> markClicked(Dataset<Row> entries) {
    return ofQueries == null
        ? entries.withColumn("clicked", expr("cast(null as string)"))
        : entries.join(
            ofQueries.filter("in_stock").select(col("key").as("clicked")),
            expr("substring_index(key, '`', 1) = clicked"),
            "left");
  }

  public ShardFile write(HadoopFolder folder, DraftVersion draft) {
    List<Row> rows = new ArrayList<>(fromDriver);
    sortedCategories().forEach((key, name) -> rows.add(unlinked(Links.Table.NAMES, key, name, 1)));
    ShardFile won =
        Stream.of(ofQueries, ofCodes)
            .filter(Objects::nonNull)
            .reduce(spark.createDataFrame(rows, SCHEMA), Dataset::union)
            .repartition(1)
            .sortWithinPartitions("table", "key")
            .javaRDD()
            .mapPartitions(
                all ->
                    List.of(
                            ShardOutput.write(
                                folder, "links", "", out -> write(all, out), ShardSummary::entries))
                        .iterator())
            .collect()
            .get(0);
    return ShardOutput.commit(won, 0, draft);
  }

  @Override
  public void close() {
    if (ofQueries != null) {
      ofQueries.unpersist();
    }
  }

  private Map<String, String> sortedCategories() {
    Map<String, String> sorted = new TreeMap<>(Utf8.ORDER);
    sorted.putAll(categories);
    sorted.entrySet().removeIf(each -> !SurfaceForm.fits(each.getValue(), each.getKey()));
    return sorted;
  }

  /**
   * The counted pairs of one kind, under the query that gets the votes of the one that was typed.
   */
  private static Dataset<Row> pairs(Dataset<Row> table, @Nullable Broadcast<CleaningRules> rules) {
    UDF1<String, String> queryOf =
        typed ->
            isDebris(typed, rules) || rules == null
                ? typed
                : rules.value().rewriter().rewrite(typed, typed).key();
    return table
        .withColumn("target", expr("coalesce(target, '')"))
        .withColumn(
            "key", udf(queryOf, DataTypes.StringType).asNondeterministic().apply(col("key")))
        .withColumn("votes", expr("cast(ceil(least(decayed, 1e9) * 65536) as bigint)"));
  }

  /** Cleaning leaves out a campaign's tag, but whoever arrives with one still wants its items. */
  private static boolean isDebris(String key, @Nullable Broadcast<CleaningRules> rules) {
    return rules != null && rules.value().rewriter().rewrite(key, key).key().isEmpty();
  }

  private static QueryLinker.Evidence evidenceIn(Row row) {
    return new QueryLinker.Evidence(
        row.getInt(1),
        row.getBoolean(2),
        row.getString(3),
        row.getLong(4),
        row.getLong(5),
        row.getLong(6),
        List.copyOf(row.<Long>getList(7)));
  }

  private static Row unlinked(Links.Table table, String key, String text, double weight) {
    return RowFactory.create(table.context(), key, text, weight, new Integer[0], false);
  }

  private static ShardSummary write(Iterator<Row> rows, OutputStream out) throws IOException {
    ShardWriter writer =
        new ShardWriter(out, Set.of(MatchKind.PREFIX), NearDuplicatePolicy.KEEP, ShardLayout.TIGHT);
    while (rows.hasNext()) {
      Row row = rows.next();
      writer.add(
          row.getString(0),
          row.getString(1),
          row.getString(2),
          row.getDouble(3),
          row.<Integer>getList(4));
    }
    return writer.finish();
  }
}
