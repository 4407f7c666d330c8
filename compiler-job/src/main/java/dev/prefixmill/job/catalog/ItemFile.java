package dev.prefixmill.job.catalog;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.greatest;
import static org.apache.spark.sql.functions.length;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.monotonically_increasing_id;
import static org.apache.spark.sql.functions.sqrt;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.job.build.Analysis;
import dev.prefixmill.job.build.ShardOutput;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.shard.Item;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.ShardSummary;
import dev.prefixmill.shard.ShardWriter;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.suggest.source.ItemFinder;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** The file of a base's items, while the base is a draft. */
public record ItemFile(HadoopFolder folder, ShardFile file) implements Serializable {
  /**
   * An item that nobody has clicked counts as this many clicks, so that its weight still ranks it.
   */
  private static final double PRIOR_CLICKS = 0.1;

  /** This brings the square root of any score below {@link Item#LEAST_IN_STOCK}. */
  private static final double OUT_OF_STOCK = 1e-30;

  /**
   * Ranks the items, and gives each the {@code number} that it will have in the file.
   *
   * @param items from {@link Catalog#items}
   * @param counts the table of the clicks on items, if there is one
   */
  public static Dataset<Row> numbered(Dataset<Row> items, @Nullable Dataset<Row> counts) {
    return ranked(counts == null ? items.withColumn("votes", lit(0.0)) : withVotes(items, counts))
        .drop("names")
        .repartition(1)
        .sortWithinPartitions(
            col("context"), col("key"), col("score").desc(), col("id"), col("url"), col("text"))
        .withColumn("number", monotonically_increasing_id().cast("int"));
  }

  /** Writes the {@link #numbered} items, in one task. */
  public static ItemFile build(
      Dataset<Row> numbered, Analysis analysis, HadoopFolder folder, DraftVersion draft) {
    ShardFile won =
        numbered
            .selectExpr(
                "context",
                "key",
                "text",
                "head",
                "id",
                "url",
                "image",
                "brand",
                "price",
                "category",
                "key != title_key",
                "score")
            .javaRDD()
            .mapPartitions(
                rows ->
                    List.of(
                            ShardOutput.write(
                                folder,
                                "items",
                                "",
                                out -> write(rows, analysis, out),
                                ShardSummary::queries))
                        .iterator())
            .collect()
            .get(0);
    return new ItemFile(folder, ShardOutput.commit(won, 0, draft));
  }

  /** Replaces each {@code id} of some clicks that is an item's SKU or barcode by that item's id. */
  public static Dataset<Row> byOwnId(Dataset<Row> clicks, Dataset<Row> items) {
    Dataset<Row> owners =
        items
            .filter("context = '' and id != ''")
            .selectExpr("explode(codes) as code", "id as owner")
            .groupBy("code")
            .agg(expr("min(struct(owner != code, owner)).owner").as("owner"));
    return clicks
        .join(owners, col("id").equalTo(col("code")))
        .withColumn("id", col("owner"))
        .drop("code", "owner");
  }

  /**
   * The rows of some entries that are {@code clicked}, or whose {@code key} matches an item in
   * stock. Each task reads the file.
   */
  public Dataset<Row> keepMatching(Dataset<Row> entries) {
    int clicked = entries.schema().fieldIndex("clicked");
    int key = entries.schema().fieldIndex("key");
    MapPartitionsFunction<Row, Row> filter =
        rows -> {
          Shard items = Shard.open(file.file(), ByteBuffer.wrap(folder.read(file.file())));
          Predicate<String> matches = ItemFinder.matchingAnyIn(items);
          return StreamSupport.stream(
                  Spliterators.spliteratorUnknownSize(rows, Spliterator.ORDERED), false)
              .filter(row -> !row.isNullAt(clicked) || matches.test(row.getString(key)))
              .iterator();
        };
    return entries.mapPartitions(filter, Encoders.row(entries.schema())).drop("clicked");
  }

  /** In a context an item's clicks there count, and those elsewhere a little. */
  private static Dataset<Row> withVotes(Dataset<Row> items, Dataset<Row> counts) {
    Dataset<Row> clicks = counts.selectExpr("context", "key as id", "decayed");
    clicks =
        byOwnId(clicks, items)
            .groupBy("context", "id")
            // A sum of doubles depends on its order.
            .agg(
                expr("aggregate(sort_array(collect_list(decayed)), 0D, (sum, each) -> sum + each)")
                    .as("decayed"));
    Dataset<Row> anywhere =
        clicks.filter(col("context").equalTo("")).select(col("id"), col("decayed").as("anywhere"));
    return items
        .join(clicks, new String[] {"context", "id"}, "left")
        .join(anywhere, new String[] {"id"}, "left")
        .withColumn("votes", expr("coalesce(decayed, 0D) + coalesce(anywhere, 0D) * 0.01D"));
  }

  /**
   * An item's score is its clicks times its weight. Without either, a typical product with a short
   * title is the closer match.
   */
  private static Dataset<Row> ranked(Dataset<Row> items) {
    Column closeness =
        when(
                col("weight").isNull().or(col("weight").equalTo(1)),
                col("typicality")
                    .multiply(0.05)
                    .plus(0.95)
                    .minus(length(col("title_key")).divide(5000.0)))
            .otherwise(1.0);
    Column weight = greatest(coalesce(col("weight"), lit(1.0)), lit(1e-9));
    return items
        .withColumn("score", col("votes").plus(closeness.multiply(PRIOR_CLICKS)).multiply(weight))
        .withColumn(
            "score",
            when(col("in_stock"), col("score"))
                .otherwise(sqrt(col("score")).multiply(OUT_OF_STOCK)));
  }

  private static ShardSummary write(Iterator<Row> rows, Analysis analysis, OutputStream out)
      throws IOException {
    ShardWriter writer =
        analysis.addTo(
            new ShardWriter(
                out, Set.of(MatchKind.PREFIX, MatchKind.WORD), NearDuplicatePolicy.KEEP));
    while (rows.hasNext()) {
      Row row = rows.next();
      Item item =
          new Item(
              row.getString(4),
              row.getString(5),
              row.getString(6),
              row.getString(7),
              row.getString(8),
              row.getString(9),
              row.getBoolean(10),
              row.getDouble(11));
      writer.add(row.getString(0), row.getString(1), row.getString(2), row.getString(3), item);
    }
    return writer.finish();
  }
}
