package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.ingest.format.SkipReason;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** What became of the rows that one task read. */
public final class RowCounts implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MAX_WARNINGS = 100;

  /** How often rows were skipped for one reason, and the first of them. */
  public static final class SkippedRows implements Serializable {
    private static final long serialVersionUID = 1L;

    public final String example;
    public long rows;

    SkippedRows(String example) {
      this.example = example;
    }
  }

  public final Map<SkipReason, SkippedRows> skipped = new EnumMap<>(SkipReason.class);
  public final Set<String> warnings = new LinkedHashSet<>();
  public long usable;

  void skip(SkipReason reason, Supplier<String> example) {
    SkippedRows so = skipped.get(reason);
    if (so == null) {
      so = new SkippedRows(example.get());
      skipped.put(reason, so);
    }
    so.rows++;
  }

  public void warn(String warning) {
    if (warnings.size() < MAX_WARNINGS) {
      warnings.add(warning);
    }
  }

  public long count(SkipReason reason) {
    SkippedRows so = skipped.get(reason);
    return so == null ? 0 : so.rows;
  }

  public long rows() {
    return usable + skipped.values().stream().mapToLong(so -> so.rows).sum();
  }

  public long unreadable() {
    return skipped.keySet().stream().filter(SkipReason::isUnreadable).mapToLong(this::count).sum();
  }

  public void add(RowCounts other) {
    usable += other.usable;
    other.warnings.forEach(this::warn);
    other.skipped.forEach(
        (reason, so) ->
            skipped.computeIfAbsent(reason, r -> new SkippedRows(so.example)).rows += so.rows);
  }
}
