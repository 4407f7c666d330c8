package dev.prefixmill.job.catalog;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import dev.prefixmill.job.catalog.Listing.State;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Joins the rows that an export spreads one product over. */
final class Variants {
  private static final int MAX_CODES = 200;

  private Variants() {}

  /**
   * The rows that are items.
   *
   * @param rows of {@link Listing#SCHEMA}
   * @param present the states that they have, so that no join is run in vain
   */
  static Dataset<Row> resolve(Dataset<Row> rows, Set<State> present) {
    Dataset<Row> listed = rows.filter(is(State.SHOWN).or(is(State.UNSTATED)));
    if (present.contains(State.HIDDEN) && present.contains(State.UNSTATED)) {
      Dataset<Row> hidden = rows.filter(is(State.HIDDEN));
      listed = withoutHidden(withoutHidden(listed, hidden, "id"), hidden, "parent");
    }
    return present.contains(State.VARIANT)
        ? withVariants(listed, rows.filter(is(State.VARIANT)))
        : listed;
  }

  static Column is(State state) {
    return col("state").equalTo(state.name());
  }

  /** A translation's row, for one, has its product's id and no status. */
  private static Dataset<Row> withoutHidden(
      Dataset<Row> listed, Dataset<Row> hidden, String shared) {
    Dataset<Row> keys = hidden.select(col(shared).as("hidden")).filter("hidden not in ('', '0')");
    return listed.join(
        keys, is(State.UNSTATED).and(col(shared).equalTo(col("hidden"))), "left_anti");
  }

  /** A variant names its product by a handle, an id or a SKU. */
  private static Dataset<Row> withVariants(Dataset<Row> listed, Dataset<Row> variants) {
    Dataset<Row> products =
        listed.select(
            col("id").as("own_id"),
            col("parent").as("own_parent"),
            explode(concat(col("codes"), array(col("parent")))).as("parent"));
    Dataset<Row> added =
        variants
            .filter(col("parent").notEqual(lit("")))
            .join(products.distinct(), "parent")
            .groupBy("own_id", "own_parent")
            .agg(
                expr("slice(sort_array(flatten(collect_list(codes))), 1, " + MAX_CODES + ")")
                    .as("more_codes"),
                expr("flatten(collect_list(hashes))").as("more_hashes"),
                expr("max(in_stock)").as("any_in_stock"),
                expr("min(if(price = '', null, struct(length(price), price))).price")
                    .as("least_price"));
    return listed
        .join(added, expr("id = own_id and parent = own_parent"), "left")
        .withColumn("codes", expr("if(more_codes is null, codes, concat(codes, more_codes))"))
        .withColumn("hashes", expr("if(more_hashes is null, hashes, concat(hashes, more_hashes))"))
        .withColumn("in_stock", expr("in_stock or coalesce(any_in_stock, false)"))
        .withColumn("price", expr("if(price = '', coalesce(least_price, ''), price)"))
        .selectExpr(Listing.SCHEMA.fieldNames());
  }
}
