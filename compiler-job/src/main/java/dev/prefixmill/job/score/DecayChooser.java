package dev.prefixmill.job.score;

import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.KeyHash;
import dev.prefixmill.job.aggregate.Tally;
import dev.prefixmill.job.aggregate.VoteHistogram;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.runtime.Saturating;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/**
 * Chooses the decay for {@code --half-life auto}, by replaying the last days of a log. For each day
 * and each candidate, it ranks the queries by the votes before that day, and takes the mean
 * reciprocal rank of the day's own votes over their prefixes.
 *
 * <p>Every candidate counts in hours, as {@link Decay#DEFAULT} does, so the stored counts suit them
 * all and the choice may change from one night to the next.
 */
public final class DecayChooser {
  /** A choice, and the line that tells of it. */
  public record Choice(Decay decay, String report) {}

  private static final List<Decay> CANDIDATES =
      List.of(Decay.DEFAULT, days(1), days(3), days(7), days(30), Decay.NONE);

  private static final int HOURS_A_DAY = 24;
  private static final int LEAST_DAYS = 7;
  private static final int LEAST_SEARCHES = 5000;
  private static final int MAX_DAYS_REPLAYED = 7;
  private static final int MAX_ROWS = 500_000;
  private static final int MAX_QUERIES = 20_000;
  private static final int LONGEST_PREFIX = 12;
  private static final int LIST_LENGTH = 10;

  /** Another candidate must gain this much, and win on most days, to replace the present one. */
  private static final double LEAST_GAIN = 0.002;

  /** One query's past. */
  private static final class History implements Serializable, Comparable<History> {
    private static final long serialVersionUID = 1L;
    final String key;
    final long votes;

    /** Its votes on each replayed day. */
    final long[] asked;

    /** Its weight before each of those, by day and then by candidate. */
    final double[] weights;

    History(String key, long votes, long[] asked, double[] weights) {
      this.key = key;
      this.votes = votes;
      this.asked = asked;
      this.weights = weights;
    }

    @Override
    public int compareTo(History other) {
      return votes != other.votes ? Long.compare(other.votes, votes) : key.compareTo(other.key);
    }
  }

  private DecayChooser() {}

  /** Whether a log has enough history to choose by. */
  public static boolean canChoose(InputStats stats, long now) {
    List<InputStats.Day> days = daysUpTo(stats, now);
    return days.size() >= LEAST_DAYS
        && days.stream().mapToDouble(InputStats.Day::searches).sum() >= LEAST_SEARCHES;
  }

  /** The limit of the {@link KeyHash} values to replay. A large log needs only a sample. */
  public static long hashLimit(InputStats stats, long now) {
    long rows = daysUpTo(stats, now).stream().mapToLong(InputStats.Day::rows).sum();
    return KeyHash.END / Long.highestOneBit(2 * rows / MAX_ROWS | 1);
  }

  /**
   * Chooses.
   *
   * @param queries the whole tallies of a sample of the keys
   * @param present the live base's half-life, as its manifest has it
   */
  public static Choice choose(
      JavaRDD<Tally> queries, InputStats stats, long now, int floor, String present) {
    int days = Math.min(MAX_DAYS_REPLAYED, daysUpTo(stats, now).size() / 3);
    List<History> histories = histories(queries, days, now, floor);
    double[][] reciprocalRanks = replay(histories, days);
    int held = Math.max(0, CANDIDATES.stream().map(Decay::toString).toList().indexOf(present));
    double prefixes =
        Math.max(
            1,
            histories.stream()
                .mapToDouble(
                    each -> prefixes(each) * Arrays.stream(each.asked).asDoubleStream().sum())
                .sum());
    double[] mrr =
        Arrays.stream(reciprocalRanks)
            .mapToDouble(byDay -> Arrays.stream(byDay).sum() / prefixes)
            .toArray();
    int best = held;
    for (int other = 0; other < CANDIDATES.size(); other++) {
      double lead = 0;
      for (int day = 0; day < days; day++) {
        lead += Math.signum(reciprocalRanks[other][day] - reciprocalRanks[held][day]);
      }
      best = lead > 0 && mrr[other] > Math.max(mrr[best], mrr[held] + LEAST_GAIN) ? other : best;
    }
    String report =
        best == held
            ? "Kept the half-life %s, as no other ranked the last %d days clearly better."
                .formatted(CANDIDATES.get(held), days)
            : String.format(
                Locale.ROOT,
                "Chose the half-life %s, which ranked the last %d days better than %s (MRR %.3f against %.3f).",
                CANDIDATES.get(best),
                days,
                CANDIDATES.get(held),
                mrr[best],
                mrr[held]);
    return new Choice(CANDIDATES.get(best), report);
  }

