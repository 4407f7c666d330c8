package dev.prefixmill.job.report;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.event.Pick;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.Saturating;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.job.state.IngestCheckpoint;
import dev.prefixmill.job.state.UserSecret;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * What a report learns from the counts. Every text in it was typed by at least the floor of people.
 *
 * @param searchesByDay in order
 * @param votes of the global list, by verdict
 * @param noResults the votes of the searches that found nothing, the commonest of which are {@code
 *     withNoResults}
 * @param picks how many were made in each way
 */
record CountedFacts(
    SortedMap<LocalDate, Long> searchesByDay,
    Map<Verdict, Long> votes,
    Map<Verdict, List<Counted>> commonest,
    long noResults,
    List<Counted> withNoResults,
    Map<Pick, Long> picks,
    TypedLists lists) {
  /** More are fetched than shown, because some will turn out to be blocked. */
  private static final int FETCHED = 200;

  /** So many of the published queries are typed, to see what their lists hold. */
  private static final int TYPED_QUERIES = 5000;

  /** A text and its votes. */
  record Counted(String key, String text, long votes) {
    static final Comparator<Counted> COMMONEST_FIRST =
        Comparator.comparingLong((Counted each) -> -each.votes).thenComparing(Counted::key);
  }

  static CountedFacts read(
      SparkSession spark, IngestCheckpoint checkpoint, int floor, SuggestIndex index) {
    CountTables tables = checkpoint.tables();
    Column isGlobal = col("context").equalTo("");
    Dataset<Row> rows = tables.withDormant(spark, EventKind.SEARCH).filter(isGlobal);
    Map<Verdict, Long> votes = new EnumMap<>(Verdict.class);
    long rare = 0;
    for (Row total :
        rows.groupBy("verdict")
            .agg(sum(col("votes").cast("double")), count(lit(1)))
            .collectAsList()) {
      Verdict verdict = Verdict.valueOf(total.getString(0));
      votes.put(verdict, (long) total.getDouble(1));
      rare += verdict == Verdict.TOO_FEW_USERS ? total.getLong(2) : 0;
    }
    Map<Verdict, List<Counted>> commonest = new EnumMap<>(Verdict.class);
    for (Verdict verdict : List.of(Verdict.OFFENSIVE, Verdict.JUNK, Verdict.PUBLISHED)) {
      if (votes.containsKey(verdict)) {
        Dataset<Row> awake = with(verdict, tables.table(spark, EventKind.SEARCH).filter(isGlobal));
        commonest.put(
            verdict,
            commonest(awake, floor, verdict == Verdict.PUBLISHED ? TYPED_QUERIES : FETCHED));
      }
    }
    Dataset<Row> empty = tables.withDormant(spark, EventKind.NO_RESULTS);
    long noResults =
        (long) empty.selectExpr("coalesce(sum(double(votes)), 0D)").first().getDouble(0);
    List<Counted> withNoResults = noResults == 0 ? List.of() : commonest(empty, floor, FETCHED);
    Map<Pick, Long> picks = new HashMap<>();
    tables
        .withDormant(spark, EventKind.PICK)
        .selectExpr("inline(spellings)")
        .groupBy("spelling")
        .sum("votes")
        .collectAsList()
        .forEach(way -> picks.put(Pick.parse(way.getString(0)), way.getLong(1)));
    SortedMap<LocalDate, Long> days = new TreeMap<>();
    checkpoint
        .stats()
        .days()
        .forEach(
            day -> days.put(LocalDate.ofEpochDay(InputStats.dayOf(day.newest())), day.searches()));
    List<Counted> common = new ArrayList<>(withNoResults);
    Lookup lookup = new Lookup();
    commonest.getOrDefault(Verdict.PUBLISHED, List.of()).stream()
        // One that has been blocked since is not wanted among the unanswered.
        .filter(query -> lookup.suggest(index, LookupRequest.of(query.key()), 0).size() > 0)
        .forEach(common::add);
    List<Counted> prefixes =
        TypedPrefixes.find(
            with(Verdict.TOO_FEW_USERS, rows), rare, common, hasher(checkpoint), floor);
    return new CountedFacts(
        days, votes, commonest, noResults, withNoResults, picks, TypedLists.of(prefixes, index));
  }

  long votes(Verdict... verdicts) {
    return Stream.of(verdicts)
        .mapToLong(verdict -> votes.getOrDefault(verdict, 0L))
        .reduce(0, Saturating::add);
  }

  /** The votes of all searches that were counted. */
  long searches() {
    return Saturating.add(votes(Verdict.values()), noResults);
  }

  long picked() {
    return picks.values().stream().reduce(0L, Saturating::add);
  }

  private static List<Counted> commonest(Dataset<Row> rows, int floor, int limit) {
    return rows
        .filter(col("people").geq(floor))
        .select("key", "text", "votes")
        .orderBy(col("votes").desc(), col("key"))
        .limit(limit)
        .collectAsList()
        .stream()
        .map(row -> new Counted(row.getString(0), row.getString(1), row.getLong(2)))
        .toList();
  }

  private static Dataset<Row> with(Verdict verdict, Dataset<Row> rows) {
    return rows.filter(col("verdict").equalTo(verdict.name()));
  }

  /** Null if the secret is kept elsewhere. */
  private static @Nullable UserHasher hasher(IngestCheckpoint checkpoint) {
    try {
      return checkpoint.secretFingerprint() == null ? null : UserSecret.of(checkpoint).hasher();
    } catch (Failure missing) {
      return null;
    }
  }
}
