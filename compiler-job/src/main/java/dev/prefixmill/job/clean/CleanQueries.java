package dev.prefixmill.job.clean;

import static dev.prefixmill.job.runtime.Columns.nullIf;
import static dev.prefixmill.job.runtime.InternalRowRelation.rowsOf;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.udf;

import dev.prefixmill.job.aggregate.KeyHash;
import dev.prefixmill.job.filter.PublishFilter;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.InternalRowRelation;
import dev.prefixmill.shard.dictionary.Dictionary;
import java.io.Serializable;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The queries of a compile after its {@link CleaningRules} have been applied. The counts stay as
 * people typed them, so each night decides afresh.
 *
 * <p>Most queries do not change. One pass marks the hashes of those that do and of those that get
 * their votes, and only the marked rows are shuffled.
 */
public final class CleanQueries implements AutoCloseable {
  private static final int MAX_MARK_BITS = 27;

  /** The marked hashes, and how many published queries of the global list have each change. */
  private record Changes(BitSet marks, Map<QueryRewriter.Change, Long> counts)
      implements Serializable {
    Changes addAll(Changes other) {
      marks.or(other.marks);
      other.counts.forEach((change, count) -> counts.merge(change, count, Long::sum));
      return this;
    }
  }

  /** What is left of one group, and its part of {@link #netGain}. */
  private record Merged(QueryMerger.@Nullable Member query, long gained) implements Serializable {}

  private final Dataset<Row> rows;
  private final @Nullable Broadcast<CleaningRules> rules;
  private final @Nullable JavaRDD<Merged> merged;
  private final Map<QueryRewriter.Change, Long> changes;
  private final long gained;

  private CleanQueries(
      Dataset<Row> rows,
      @Nullable Broadcast<CleaningRules> rules,
      @Nullable JavaRDD<Merged> merged,
      Map<QueryRewriter.Change, Long> changes,
      long gained) {
    this.rows = rows;
    this.rules = rules;
    this.merged = merged;
    this.changes = changes;
    this.gained = gained;
  }

  public static CleanQueries unchanged(Dataset<Row> allowed) {
    return new CleanQueries(allowed.withColumn("spelled", lit("")), null, null, Map.of(), 0);
  }

  /**
   * Applies the rules.
   *
   * @param scored the queries whose words may be shown
   * @param size about how many of them the global list has
   */
  public static CleanQueries of(
      Dataset<Row> scored,
      long size,
      Broadcast<CleaningRules> rules,
      int floor,
      UserHasher hasher) {
    Dataset<Row> allowed =
        scored.withColumn(
            "spelled",
            rules.value().splitsHomographs() ? HomographSplitter.spellings(floor) : lit(""));
    SparkSession spark = allowed.sparkSession();
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());

