package dev.prefixmill.job.state;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.job.aggregate.VoteHistory;
import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.privacy.CatalogCodes;
import dev.prefixmill.job.privacy.PrivateText;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.text.Folding;
import java.io.Serializable;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.types.DataTypes;

/**
 * Brings counts of an older format up to today's privacy as they are carried on. They hold texts,
 * such as bank accounts and passwords, that are no longer counted. In format 1, their hashes of
 * users also have no secret.
 */
record OlderCounts(int format, UserHasher hasher, CatalogCodes codes) implements Serializable {
  Dataset<Row> ofQueries(Dataset<Row> queries) {
    Dataset<Row> kept = withoutPrivate(queries, col("text"));
    UserHasher users = hasher;
    UDF1<byte[], byte[]> rekey = history -> VoteHistory.fromFormat1(history, users);
    return format > 1
        ? kept
        : kept.withColumn("history", udf(rekey, DataTypes.BinaryType).apply(col("history")));
  }

  Dataset<Row> ofVotes(Dataset<Row> votes) {
    Dataset<Row> kept = withoutPrivate(votes, coalesce(col("spelling"), col("key")));
    UDF1<Long, Long> rekey = hasher::keyed;
    Column keyed = udf(rekey, DataTypes.LongType).apply(coalesce(col("person"), lit(0L)));
    return format > 1 ? kept : kept.withColumn("person", when(col("person").isNotNull(), keyed));
  }

  private Dataset<Row> withoutPrivate(Dataset<Row> rows, Column text) {
    if (format == CountTables.FORMAT) {
      return rows;
    }
    UDF3<String, String, String, Boolean> isPublic =
        (key, typed, context) -> {
          String query = QueryEvents.queryIn(key, typed);
          return codes.privateIn(query, Folding.WITHOUT_ACCENTS.key(query)) == null
              && PrivateText.in(context) == null;
        };
    return rows.filter(
        udf(isPublic, DataTypes.BooleanType).apply(col("key"), text, col("context")));
  }
}
