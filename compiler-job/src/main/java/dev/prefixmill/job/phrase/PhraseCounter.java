package dev.prefixmill.job.phrase;

import static dev.prefixmill.job.runtime.Columns.nullIf;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.greatest;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.sqrt;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.People;
import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.InternalRowRelation;
import dev.prefixmill.text.Folding;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.collection.Seq;

/**
 * Counts the phrases of all the queries whose words may be shown, published or not, and of the
 * titles of a catalogue. It starts from the counts and not from the logs, so phrases have the
 * votes, ageing and contexts of their queries, and an incremental night needs no further state.
 */
public record PhraseCounter(CountPolicy policy, UserHasher hasher) {
  /** Below this many queries, a first pass would cost more than it saves. */
  private static final int LEAST_QUERIES_TO_SKETCH = 1000;

  private static final double NAME_WEIGHT = 2;

  private static final int PHRASE_SOURCES_PER_PARTITION = 2_000_000;

  /** Weights keep this many bits, since their ranks take a good part of the files. */
  private static final int WEIGHT_BITS = 4;

  private static final String UNSPACED =
      "[\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}\\p{IsThai}\\p{IsLao}\\p{IsKhmer}\\p{IsMyanmar}]";

  /**
   * Hands on the phrases that may be stored, with a {@code context}, {@code key}, {@code text} and
   * {@code weight}, the numbers of {@code queries} that have them and of their {@code endings}, and
   * whether they are {@code of_one_query} and of no title. The rows for which {@link #isPhrase} is
   * false are pairs of words. Spark keeps them all until the function returns.
   *
   * @param queries scored, and only those whose words may be shown
   * @param size about how many of them there are
   * @param anyAnonymous whether some of their votes are from logs without users
   * @param items the rows of a catalogue, if there is one
   */
  public <T> T count(
      Dataset<Row> queries,
      long size,
      boolean anyAnonymous,
      @Nullable Dataset<Row> items,
      Function<Dataset<Row>, T> use) {
    Dataset<Row> sums = sums(queries, size, items);
    if (!anyAnonymous || policy.minUsers() == 1) {
      return whileKept(weighed(sums, col("people").geq(policy.minUsers())), use);
    }
    return whileKept(sums, kept -> whileKept(weighed(kept, PhraseFloor.passes(kept, policy)), use));
  }

  public static Column isPhrase() {
    return col("context").notEqual(PhraseCombiner.PAIRS);
  }

  /**
   * Whether a phrase is a single word of a script with spaces. A server cannot split the others.
   */
  static Column isWord() {
    return not(col("key").contains(" ")).and(not(col("key").rlike(UNSPACED)));
  }

  private static <T> T whileKept(Dataset<Row> rows, Function<Dataset<Row>, T> use) {
    try {
      return use.apply(rows.persist(StorageLevel.DISK_ONLY()));
    } finally {
      rows.unpersist();
    }
  }

  private Dataset<Row> weighed(Dataset<Row> sums, Column passesFloor) {
    Column passes = col("passes");
    // As with the weight, one person's many queries count once while the people can be told apart.
    Column most =
        when(not(passes), 0L)
            .when(col("people").lt(People.namedKept(policy.minUsers())), col("people"))
            .otherwise(Long.MAX_VALUE);
    return sums.withColumn("passes", passesFloor)
        .withColumn("weight", judged(sums.sparkSession(), weight(passes)))
        .filter(col("weight").gt(0))
        .select(
            col("context"),
            col("key"),
            col("text"),
            col("weight"),
            least(col("queries"), most).as("queries"),
            least(col("endings"), most).as("endings"),
            col("queries").equalTo(1).and(col("title_weight").equalTo(0)).as("of_one_query"));
  }

  /** One row for each phrase that is in a title or may have enough {@code people}. */
  private Dataset<Row> sums(Dataset<Row> queries, long size, @Nullable Dataset<Row> items) {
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
    return InternalRowRelation.toDataFrame(spark, uses.rdd(), PhraseCombiner.SCHEMA)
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
            sum("queries").as("queries"),
            sum("endings").as("endings"),
            max("most_people").as("most_people"),
            searchers().as("searchers"))
        .filter(col("support").geq(PhraseCombiner.ENOUGH_SUPPORT))
        .withColumn("people", people())
        .filter(col("people").geq(policy.minUsers()).or(col("title_weight").gt(0)));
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

  /** What an item is called says more about what people will type than the rest of its title. */
  private static Dataset<Row> asQueries(Dataset<Row> items) {
    return items
        .selectExpr("context", "title_key as key", "title as text", "1.0D as weight")
        .union(items.selectExpr("context", "inline(names)", NAME_WEIGHT + "D"))
        .selectExpr(
            "*", "0L as people", "0L as anonymous", "cast(array() as array<bigint>) as visitors");
  }

  /** The {@link People} of all of a phrase's rows. */
  private Column searchers() {
    int floor = policy.minUsers();
    UDF1<Seq<byte[]>, byte[]> merge =
        parts -> {
          People all = new People(floor);
          for (var rest = parts.iterator(); rest.hasNext(); ) {
            all.addAll(People.fromBytes(rest.next(), floor));
          }
          return all.toBytes();
        };
    return udf(merge, DataTypes.BinaryType)
        .withName("merge_people")
        .apply(collect_list("searchers"));
  }

  /**
   * How many different people used a phrase at most, counted no further than needed. Counts from
   * release 1.0.0 cannot tell who is the same across queries, so there only one query's people are
   * certain.
   */
  private Column people() {
    int floor = policy.minUsers();
    UDF1<byte[], Long> atMost = searchers -> People.fromBytes(searchers, floor).atMost();
    Column ofRareQueries =
        udf(atMost, DataTypes.LongType)
            .withName("count_people")
            .asNondeterministic() // Otherwise Spark merges the searchers again for each filter.
            .apply(col("searchers"));
    return least(greatest(col("most_people"), ofRareQueries), lit(People.namedKept(floor)));
  }

  /**
   * While a phrase has few people, each counts once however many different queries they put it in.
   * Searches below the floor add nothing to a phrase that only a title makes public. Titles count
   * as their square root, so searches soon outweigh them.
   */
  private Column weight(Column passesFloor) {
    Column onceEach =
        when(
                col("people")
                    .lt(People.namedKept(policy.minUsers()))
                    .and(col("people").lt(col("rare_people"))),
                col("people").divide(col("rare_people")))
            .otherwise(1.0);
    Column searches =
        col("common_weight")
            .plus(col("rare_weight").multiply(onceEach))
            .divide(PhraseCombiner.VOTE);
    return when(passesFloor, searches)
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
