package dev.prefixmill.job.phrase;

import static dev.prefixmill.job.runtime.InternalRowRelation.rowsOf;
import static org.apache.spark.sql.functions.col;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.build.HeadSelection;
import dev.prefixmill.job.clean.CleaningRules;
import dev.prefixmill.job.filter.PublishFilter;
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
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/**
 * Counts the phrases and the pairs of words in some queries, published or not, and in the titles of
 * a catalogue. It starts from the counts and not from the logs, so phrases have the votes, ageing
 * and contexts of their queries.
 *
 * @param anyAnonymous whether some votes are from logs without users
 */
public record PhraseCounter(CountPolicy policy, UserHasher hasher, boolean anyAnonymous) {
  /** Below this many queries, a first pass would cost more than it saves. */
  private static final int LEAST_QUERIES_TO_SIFT = 20_000;

  private static final double NAME_WEIGHT = 2;
  private static final int QUERIES_PER_PARTITION = 2_000_000;

  /**
   * What {@link #count} found among the dormant queries, on an earlier night or this one.
   *
   * @param table in {@link Phrase#SCHEMA}, without the pairs
   * @param fading the factor for its weights
   * @param rules null if queries are not cleaned
   */
  public record Dormant(
      Dataset<Row> table, double fading, @Nullable Broadcast<CleaningRules> rules) {}

  /**
   * Marks the queries that make a phrase without a second text. Most phrases of a large log are
   * some words of just one query, and infix matching finds that query by them. So only the heaviest
   * queries do.
   *
   * @param queries scored, and only those whose words may be shown
   * @param published about how many of them are published
   */
  public static Dataset<Row> vouching(Dataset<Row> queries, long published, int most) {
    Column isPublished = PublishFilter.isPublished();
    return queries.withColumn(
        "vouches",
        published <= most
            ? isPublished
            : isPublished.and(HeadSelection.of(queries.filter(isPublished), most).isTaken()));
  }

  /**
   * The phrases that pass the floor or are in a title.
   *
   * @param queries as {@link #vouching} gives them
   * @param size about how many of them there are
   * @param items the rows of a catalogue, if there is one
   */
  public JavaRDD<Phrase> count(
      Dataset<Row> queries, long size, @Nullable Dataset<Row> items, @Nullable Dormant dormant) {
    SparkSession spark = queries.sparkSession();
    int cores = spark.sparkContext().defaultParallelism();
    boolean small = size < LEAST_QUERIES_TO_SIFT && items == null && dormant == null;
    JavaRDD<InternalRow> shuffled =
        rowsOf(
            InternalRowRelation.toDataFrame(
                    spark, partialSums(queries, size, items, dormant).rdd(), PhraseSums.SCHEMA)
                .repartition(
                    (int) Math.max(small ? 1 : cores, size / QUERIES_PER_PARTITION), col("hash")));
    Dataset<Row> partial =
        InternalRowRelation.toDataFrame(spark, shuffled.rdd(), PhraseSums.SCHEMA);
    int floor = policy.minUsers();
    PhraseFloor test =
        anyAnonymous && floor > 1
            ? PhraseFloor.learn(
                sums(partial.filter("context = '' and not contains(key, ' ')")), policy)
            : PhraseFloor.ofNamedUsers(policy);
    return sums(partial)
        .map(sums -> sums.finish(test.passes(sums), floor))
        .filter(phrase -> phrase.weight() > 0);
  }

  /**
   * The phrases that may be shown, with rounded weights. A part of an innocent text need not be
   * innocent. A pair is never shown, and is stored only if both of its words are.
   */
  public Dataset<Row> shown(SparkSession spark, JavaRDD<Phrase> phrases) {
    Broadcast<TextFilter> filter =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .broadcast(new TextFilter(policy.lists(), policy.folding()));
    JavaRDD<InternalRow> rows =
        phrases
            .filter(
                phrase ->
                    phrase.context().equals(PhraseSums.PAIRS)
                        || filter.value().allows(phrase.text(), phrase.key()))
            .map(phrase -> phrase.rounded().toRow());
    return InternalRowRelation.toDataFrame(spark, rows.rdd(), Phrase.SCHEMA);
  }

  private JavaRDD<PhraseSums> sums(Dataset<Row> partial) {
    int floor = policy.minUsers();
    return rowsOf(partial.sortWithinPartitions("hash"))
        .mapPartitions(rows -> PhraseSums.merge(rows, floor));
  }

  private JavaRDD<InternalRow> partialSums(
      Dataset<Row> queries, long size, @Nullable Dataset<Row> items, @Nullable Dormant dormant) {
    Folding folding = policy.folding();
    int floor = policy.minUsers();
    UserHasher users = hasher;
    String[] columns = PhraseCombiner.INPUT.toArray(String[]::new);
    JavaRDD<InternalRow> texts = rowsOf(queries.selectExpr(columns));
    texts = items == null ? texts : texts.union(rowsOf(asQueries(items).selectExpr(columns)));
    JavaRDD<Long> known =
        dormant == null ? null : rowsOf(dormant.table.select("hash")).map(row -> row.getLong(0));
    Broadcast<PhraseSieve> sieve =
        size < LEAST_QUERIES_TO_SIFT
            ? null
            : JavaSparkContext.fromSparkContext(texts.context())
                .broadcast(PhraseSieve.of(texts, known, size, floor, folding));
    JavaRDD<InternalRow> sums =
        texts.mapPartitions(
            rows ->
                new PhraseCombiner(
                    rows, folding, floor, users, sieve == null ? null : sieve.value()));
    return dormant == null ? sums : sums.union(partialSums(dormant));
  }

  /**
   * Dormant queries are counted as they were typed, so their phrases meet each night's rules here.
   */
  private static JavaRDD<InternalRow> partialSums(Dormant dormant) {
    double fading = dormant.fading;
    Broadcast<CleaningRules> rules = dormant.rules;
    return rowsOf(dormant.table)
        .map(row -> Phrase.dormant(row, fading))
        .filter(sums -> rules == null || rules.value().rewriter().keepsWordsOf(sums.key))
        .map(PhraseSums::toRow);
  }

  /** What an item is called says more about what people will type than the rest of its title. */
  private static Dataset<Row> asQueries(Dataset<Row> items) {
    return items
        .selectExpr("context", "title_key as key", "title as text", "1.0D as weight")
        .union(items.selectExpr("context", "inline(names)", NAME_WEIGHT + "D"))
        .selectExpr(
            "*",
            "0L as people",
            "0L as anonymous",
            "cast(array() as array<bigint>) as visitors",
            "true as vouches");
  }
}
