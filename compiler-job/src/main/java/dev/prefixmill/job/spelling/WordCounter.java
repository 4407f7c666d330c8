package dev.prefixmill.job.spelling;

import static dev.prefixmill.job.runtime.InternalRowRelation.rowsOf;

import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.LookaheadIterator;
import dev.prefixmill.text.spelling.Tokens;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Counts the words of all queries and titles, and sums each partition's before the shuffle. */
public final class WordCounter extends LookaheadIterator<Tuple2<String, WordStats>> {
  /** The most words that come to the driver. The rarest are passed over. */
  public static final int MAX_WORDS = 500_000;

  private static final int MAX_HELD = 300_000;

  /** Above this floor a word passes only within a published query, so its people are not kept. */
  private static final int MAX_PEOPLE_KEPT = 32;

  // The positions of the columns that it reads. A title has no people.
  private static final int KEY = 0;
  private static final int PEOPLE = 1;
  private static final int VOTES = 2;
  private static final int WEIGHT = 3;
  private static final int ANONYMOUS = 4;
  private static final int VISITORS = 5;

  static final class CommonestFirst implements Comparator<Tuple2<String, WordStats>>, Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public int compare(Tuple2<String, WordStats> a, Tuple2<String, WordStats> b) {
      int order = Long.compare(b._2().votes, a._2().votes);
      return order != 0 ? order : a._1().compareTo(b._1());
    }
  }

  private final Iterator<InternalRow> texts;
  private final int floor;
  private final UserHasher hasher;
  private Map<String, WordStats> held = new HashMap<>();
  private Iterator<Map.Entry<String, WordStats>> ready = Collections.emptyIterator();

  private WordCounter(Iterator<InternalRow> texts, int floor, UserHasher hasher) {
    this.texts = texts;
    this.floor = floor;
    this.hasher = hasher;
  }

  /**
   * Returns the words, commonest first.
   *
   * @param queries the global list's, scored
   * @param titles rows with a {@code key}, if there is a catalogue
   */
  public static Map<String, WordStats> count(
      Dataset<Row> queries, @Nullable Dataset<Row> titles, int floor, UserHasher hasher) {
    Dataset<Row> texts =
        queries.select("key", "people", "votes", "weight", "anonymous", "visitors");
    if (titles != null) {
      texts =
          texts.union(
              titles.selectExpr("key", "0L", "1L", "1.0D", "0L", "cast(array() as array<bigint>)"));
    }
    JavaRDD<InternalRow> rows = rowsOf(texts);
    int cores = rows.context().defaultParallelism();
    Map<String, WordStats> words = new LinkedHashMap<>();
    rows.coalesce(cores)
        .mapPartitionsToPair(some -> new WordCounter(some, floor, hasher))
        .reduceByKey(
            (a, b) -> a.addAll(b, floor),
            Math.min(Math.min(cores, rows.getNumPartitions()), LogSampler.MAX_TASKS))
        .takeOrdered(MAX_WORDS, new CommonestFirst())
        .forEach(word -> words.put(word._1(), word._2()));
    return words;
  }

  /**
   * Adds the words of the dormant queries to those of the others, and returns them commonest first.
   * A word must pass the floor among either alone, because a query that has woken is in both.
   *
   * @param dormant rows of {@link WordStats#SCHEMA}
   * @param fading the factor for their weights
   */
  public static Map<String, WordStats> plus(
      Map<String, WordStats> awake, List<Row> dormant, double fading, int floor) {
    Map<String, WordStats> all = new HashMap<>(awake);
    dormant.forEach(
        row ->
            all.merge(row.getString(0), WordStats.of(row, fading), (a, b) -> a.addAll(b, floor)));
    Map<String, WordStats> words = new LinkedHashMap<>();
    all.entrySet().stream()
        .map(word -> new Tuple2<>(word.getKey(), word.getValue()))
        .sorted(new CommonestFirst())
        .limit(MAX_WORDS)
        .forEach(word -> words.put(word._1(), word._2()));
    return words;
  }

  @Override
  protected @Nullable Tuple2<String, WordStats> fetch() {
    if (!ready.hasNext()) {
      while (texts.hasNext() && held.size() < MAX_HELD) {
        add(texts.next());
      }
      ready = held.entrySet().iterator();
      held = new HashMap<>();
    }
    Map.Entry<String, WordStats> word = ready.hasNext() ? ready.next() : null;
    return word == null ? null : new Tuple2<>(word.getKey(), word.getValue());
  }

  private void add(InternalRow row) {
    String[] words = Tokens.words(row.getString(KEY));
    long people = row.getLong(PEOPLE);
    long votes = people > 0 && people < floor ? people : row.getLong(VOTES);
    for (int i = 0; i < words.length; i++) {
      if (!Tokens.isLearnable(words[i])) {
        continue;
      }
      WordStats stats = held.computeIfAbsent(words[i], unused -> new WordStats());
      stats.addUse(
          votes,
          row.getDouble(WEIGHT),
          WordStats.neighbour(words, i - 1),
          WordStats.neighbour(words, i + 1));
      if (people == 0) {
        stats.addTitle();
      } else if (people >= floor) {
        stats.isPublic = true;
      } else if (!stats.isPublic && floor <= MAX_PEOPLE_KEPT) {
        stats.addPeople(
            row.getLong(ANONYMOUS),
            hasher.unmasked(row.getArray(VISITORS).toLongArray()),
            WordStats.neighbour(words, i - 1),
            floor);
      }
    }
  }
}
