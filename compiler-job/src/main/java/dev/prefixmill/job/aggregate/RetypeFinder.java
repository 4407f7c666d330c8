package dev.prefixmill.job.aggregate;

import static dev.prefixmill.job.ingest.QueryEvents.KEY;
import static dev.prefixmill.job.ingest.QueryEvents.KIND;
import static dev.prefixmill.job.ingest.QueryEvents.PERSON;
import static dev.prefixmill.job.ingest.QueryEvents.TIME;
import static dev.prefixmill.job.ingest.QueryEvents.VISITOR;
import static dev.prefixmill.job.runtime.InternalRowRelation.rowsOf;

import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.ingest.Utf8Hash;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.InternalRowRelation;
import dev.prefixmill.job.runtime.LookaheadIterator;
import dev.prefixmill.text.spelling.Slips;
import dev.prefixmill.text.spelling.Tokens;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a user searched, and soon searched again with a word or two respelled. Each such pair
 * becomes an event of the kind {@link EventKind#RETYPE}, and is then counted like a query.
 *
 * <p>It needs the searches in order of user and time. Sorting all of a large log again would cost
 * too much, so each day contributes a sample of its users. It looks only at a user's first search
 * of the day for each query, which is all that an incremental night has of the open days.
 */
final class RetypeFinder extends LookaheadIterator<Vote> {
  private static final int SAMPLED_ROWS_A_DAY = 10_000;
  private static final long MAX_PAUSE_MILLIS = 120_000;
  private static final double MAX_SLIP_COST = 11.5;
  private static final int MAX_WORDS = 2;

  /** No person has more queries in a day. The limit keeps a robot from filling the memory. */
  private static final int MAX_QUERIES_A_DAY = 1000;

  private static final StructType SEARCH =
      StructType.fromDDL("user int, time bigint, key string, share bigint");

  private final Iterator<InternalRow> searches;
  private final UserHasher hasher;
  private final Set<String> today = new HashSet<>();
  private int user;
  private long time;
  private String key = "";

  private RetypeFinder(Iterator<InternalRow> searches, UserHasher hasher) {
    this.searches = searches;
    this.hasher = hasher;
  }

  /** Takes rows of {@link QueryEvents#SCHEMA}, and returns one partition in order of hash. */
  static JavaRDD<Vote> find(
      SparkSession spark,
      JavaRDD<InternalRow> events,
      InputStats stats,
      UserHasher hasher,
      CountingPeriod period) {
    Map<Long, Long> oneIn = new HashMap<>();
    stats
        .days()
        .forEach(
            day ->
                oneIn.put(
                    InputStats.dayOf(day.newest()),
                    Long.highestOneBit(day.rows() / SAMPLED_ROWS_A_DAY | 1)));
    JavaRDD<InternalRow> sampled =
        events.mapPartitions(rows -> sample(rows, oneIn, hasher, period.until()));
    return rowsOf(
            InternalRowRelation.toDataFrame(spark, sampled.rdd(), SEARCH)
                .repartition(1)
                .sortWithinPartitions("user", "time", "key"))
        .mapPartitions(rows -> inOrder(new RetypeFinder(rows, hasher)));
  }

  /** They are few, since the users are a sample. A person has one vote a day for each. */
  private static Iterator<Vote> inOrder(Iterator<Vote> retypes) {
    Map<List<Long>, Vote> votes = new HashMap<>();
    retypes.forEachRemaining(
        vote ->
            votes.merge(List.of(vote.person(), InputStats.dayOf(vote.time())), vote, Vote::merge));
    return votes.values().stream().sorted(Comparator.comparingLong(Vote::hash)).iterator();
  }

  private static Iterator<InternalRow> sample(
      Iterator<InternalRow> events, Map<Long, Long> oneIn, UserHasher hasher, long until) {
    return new LookaheadIterator<>() {
      @Override
      protected @Nullable InternalRow fetch() {
        while (events.hasNext()) {
          InternalRow event = events.next();
          if (event.getByte(KIND) != EventKind.SEARCH.code()
              || event.isNullAt(VISITOR)
              || event.isNullAt(TIME)) {
            continue;
          }
          int user = hasher.mask(event.getInt(VISITOR), event.getLong(PERSON));
          long time = event.getLong(TIME);
          long share = oneIn.getOrDefault(InputStats.dayOf(time), 1L);
          if ((user & (share - 1)) == 0 && time < until) {
            return new GenericInternalRow(
                new Object[] {user, time, event.getUTF8String(KEY).copy(), share});
          }
        }
        return null;
      }
    };
  }

  @Override
  protected @Nullable Vote fetch() {
    while (searches.hasNext()) {
      InternalRow search = searches.next();
      long then = time;
      String before = key;
      if (search.getInt(0) != user
          || InputStats.dayOf(search.getLong(1)) != InputStats.dayOf(then)) {
        today.clear();
      }
      if (today.size() < MAX_QUERIES_A_DAY && today.add(search.getString(2))) {
        user = search.getInt(0);
        time = search.getLong(1);
        key = search.getString(2);
        RowId pair =
            today.size() > 1 && time > then && time - then <= MAX_PAUSE_MILLIS
                ? respelling(before, key)
                : null;
        if (pair != null) {
          String subject = pair.key() + '\t' + pair.target() + '\n' + user;
          long person = hasher.keyed(Utf8Hash.of(subject) | Long.MIN_VALUE);
          return new Vote(
              pair, KeyHash.of(pair.key()), "", person, 0, then, search.getLong(3), 0, true);
        }
      }
    }
    return null;
  }

  /** The row for the words that differ; null unless they are close. */
  private static @Nullable RowId respelling(String before, String after) {
    List<String> old = List.of(Tokens.words(before));
    List<String> now = List.of(Tokens.words(after));
    int shorter = Math.min(old.size(), now.size());
    int start = 0;
    while (start < shorter && old.get(start).equals(now.get(start))) {
      start++;
    }
    int end = 0;
    while (start + end < shorter
        && old.get(old.size() - 1 - end).equals(now.get(now.size() - 1 - end))) {
      end++;
    }
    if (start + end == shorter || Math.max(old.size(), now.size()) - start - end > MAX_WORDS) {
      return null;
    }
    String wrong = String.join(" ", old.subList(start, old.size() - end));
    String right = String.join(" ", now.subList(start, now.size() - end));
    return Math.abs(wrong.length() - right.length()) <= 2
            && Slips.cost(wrong, right) <= MAX_SLIP_COST
        ? new RowId(EventKind.RETYPE, "", wrong, right)
        : null;
  }
}
