package dev.prefixmill.job.state;

import static dev.prefixmill.job.runtime.Columns.nullIf;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.regexp_extract;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.job.aggregate.KeyHash;
import dev.prefixmill.job.aggregate.RowId;
import dev.prefixmill.job.aggregate.Tally;
import dev.prefixmill.job.aggregate.VoteHistory;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.privacy.CatalogCodes;
import dev.prefixmill.job.privacy.PrivateText;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.text.Folding;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF4;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Reads counts of formats 1 and 2 as today's. They keep every kind of row in one table, under a key
 * that starts with the {@link EventKind#tag} and has a tab before the target. They hold texts, such
 * as bank accounts and passwords, that are no longer counted. In format 1, their hashes of users
 * have no secret.
 *
 * <p>Format 2 has today's columns without {@code kind}, {@code target} and {@code dormant}, and the
 * verdicts {@code ITEM}, {@code EVIDENCE}, {@code PICKS} and {@code NO_RESULTS} for the other
 * kinds. A file beyond the last partition may hold any hash. It has no minutes, so its searches
 * without users count as having no time.
 *
 * <p>Format 1 also lacks {@code anonymous}, {@code visitors}, {@code spellings} and the {@code
 * visitor} of a history, and its {@code hash} is from MurmurHash3. Its ledger has no {@code tail},
 * {@code next} or {@code unfinished} for a log, and keeps a length modulo 2^32.
 */
public record OlderCounts(CountTables tables, UserHasher hasher, CatalogCodes codes)
    implements Serializable {
  static final StructType VOTES =
      StructType.fromDDL(
          "context string, key string, spelling string, person bigint, time bigint, count bigint, clicks bigint, visitor int");

  /** The tables of a ledger. Format 1 lists its files by partition. */
  static CountTables listedIn(JsonObject ledger, HadoopFolder folder) {
    if (ledger.integer("format") == 2) {
      return new CountTables(
          2,
          folder,
          (int) ledger.integer("partitions"),
          Map.of(
              CountTable.SEARCHES,
                  new TableFiles(ledger.strings("queries"), ledger.integer("bytes")),
              CountTable.VOTES, new TableFiles(ledger.strings("votes"), 0)));
    }
    List<JsonObject> parts = ledger.objects("parts");
    CountTables tables = new CountTables(1, folder, parts.size(), Map.of());
    for (JsonObject part : parts) {
      tables =
          tables.plus(
              Map.of(
                  CountTable.SEARCHES,
                  new TableFiles(List.of(part.string("queries")), part.integer("bytes"))));
      if (part.has("votes")) {
        tables =
            tables.plus(Map.of(CountTable.VOTES, new TableFiles(List.of(part.string("votes")), 0)));
      }
    }
    return tables;
  }

  /** The counted rows, with the columns of {@link CountRow}. */
  static Dataset<Row> rows(SparkSession spark, CountTables tables) {
    Dataset<Row> rows = tables.read(spark, CountTable.SEARCHES, CountRow.SCHEMA);
    return withKinds(rows, kind -> lit(kind.name()));
  }

  static Dataset<Row> votes(SparkSession spark, CountTables tables) {
    List<String> files = tables.filesOf(CountTable.VOTES).names();
    Dataset<Row> votes =
        tables.format() == 1 && !files.isEmpty()
            ? Format1Votes.read(spark, tables.folder(), files)
            : tables.read(spark, CountTable.VOTES, VOTES);
    return withKinds(votes, kind -> lit((byte) kind.code()))
        .selectExpr(QueryEvents.SCHEMA.fieldNames());
  }

  /** The events to hand to the next compile. */
  public Dataset<Row> events(SparkSession spark) {
    UDF4<Byte, String, String, String, Boolean> isPublic =
        (kind, context, key, text) -> isPublic(EventKind.withCode(kind), context, key, text);
    Dataset<Row> kept =
        votes(spark, tables)
            .filter(
                udf(isPublic, DataTypes.BooleanType)
                    .apply(
                        col("kind"),
                        col("context"),
                        col("key"),
                        coalesce(col("spelling"), col("key"))));
    UDF1<Long, Long> rekey = hasher::keyed;
    Column keyed = udf(rekey, DataTypes.LongType).apply(coalesce(col("person"), lit(0L)));
    return tables.format() > 1
        ? kept
        : kept.withColumn("person", when(col("person").isNotNull(), keyed));
  }

  /**
   * The settled votes, in no order.
   *
   * @param archived like {@code oldestTick}, as in {@link StoredTallies.Request}
   */
  public JavaRDD<Tally> tallies(
      SparkSession spark, int votersKept, long oldestTick, boolean archived) {
    return rows(spark, tables)
        .selectExpr("kind", "context", "key", "coalesce(target, '')", "text", "history")
        .javaRDD()
        .filter(
            row ->
                isPublic(
                    EventKind.valueOf(row.getString(0)),
                    row.getString(1),
                    row.getString(2),
                    row.getString(4)))
        .map(
            row -> {
              RowId id =
                  new RowId(
                      EventKind.valueOf(row.getString(0)),
                      row.getString(1),
                      row.getString(2),
                      row.getString(3));
              byte[] history = row.getAs(5);
              Tally tally = Tally.empty(id, KeyHash.of(id.key()), votersKept);
              (archived ? tally.archived() : tally.recent())
                  .addBytes(
                      tables.format() > 1 ? history : VoteHistory.fromFormat1(history, hasher),
                      oldestTick);
              return tally;
            });
  }

  private boolean isPublic(EventKind kind, String context, String key, String text) {
    String query =
        kind == EventKind.SEARCH || kind == EventKind.NO_RESULTS
            ? text
            : kind == EventKind.ITEM ? "" : key;
    return codes.privateIn(query, Folding.WITHOUT_ACCENTS.key(query)) == null
        && PrivateText.in(context) == null;
  }

  private static Dataset<Row> withKinds(Dataset<Row> rows, Function<EventKind, Column> value) {
    Column kind = value.apply(EventKind.SEARCH);
    // The tags that start with a shorter one come later, and so are tested first.
    for (EventKind each : EventKind.values()) {
      kind = when(col("key").startsWith(each.tag()), value.apply(each)).otherwise(kind);
    }
    String parts = "^(?:\\t\\t.|\\t)?([^\\t]*)\\t?(.*)$";
    return rows.withColumn("kind", kind)
        .withColumn("target", nullIf(regexp_extract(col("key"), "(?s)" + parts, 2), lit("")))
        .withColumn("key", regexp_extract(col("key"), "(?s)" + parts, 1));
  }
}
