package dev.prefixmill.job.filter;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Decides which of the counted queries may be shown, by the blocklists and the user floor. */
public final class PublishFilter {
  private PublishFilter() {}

  /**
   * Adds the column {@code verdict}, a {@link Verdict}, to rows that have a {@code key} and {@code
   * people}. People are known exactly only up to the floor, so they are capped at it.
   */
  public static Dataset<Row> withVerdict(Dataset<Row> queries, CountPolicy policy) {
    Column verdict =
        when(isListed(queries, policy.blocked(), policy.folding()), Verdict.BLOCKED.name())
            .when(col("people").lt(policy.minUsers()), Verdict.TOO_FEW_USERS.name())
            .when(isListed(queries, policy.demoted(), policy.folding()), Verdict.DEMOTED.name())
            .otherwise(Verdict.PUBLISHED.name());
    return queries
        .withColumn("verdict", verdict)
        .withColumn("people", least(col("people"), lit(policy.minUsers())));
  }

  /** Whether a row's verdict lets it into a shard. */
  public static Column isPublished() {
    return col("verdict").isin(Verdict.PUBLISHED.name(), Verdict.DEMOTED.name());
  }

  private static Column isListed(Dataset<Row> queries, List<String> entries, Folding folding) {
    if (entries.isEmpty()) {
      return lit(false);
    }
    Broadcast<LazyBlocklist> list =
        JavaSparkContext.fromSparkContext(queries.sparkSession().sparkContext())
            .broadcast(new LazyBlocklist(entries, folding));
    return udf((UDF1<String, Boolean>) key -> list.value().blocks(key), DataTypes.BooleanType)
        .withName("is_listed")
        .apply(col("key"));
  }

  /** A list that travels as its entries, and is compiled once on each executor. */
  private static final class LazyBlocklist implements Serializable {
    private static final long serialVersionUID = 1L;

    private final ArrayList<String> entries;
    private final Folding folding;
    private transient volatile @Nullable Blocklist compiled;

    LazyBlocklist(List<String> entries, Folding folding) {
      this.entries = new ArrayList<>(entries);
      this.folding = folding;
    }

    boolean blocks(String key) {
      Blocklist list = compiled;
      if (list == null) {
        list = Blocklist.of(entries, folding);
        compiled = list;
      }
      return list.blocks(key);
    }
  }
}
