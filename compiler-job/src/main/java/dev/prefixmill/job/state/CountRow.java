package dev.prefixmill.job.state;

import dev.prefixmill.job.aggregate.RowId;
import dev.prefixmill.job.aggregate.Tally;
import dev.prefixmill.job.aggregate.VoteHistogram;
import dev.prefixmill.job.aggregate.VoteHistory;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.score.ScoredQuery;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.parquet.example.data.Group;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The layout of the archive's rows, and of those in the table of each {@link EventKind}. */
public final class CountRow {
  static final StructType SCHEMA =
      StructType.fromDDL(
          "hash bigint, kind string, context string, key string, target string, text string, verdict string,"
              + " votes bigint, people bigint, decayed double, lift double, weight double, anonymous bigint,"
              + " visitors array<bigint>, spellings array<struct<spelling string, votes bigint, people bigint>>,"
              + " history binary, dormant boolean");

  private CountRow() {}

  /**
   * Makes a row.
   *
   * @param scored the score of {@code counted}
   * @param stored the votes that the next compile reads from this row
   */
  public static InternalRow of(
      Tally tally,
      ScoredQuery scored,
      VoteHistory counted,
      VoteHistory stored,
      int floor,
      boolean dormant) {
    RowId id = tally.id();
    VoteHistogram all = counted.total();
    UTF8String key = UTF8String.fromString(id.key());
    boolean isPlain = scored.text().equals(id.key());
    return new GenericInternalRow(
        new @Nullable Object[] {
          tally.hash(),
          UTF8String.fromString(id.kind().name()),
          UTF8String.fromString(id.context()),
          key,
          id.target().isEmpty() ? null : UTF8String.fromString(id.target()),
          !isPlain ? UTF8String.fromString(scored.text()) : dormant ? null : key,
          UTF8String.fromString(scored.verdict().name()),
          scored.votes(),
          scored.people(),
          scored.decayed(),
          scored.lift(),
          scored.weight(),
          all.anonymous(),
          UnsafeArrayData.fromPrimitiveArray(
              scored.people() < floor ? all.visitors() : ArrayUtils.EMPTY_LONG_ARRAY),
          isPlain && counted.spellings().size() == 1 ? null : spellings(counted),
          stored.isEmpty() ? null : stored.toBytes(),
          dormant
        });
  }

  /** Reads a row of any format. A dormant query's own votes add nothing to what is published. */
  static ScoredQuery scored(Group row, boolean dormant) {
    String key = row.getString("key", 0);
    return new ScoredQuery(
        row.getString("context", 0),
        key,
        row.getFieldRepetitionCount("text") == 0 ? key : row.getString("text", 0),
        Verdict.valueOf(row.getString("verdict", 0)),
        row.getLong("votes", 0),
        row.getLong("people", 0),
        dormant ? 0 : row.getDouble("decayed", 0),
        row.getDouble("lift", 0),
        dormant ? 0 : row.getDouble("weight", 0));
  }

  private static ArrayData spellings(VoteHistory history) {
    return new GenericArrayData(
        history.spellings().entrySet().stream()
            .map(
                each ->
                    new GenericInternalRow(
                        new Object[] {
                          UTF8String.fromString(each.getKey()),
                          each.getValue().votes(),
                          each.getValue().people()
                        }))
            .toArray());
  }
}
