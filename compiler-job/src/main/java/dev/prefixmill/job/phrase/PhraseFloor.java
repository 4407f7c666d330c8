package dev.prefixmill.job.phrase;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.udf;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.People;
import dev.prefixmill.text.Folding;
import java.util.HashSet;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Applies the user floor to phrases whose searches name no user, as {@link People} counts them. */
final class PhraseFloor implements UDF2<String, byte[], Boolean> {
  private static final long serialVersionUID = 1L;

  /** The most common words that come to the driver. The rest are taken for rare ones. */
  private static final int MAX_COMMON_WORDS = 1_000_000;

  private final Broadcast<Set<String>> commonWords;
  private final Folding folding;
  private final int floor;

  /** Each task has its own copy of this function. */
  private transient @Nullable PhraseSplitter splitter;

  private PhraseFloor(Broadcast<Set<String>> commonWords, Folding folding, int floor) {
    this.commonWords = commonWords;
    this.folding = folding;
    this.floor = floor;
  }

  /**
   * The condition that a phrase passes. It reads the phrases once to learn which words are common.
   *
   * @param phrases with one row of {@link PhraseCombiner#SCHEMA} each
   */
  static Column passes(Dataset<Row> phrases, CountPolicy policy) {
    int floor = policy.minUsers();
    Column inPublishedQuery = col("most_people").geq(floor);
    UDF1<Long, Boolean> isRare = searches -> People.isRare(searches, floor);
    Set<String> common = new HashSet<>();
    phrases
        .filter(col("context").equalTo("").and(not(col("key").contains(" "))))
        .filter(
            inPublishedQuery
                .or(col("title_weight").gt(0))
                .or(not(udf(isRare, DataTypes.BooleanType).apply(col("rare_people")))))
        .select("key", "rare_people")
        .orderBy(col("rare_people").desc(), col("key"))
        .limit(MAX_COMMON_WORDS)
        .collectAsList()
        .forEach(word -> common.add(word.getString(0)));
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(phrases.sparkSession().sparkContext());
    PhraseFloor test = new PhraseFloor(context.broadcast(common), policy.folding(), floor);
    return inPublishedQuery.or(
        udf(test, DataTypes.BooleanType)
            .withName("passes_floor")
            .apply(col("key"), col("searchers")));
  }

  @Override
  public Boolean call(String key, byte[] searchers) {
    People people = People.fromBytes(searchers, floor);
    return people.count(true) >= floor || (people.count(false) >= floor && !hasRareWord(key));
  }

  private boolean hasRareWord(String key) {
    if (splitter == null) {
      splitter = new PhraseSplitter(folding);
    }
    for (splitter.start(key, key); splitter.next(); ) {
      if (splitter.words() == 1 && !commonWords.value().contains(splitter.key())) {
        return true;
      }
    }
    return false;
  }
}
