package dev.prefixmill.job.phrase;

import dev.prefixmill.job.aggregate.People;
import dev.prefixmill.job.runtime.LookaheadIterator;
import dev.prefixmill.text.Utf8;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** What some uses of one phrase in one context add up to, in any order. */
final class PhraseSums {
  /** The form in which it crosses the shuffle. The text is null where it equals the key. */
  static final StructType SCHEMA =
      StructType.fromDDL(
          "hash bigint, context string, key string, text string, text_weight double, common_weight bigint,"
              + " rare_weight bigint, title_weight bigint, most_people int, rare_people bigint, searchers binary,"
              + " support bigint, queries bigint, endings bigint, dormant_weight double, dormant_queries bigint,"
              + " dormant_endings bigint");

  /** Two words that occur in one query are counted like a phrase, under this context. */
  static final String PAIRS = "\t";

  /** Weights are summed in fixed point, so that the order of the terms cannot change a sum. */
  static final double VOTE = 1 << 24;

  /** The {@link PhraseCombiner#support} that a phrase needs. */
  static final int ENOUGH_SUPPORT = 2;

  final long hash;
  final String context;
  final String key;

  /** The spelling in the heaviest text that has the phrase. */
  String text;

  double textWeight = -1;

  /** From the queries that have passed the floor themselves. */
  long commonWeight;

  long rareWeight;
  long titleWeight;

  /** The people of its most searched query. */
  int mostPeople;

  /** The people of its queries below the floor, with one person counted for each query. */
  long rarePeople;

  /** Who those people are; null if there are none. */
  @Nullable People searchers;

  long support;

  /** How many different queries have it, and how many of those end with it. */
  long queries;

  long endings;

  // The same from the dormant queries, if the phrase passes the floor among them alone.
  double dormantWeight;
  long dormantQueries;
  long dormantEndings;

  PhraseSums(long hash, String context, String key) {
    this.hash = hash;
    this.context = context;
    this.key = key;
    this.text = key;
  }

  /** Adds up rows that are in order of hash. It drops the phrases that cannot be stored. */
  static Iterator<PhraseSums> merge(Iterator<InternalRow> rows, int floor) {
    return new LookaheadIterator<>() {
      private final Map<List<String>, PhraseSums> others = new HashMap<>();
      private final Deque<PhraseSums> ready = new ArrayDeque<>();
      private @Nullable PhraseSums first;

      @Override
      protected @Nullable PhraseSums fetch() {
        while (ready.isEmpty() && rows.hasNext()) {
          add(rows.next());
        }
        if (ready.isEmpty()) {
          finishHash();
        }
        return ready.poll();
      }

      private void add(InternalRow row) {
        PhraseSums named = new PhraseSums(row.getLong(0), row.getString(1), row.getString(2));
        if (first == null || first.hash != named.hash) {
          finishHash();
          first = named;
        }
        boolean isFirst = first.key.equals(named.key) && first.context.equals(named.context);
        (isFirst
                ? first
                : others.computeIfAbsent(List.of(named.context, named.key), unused -> named))
            .add(row, floor);
      }

      private void finishHash() {
        if (first != null) {
          offer(first);
          first = null;
        }
        if (!others.isEmpty()) {
          others.values().forEach(this::offer);
          others.clear();
        }
      }

      private void offer(PhraseSums sums) {
        if (sums.support >= ENOUGH_SUPPORT
            && (sums.people(floor) >= floor || sums.titleWeight > 0 || sums.dormantQueries > 0)) {
          ready.add(sums);
        }
      }
    };
  }

  /** Ties go to the last in byte order. */
  void spell(String shown, double weight) {
    if (weight > textWeight
        || (weight == textWeight && !shown.equals(text) && Utf8.ORDER.compare(shown, text) > 0)) {
      text = shown;
      textWeight = weight;
    }
  }

  /**
   * How many different people used it at most, counted no further than needed. Counts from release
   * 1.0.0 cannot tell who is the same across queries, so there only one query's people are certain.
   */
  long people(int floor) {
    return Math.min(
        Math.max(mostPeople, searchers == null ? 0 : searchers.atMost()), People.namedKept(floor));
  }

  /**
   * Its final figures. While a phrase has few people, each counts once however many different
   * queries they put it in. Searches below the floor add nothing to a phrase that only a title
   * makes public. Titles count as their square root, so searches soon outweigh them.
   */
  Phrase finish(boolean passesFloor, int floor) {
    long people = people(floor);
    boolean few = people < People.namedKept(floor);
    double onceEach = few && people < rarePeople ? (double) people / (double) rarePeople : 1;
    double searches =
        ((double) commonWeight + (double) rareWeight * onceEach) / VOTE + dormantWeight;
    long most = !passesFloor ? 0 : few ? people : Long.MAX_VALUE;
    return new Phrase(
        hash,
        context,
        key,
        text,
        (passesFloor ? searches : 0) + Math.sqrt((double) titleWeight / VOTE),
        Math.min(queries, most) + dormantQueries,
        Math.min(endings, most) + dormantEndings);
  }

  InternalRow toRow() {
    return new GenericInternalRow(
        new @Nullable Object[] {
          hash,
          UTF8String.fromString(context),
          UTF8String.fromString(key),
          text.equals(key) ? null : UTF8String.fromString(text),
          textWeight,
          commonWeight,
          rareWeight,
          titleWeight,
          mostPeople,
          rarePeople,
          searchers == null ? null : searchers.toBytes(),
          support,
          queries,
          endings,
          dormantWeight,
          dormantQueries,
          dormantEndings
        });
  }

  /** Only one row of a phrase has dormant sums. */
  private void add(InternalRow row, int floor) {
    spell(row.isNullAt(3) ? key : row.getString(3), row.getDouble(4));
    commonWeight += row.getLong(5);
    rareWeight += row.getLong(6);
    titleWeight += row.getLong(7);
    mostPeople = Math.max(mostPeople, row.getInt(8));
    rarePeople += row.getLong(9);
    if (!row.isNullAt(10)) {
      People more = People.fromBytes(row.getBinary(10), floor);
      if (searchers == null) {
        searchers = more;
      } else {
        searchers.addAll(more);
      }
    }
    support += row.getLong(11);
    queries += row.getLong(12);
    endings += row.getLong(13);
    dormantWeight += row.getDouble(14);
    dormantQueries += row.getLong(15);
    dormantEndings += row.getLong(16);
  }
}
