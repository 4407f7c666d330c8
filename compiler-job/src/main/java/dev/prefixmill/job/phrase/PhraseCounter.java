package dev.prefixmill.job.phrase;

import static dev.prefixmill.job.runtime.Columns.nullIf;
import static org.apache.spark.sql.functions.array_distinct;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.flatten;
import static org.apache.spark.sql.functions.greatest;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.sqrt;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.InternalRowRelation;
import dev.prefixmill.text.Folding;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Counts the phrases of all the queries whose words may be shown, published or not, and of the
 * titles of a catalogue. It starts from the counts and not from the logs, so phrases have the
 * votes, ageing and contexts of their queries, and an incremental night needs no further state.
 */
public record PhraseCounter(CountPolicy policy, UserHasher hasher) {
  /** Below this many queries, a first pass would cost more than it saves. */
  private static final int LEAST_QUERIES_TO_SKETCH = 1000;

  private static final int PHRASE_SOURCES_PER_PARTITION = 2_000_000;

  /** Weights keep this many bits, since their ranks take a good part of the files. */
  private static final int WEIGHT_BITS = 4;

  /**
   * The phrases that may be stored, with a {@code context}, {@code key}, {@code text} and {@code
   * weight}.
   *
   * @param queries scored, and only those whose words may be shown
   * @param size about how many of them there are
   * @param items the rows of a catalogue, if there is one
   */
  public Dataset<Row> count(Dataset<Row> queries, long size, @Nullable Dataset<Row> items) {
    SparkSession spark = queries.sparkSession();
    JavaRDD<InternalRow> uses = usesInQueries(queries, size);
    if (items != null) {
      uses = uses.union(combine(asQueries(items), null));
    }
    int cores = spark.sparkContext().defaultParallelism();
    int partitions =
        (int)
            Math.max(
                size < LEAST_QUERIES_TO_SKETCH && items == null ? 1 : cores,
                size / PHRASE_SOURCES_PER_PARTITION);
    Dataset<Row> phrases =
        InternalRowRelation.toDataFrame(spark, uses.rdd(), PhraseCombiner.SCHEMA)
            .repartition(partitions, col("key"))
            .withColumn("text", coalesce(col("text"), col("key")))
            // Spark sorts the groups, and a hash in front spares it comparing the keys.
            .groupBy(xxhash64(col("key")), col("key"), col("context"))
            .agg(
                max(struct("text_weight", "text")).getField("text").as("text"),
                sum("common_weight").as("common_weight"),
                sum("rare_weight").as("rare_weight"),
                sum("title_weight").as("title_weight"),
                sum("rare_people").as("rare_people"),
                sum("support").as("support"),
                people().as("people"))
            .filter(col("support").geq(PhraseCombiner.ENOUGH_SUPPORT))
            .filter(col("people").geq(policy.minUsers()).or(col("title_weight").gt(0)));
    return phrases
        .withColumn("weight", judged(spark, weight()))
        .filter(col("weight").gt(0))
        .select("context", "key", "text", "weight");
  }

  private JavaRDD<InternalRow> usesInQueries(Dataset<Row> queries, long size) {
    if (size < LEAST_QUERIES_TO_SKETCH || policy.minUsers() == 1) {
      return combine(queries, null);
    }
    // A context's people are among the global list's, so that list bounds them all.
    JavaRDD<InternalRow> global =
        queries
            .filter(col("context").equalTo(""))
            .select(col("key"), col("people"), nullIf(col("text"), col("key")))
            .queryExecution()
            .toRdd()
            .toJavaRDD();
    PhraseSketch sketch = PhraseSketch.of(global, size, policy.minUsers(), policy.folding());
    return combine(
        queries,
        JavaSparkContext.fromSparkContext(queries.sparkSession().sparkContext()).broadcast(sketch));
  }

  private JavaRDD<InternalRow> combine(
      Dataset<Row> texts, @Nullable Broadcast<PhraseSketch> sketch) {
    Folding folding = policy.folding();
    int floor = policy.minUsers();
    UserHasher users = hasher;
    return texts
        .withColumn("text", nullIf(col("text"), col("key")))
        .selectExpr(PhraseCombiner.INPUT.toArray(String[]::new))
        .queryExecution()
        .toRdd()
        .toJavaRDD()
        .mapPartitions(
            rows ->
                new PhraseCombiner(
                    rows, folding, floor, users, sketch == null ? null : sketch.value()));
  }

  private static Dataset<Row> asQueries(Dataset<Row> items) {
    return items.selectExpr(
        "context",
        "key",
        "text",
        "1.0D as weight",
        "0L as people",
        "0L as anonymous",
        "cast(array() as array<bigint>) as visitors");
  }

  /**
   * How many different people used a phrase, counted no further than needed. Counts from release
   * 1.0.0 cannot tell who is the same across queries, so there only one query's people are certain.
   */
  private Column people() {
    Column named = size(array_distinct(flatten(collect_list("visitors"))));
    return least(
        greatest(max("most_people"), named.plus(sum("anonymous"))),
        lit(PhraseCombiner.peopleKept(policy.minUsers())));
  }

  /**
   * While a phrase has few people, each counts once however many different queries they put it in.
   * Searches below the floor add nothing to a phrase that only a title makes public. Titles count
   * as their square root, so searches soon outweigh them.
   */
  private Column weight() {
    Column onceEach =
        when(
                col("people")
                    .lt(PhraseCombiner.peopleKept(policy.minUsers()))
                    .and(col("people").lt(col("rare_people"))),
                col("people").divide(col("rare_people")))
            .otherwise(1.0);
    Column searches =
        col("common_weight")
            .plus(col("rare_weight").multiply(onceEach))
            .divide(PhraseCombiner.VOTE);
    return when(col("people").geq(policy.minUsers()), searches)
        .otherwise(0.0)
        .plus(sqrt(col("title_weight").divide(PhraseCombiner.VOTE)));
  }

  /** A part of an innocent text need not be innocent. Such a phrase gets the weight 0. */
  private Column judged(SparkSession spark, Column weight) {
    Broadcast<TextFilter> filter =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .broadcast(new TextFilter(policy.lists(), policy.folding()));
    UDF3<String, String, Double, Double> judge =
        (text, key, exact) -> {
          double step = Math.scalb(1.0, Math.getExponent(exact) - WEIGHT_BITS);
          return filter.value().allows(text, key) ? Math.rint(exact / step) * step : 0;
        };
    return udf(judge, DataTypes.DoubleType)
        .withName("judge_phrase")
        .asNondeterministic()
        .apply(col("text"), col("key"), weight);
  }
}
