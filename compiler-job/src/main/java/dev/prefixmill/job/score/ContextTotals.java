package dev.prefixmill.job.score;

import dev.prefixmill.job.filter.BlockedTwins;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.runtime.Saturating;
import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Objects;

/**
 * Sums over the scored queries of each context, which add up to the same in any order. The global
 * list is the context with no name.
 */
public final class ContextTotals implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The sums of one context. */
  public static final class Totals implements Serializable {
    private static final long serialVersionUID = 1L;

    // A sum of doubles depends on its order, so a fraction is cut into three digits in base 2^28.
    // Together they reach far below the least weight, and a long can hold the sum of 2^35 digits.
    private static final int FRACTION_DIGITS = 3;
    private static final double BASE = 1 << 28;

    private final EnumMap<Verdict, long[]> queriesAndVotes = new EnumMap<>(Verdict.class);
    private final long[] fractions = new long[FRACTION_DIGITS];
    private double whole;
    private long anonymous;
    private long hiders;
    private long dormant;

    public long queries(Verdict verdict) {
      return sumsOf(verdict)[0];
    }

    public long votes(Verdict verdict) {
      return sumsOf(verdict)[1];
    }

    public long published() {
      return queries(Verdict.PUBLISHED) + queries(Verdict.DEMOTED);
    }

    /** How many queries have words that may be shown. */
    public long allowed() {
      return published() + queries(Verdict.TOO_FEW_USERS);
    }

    /** How many of those are dormant. */
    public long dormant() {
      return dormant;
    }

    /** How many of those are not. */
    public long awake() {
      return allowed() - dormant;
    }

    /** Whether any of those has votes from logs without users. */
    public boolean anyAnonymous() {
      return anonymous > 0;
    }

    /** The weight of those, before demotion. A trend's share is measured against it. */
    public double traffic() {
      double total = whole;
      for (int digit = 0; digit < FRACTION_DIGITS; digit++) {
        total += (double) fractions[digit] / Math.pow(BASE, digit + 1);
      }
      return (float) total;
    }

    private void add(Verdict verdict, long votes, double weight, boolean isAnonymous) {
      long[] sums = sumsOf(verdict);
      sums[0]++;
      sums[1] = Saturating.add(sums[1], votes);
      if (verdict.isAllowed()) {
        anonymous += isAnonymous ? 1 : 0;
        whole += Math.floor(weight);
        double rest = weight - Math.floor(weight);
        for (int digit = 0; digit < FRACTION_DIGITS; digit++) {
          rest *= BASE;
          fractions[digit] += (long) rest;
          rest -= Math.floor(rest);
        }
      }
    }

    private void addAll(Totals other) {
      other.queriesAndVotes.forEach(
          (verdict, more) -> {
            long[] sums = sumsOf(verdict);
            Arrays.setAll(sums, i -> Saturating.add(sums[i], more[i]));
          });
      Arrays.setAll(fractions, digit -> fractions[digit] + other.fractions[digit]);
      whole += other.whole;
      anonymous += other.anonymous;
      hiders += other.hiders;
      dormant += other.dormant;
    }

    private long[] sumsOf(Verdict verdict) {
      return Objects.requireNonNull(queriesAndVotes.get(verdict));
    }

    private Totals() {
      for (Verdict verdict : Verdict.values()) {
        queriesAndVotes.put(verdict, new long[2]);
      }
    }
  }

  private final HashMap<String, Totals> byContext = new HashMap<>();

  /**
   * Adds a query.
   *
   * @param isAnonymous whether it has votes from logs without users
   */
  public void add(ScoredQuery query, boolean isAnonymous, int floor) {
    Totals totals = of(query.context());
    totals.add(query.verdict(), query.votes(), query.decayed() * query.lift(), isAnonymous);
    totals.hiders += query.verdict().isBanned() && query.people() >= floor ? 1 : 0;
  }

  /** Adds a dormant query, with what is left of its weight. */
  public void addDormant(
      String context, Verdict verdict, long votes, double weight, boolean isAnonymous) {
    Totals totals = of(context);
    totals.add(verdict, votes, weight, isAnonymous);
    totals.dormant += verdict.isAllowed() ? 1 : 0;
  }

  public void addAll(ContextTotals other) {
    other.byContext.forEach((context, totals) -> of(context).addAll(totals));
  }

  /** Whether any context has a banned query whose {@link BlockedTwins twins} must be left out. */
  public boolean anyHider() {
    return byContext.values().stream().anyMatch(totals -> totals.hiders > 0);
  }

  public Totals get(String context) {
    Totals totals = byContext.get(context);
    return totals == null ? new Totals() : totals;
  }

  private Totals of(String context) {
    return byContext.computeIfAbsent(context, unused -> new Totals());
  }
}
