package dev.prefixmill.job.state;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.job.aggregate.VoteHistory;
import dev.prefixmill.job.privacy.PrivateText;
import dev.prefixmill.job.privacy.UserHasher;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;

/**
 * Brings counts of format 1 up to today's privacy as they are carried on. Their hashes of users
 * have no secret, and they hold texts, such as bank accounts, that are no longer counted.
 */
final class Format1Privacy {
  private Format1Privacy() {}

  static Dataset<Row> ofQueries(Dataset<Row> queries, UserHasher hasher) {
    UDF1<byte[], byte[]> rekey = history -> VoteHistory.fromFormat1(history, hasher);
    return withoutPrivate(queries, col("text"))
        .withColumn("history", udf(rekey, DataTypes.BinaryType).apply(col("history")));
  }

  static Dataset<Row> ofVotes(Dataset<Row> votes, UserHasher hasher) {
    UDF1<Long, Long> rekey = hasher::keyed;
    Column keyed = udf(rekey, DataTypes.LongType).apply(coalesce(col("person"), lit(0L)));
    return withoutPrivate(votes, coalesce(col("spelling"), col("key")))
        .withColumn("person", when(col("person").isNotNull(), keyed));
  }

  private static Dataset<Row> withoutPrivate(Dataset<Row> rows, Column text) {
    UDF2<String, String, Boolean> isPublic =
        (typed, context) -> PrivateText.in(typed) == null && PrivateText.in(context) == null;
    return rows.filter(udf(isPublic, DataTypes.BooleanType).apply(text, col("context")));
  }
}