  private static List<History> histories(JavaRDD<Tally> queries, int days, long now, int floor) {
    return queries
        .filter(query -> query.id().kind() == EventKind.SEARCH && query.id().context().isEmpty())
        .mapPartitions(
            tallies -> {
              double[][] worth =
                  CANDIDATES.stream().map(QueryScorer::worthByAge).toArray(double[][]::new);
              List<History> some = new ArrayList<>();
              while (tallies.hasNext()) {
                Tally query = tallies.next();
                VoteHistogram votes = query.since(Decay.DEFAULT.oldestTick(now)).total();
                if (votes.people() >= floor) {
                  some.add(history(query.id().key(), votes, days, Decay.DEFAULT.tick(now), worth));
                }
              }
              return some.stream().sorted().limit(MAX_QUERIES).iterator();
            })
        .takeOrdered(MAX_QUERIES);
  }

  private static History history(
      String key, VoteHistogram votes, int days, long nowTick, double[][] worth) {
    long[] asked = new long[days];
    double[] weights = new double[days * worth.length];
    for (int i = 0; i < votes.size(); i++) {
      for (int day = 0; day < days && votes.tickAt(i) <= nowTick; day++) {
        long age = nowTick - (day + 1L) * HOURS_A_DAY - votes.tickAt(i);
        if (age < 0) {
          asked[day] = Saturating.add(asked[day], votes.votesAt(i));
          break;
        }
        for (int candidate = 0; candidate < worth.length; candidate++) {
          weights[day * worth.length + candidate] +=
              (double) votes.votesAt(i)
                  * worth[candidate][(int) Math.min(age, worth[candidate].length - 1)];
        }
      }
    }
    return new History(key, votes.votes(), asked, weights);
  }

  /** The sums of the reciprocal ranks, by candidate and then by day. */
  private static double[][] replay(List<History> histories, int days) {
    Map<String, Integer> lists = new HashMap<>();
    int[][] listsOf = new int[histories.size()][];
    Arrays.setAll(
        listsOf,
        i ->
            IntStream.rangeClosed(1, prefixes(histories.get(i)))
                .map(
                    length ->
                        lists.computeIfAbsent(
                            histories.get(i).key.substring(0, length), unused -> lists.size()))
                .toArray());
    double[][] sums = new double[CANDIDATES.size()][days];
    for (int day = 0; day < days; day++) {
      for (int candidate = 0; candidate < CANDIDATES.size(); candidate++) {
        // A weight's bits sort as it does, so one long holds it and the query's number.
        long[] order = new long[histories.size()];
        for (int i = 0; i < order.length; i++) {
          order[i] =
              (long)
                          Float.floatToIntBits(
                              (float) histories.get(i).weights[day * CANDIDATES.size() + candidate])
                      << Integer.SIZE
                  | scramble(i);
        }
        Arrays.sort(order);
        int[] filled = new int[lists.size()];
        for (int at = order.length - 1; at >= 0 && order[at] >>> Integer.SIZE > 0; at--) {
          int query = scramble((int) order[at]);
          for (int list : listsOf[query]) {
            int rank = ++filled[list];
            sums[candidate][day] +=
                rank <= LIST_LENGTH ? (double) histories.get(query).asked[day] / rank : 0;
          }
        }
      }
    }
    return sums;
  }

  /** The numbers follow all the votes, so ties must not go by them. This is its own inverse. */
  private static int scramble(int number) {
    return Integer.reverse(number << 1);
  }

  private static int prefixes(History query) {
    return Math.min(LONGEST_PREFIX, query.key.length() - 1);
  }

  private static List<InputStats.Day> daysUpTo(InputStats stats, long now) {
    return stats.days().stream()
        .filter(day -> InputStats.dayOf(day.newest()) <= InputStats.dayOf(now))
        .toList();
  }

  private static Decay days(int days) {
    return Decay.halfLife(Duration.ofDays(days));
  }
}
