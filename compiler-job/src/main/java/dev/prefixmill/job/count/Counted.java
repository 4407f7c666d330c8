package dev.prefixmill.job.count;

import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.job.state.CountTables;
import java.io.Serializable;

/**
 * The tables that one or more tasks have written, and what is in them.
 *
 * @param totals of the searches, dormant or not
 * @param waiting how many searches are at or after the end of the period
 */
public record Counted(CountTables tables, ContextTotals totals, long waiting)
    implements Serializable {
  /** The same with more tables. */
  public Counted in(CountTables all) {
    return new Counted(all, totals, waiting);
  }

  /** Changes these totals. */
  Counted addAll(Counted other) {
    totals.addAll(other.totals);
    return new Counted(tables.plus(other.tables.files()), totals, waiting + other.waiting);
  }
}