    int shift =
        KeyHash.BITS - Math.min(MAX_MARK_BITS, Long.SIZE - Long.numberOfLeadingZeros(size) + 3);
    Changes changes = findChanges(allowed, rules, shift);
    if (changes.marks().isEmpty()) {
      return new CleanQueries(allowed, rules, null, Map.of(), 0);
    }
    Broadcast<BitSet> marks = context.broadcast(changes.marks());
    UDF1<Long, Boolean> test = hash -> marks.value().get((int) (hash >>> shift));
    Column isMarked = udf(test, DataTypes.BooleanType).withName("is_marked").apply(col("hash"));
    String[] columns = QueryMerger.SCHEMA.fieldNames();
    JavaRDD<QueryMerger.Member> marked =
        rowsOf(allowed.filter(isMarked).selectExpr(columns)).map(QueryMerger.Member::of);
    JavaRDD<Merged> merged =
        merge(marked, rules, new QueryMerger(floor, hasher)).persist(StorageLevel.DISK_ONLY());
    long gained = merged.map(Merged::gained).fold(0L, Long::sum);
    JavaRDD<InternalRow> kept =
        merged.flatMap(
            each -> Stream.ofNullable(each.query()).map(QueryMerger.Member::toRow).iterator());
    Dataset<Row> rows =
        allowed
            .filter(not(isMarked))
            .selectExpr(columns)
            .union(InternalRowRelation.toDataFrame(spark, kept.rdd(), QueryMerger.SCHEMA));
    return new CleanQueries(rows, rules, merged, changes.counts(), gained);
  }

  /** All of them, published or not, with at least the columns of {@link QueryMerger#SCHEMA}. */
  public Dataset<Row> all() {
    return rows;
  }

  /** The {@code context}, {@code key}, {@code text} and {@code weight} of the published ones. */
  public Dataset<Row> published() {
    Dataset<Row> published = HomographSplitter.split(rows.filter(PublishFilter.isPublished()));
    Broadcast<CleaningRules> learned = rules;
    if (learned != null && learned.value().has(Dictionary.Table.FORMS)) {
      UDF2<String, String, String> recase =
          (text, key) -> learned.value().rewriter().recase(text, key);
      published =
          published.withColumn(
              "text",
              udf(recase, DataTypes.StringType).withName("recase").apply(col("text"), col("key")));
    }
    if (learned != null
        && (learned.value().has(Dictionary.Table.VARIETY)
            || learned.value().has(Dictionary.Table.PICKS))) {
      UDF1<String, Double> factor = key -> learned.value().rewriter().factor(key);
      published =
          published.withColumn(
              "weight",
              col("weight")
                  .multiply(
                      udf(factor, DataTypes.DoubleType).withName("factor").apply(col("key"))));
    }
    return HomographSplitter.marked(published);
  }

  /** How many published queries of the global list had each change. */
  public Map<QueryRewriter.Change, Long> changes() {
    return changes;
  }

  /** How many queries the global list has gained from merged votes, less those that it has lost. */
  public long netGain() {
    return gained;
  }

  @Override
  public void close() {
    if (merged != null) {
      merged.unpersist(false);
    }
  }

  private static Changes findChanges(
      Dataset<Row> allowed, Broadcast<CleaningRules> rules, int shift) {
    JavaRDD<InternalRow> queries =
        rowsOf(
            allowed
                .filter(col("context").equalTo(""))
                .select(col("key"), nullIf(col("text"), col("key")), PublishFilter.isPublished()));
    return queries
        .coalesce(queries.context().defaultParallelism())
        .mapPartitions(
            some -> {
              QueryRewriter rewriter = rules.value().rewriter();
              Changes changes =
                  new Changes(new BitSet(), new EnumMap<>(QueryRewriter.Change.class));
              while (some.hasNext()) {
                InternalRow query = some.next();
                String key = query.getString(0);
                QueryRewriter.Rewrite rewrite =
                    rewriter.rewrite(key, query.isNullAt(1) ? key : query.getString(1));
                if (rewrite.change() != QueryRewriter.Change.NONE) {
                  changes.marks().set((int) (KeyHash.of(key) >>> shift));
                  changes.marks().set((int) (KeyHash.of(rewrite.key()) >>> shift));
                  changes
                      .counts()
                      .merge(rewrite.change(), query.getBoolean(2) ? 1L : 0L, Long::sum);
                }
              }
              return List.of(changes).iterator();
            })
        .fold(
            new Changes(new BitSet(), new EnumMap<>(QueryRewriter.Change.class)), Changes::addAll);
  }

  private static JavaRDD<Merged> merge(
      JavaRDD<QueryMerger.Member> marked, Broadcast<CleaningRules> rules, QueryMerger merger) {
    return marked
        .mapToPair(
            member -> {
              String key = rules.value().rewriter().rewrite(member.key(), member.text()).key();
              // Those that are left out stay apart, or they would all go to one task.
              return new Tuple2<>(
                  member.context() + (key.isEmpty() ? member.key() + '	' : '	' + key), member);
            })
        .groupByKey()
        .map(
            group -> {
              String key = group._1().substring(group._1().indexOf('	') + 1);
              QueryMerger.Member query =
                  key.isEmpty() ? null : merger.merge(key, group._2(), rules.value().rewriter());
              long gained = query == null ? 0 : listed(query);
              for (QueryMerger.Member member : group._2()) {
                gained -= listed(member);
              }
              return new Merged(query, gained);
            });
  }

  private static int listed(QueryMerger.Member query) {
    return query.context().isEmpty() && query.verdict().isPublished() ? 1 : 0;
  }
}
