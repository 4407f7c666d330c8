package dev.prefixmill.job.count;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/** Sums over scored queries, by context. The global list is the context with the empty key. */
public final class Totals implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final class Sums implements Serializable {
    private static final long serialVersionUID = 1L;

    long published;
    long tooFewUsers;
    long blocked;
    double traffic;
  }

  private final Map<String, Sums> byContext = new HashMap<>();

  void add(Scored query) {
    Sums sums = of(query.context());
    sums.traffic += query.traffic();
    switch (query.verdict()) {
      case PUBLISHED, DEMOTED -> sums.published++;
      case TOO_FEW_USERS -> sums.tooFewUsers++;
      case BLOCKED -> sums.blocked++;
    }
  }

  void addAll(Totals other) {
    other.byContext.forEach(
        (context, more) -> {
          Sums sums = of(context);
          sums.published += more.published;
          sums.tooFewUsers += more.tooFewUsers;
          sums.blocked += more.blocked;
          sums.traffic += more.traffic;
        });
  }

  public long published(String context) {
    return of(context).published;
  }

  public long tooFewUsers() {
    return of("").tooFewUsers;
  }

  public long blocked() {
    return of("").blocked;
  }

  /** The sum of {@link Scored#traffic}, rounded so that the order of summing does not show. */
  public double traffic(String context) {
    return (float) of(context).traffic;
  }

  private Sums of(String context) {
    return byContext.computeIfAbsent(context, unused -> new Sums());
  }
}
