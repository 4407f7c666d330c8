package dev.prefixmill.job.ingest;

import dev.prefixmill.job.ingest.row.Skip;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** What became of the rows that one task read. */
final class RowTally implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MAX_WARNINGS = 100;

  /** How often rows were skipped for one reason, and the first of them. */
  static final class Skipped implements Serializable {
    private static final long serialVersionUID = 1L;

    final String example;
    long rows;

    Skipped(String example) {
      this.example = example;
    }
  }

  final Map<Skip, Skipped> skipped = new EnumMap<>(Skip.class);
  final Set<String> warnings = new LinkedHashSet<>();
  long usable;

  void skip(Skip reason, Supplier<String> example) {
    Skipped so = skipped.get(reason);
    if (so == null) {
      so = new Skipped(example.get());
      skipped.put(reason, so);
    }
    so.rows++;
  }

  void warn(String warning) {
    if (warnings.size() < MAX_WARNINGS) {
      warnings.add(warning);
    }
  }

  long count(Skip reason) {
    Skipped so = skipped.get(reason);
    return so == null ? 0 : so.rows;
  }

  long rows() {
    return usable + skipped.values().stream().mapToLong(so -> so.rows).sum();
  }

  long unreadable() {
    return skipped.keySet().stream().filter(Skip::isUnreadable).mapToLong(this::count).sum();
  }

  void add(RowTally other) {
    usable += other.usable;
    other.warnings.forEach(this::warn);
    other.skipped.forEach(
        (reason, so) ->
            skipped.computeIfAbsent(reason, r -> new Skipped(so.example)).rows += so.rows);
  }
}
