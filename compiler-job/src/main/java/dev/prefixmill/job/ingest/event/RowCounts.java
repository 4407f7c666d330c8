package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.ingest.format.FileEnd;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.source.LogFile;
import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How many rows were usable, how many were skipped for each reason, and the warnings about them.
 */
public final class RowCounts implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MAX_WARNINGS = 100;

  /** The rows that were skipped for one reason, with the first as an example. */
  public record SkippedRows(SkipReason reason, long rows, String example) {}

  private final long[] skipped = new long[SkipReason.values().length];
  private final EnumMap<SkipReason, String> examples = new EnumMap<>(SkipReason.class);
  private final Set<String> warnings = new LinkedHashSet<>();
  private final AddressTally addresses = new AddressTally();
  private final Map<LogFile, FileEnd> ends = new HashMap<>();
  private long usable;
  private long feedback;

  void countUsable(boolean isFeedback) {
    usable++;
    feedback += isFeedback ? 1 : 0;
  }

  /** How many of the usable rows are picks or clicks. */
  public long feedback() {
    return feedback;
  }

  /** The example is asked for only the first time that a reason occurs. */
  @SuppressWarnings("EnumOrdinal") // An array, since most rows of an access log are skipped.
  void countSkipped(SkipReason reason, Supplier<String> example) {
    if (skipped[reason.ordinal()]++ == 0) {
      examples.put(reason, example.get());
    }
  }

  /** Moves a row that another task counted as usable to the skipped ones. */
  void recountAsCopy() {
    usable--;
    countSkipped(SkipReason.INTERNAL_REQUEST, () -> "one search in several slow logs or indexes");
  }

  public void warn(String warning) {
    if (warnings.size() < MAX_WARNINGS) {
      warnings.add(warning);
    }
  }

  void addAddresses(AddressTally more) {
    addresses.addAll(more);
  }

  public void add(RowCounts other) {
    addresses.addAll(other.addresses);
    other.ends.forEach(this::addEnd);
    usable += other.usable;
    feedback += other.feedback;
    Arrays.setAll(skipped, i -> skipped[i] + other.skipped[i]);
    other.examples.forEach(examples::putIfAbsent);
    other.warnings.forEach(this::warn);
  }

  public long rows() {
    return usable + Arrays.stream(skipped).sum();
  }

  public long usable() {
    return usable;
  }

  public long unreadable() {
    return examples.keySet().stream()
        .filter(SkipReason::isUnreadable)
        .mapToLong(this::skipped)
        .sum();
  }

  @SuppressWarnings("EnumOrdinal")
  public long skipped(SkipReason reason) {
    return skipped[reason.ordinal()];
  }

  public List<SkippedRows> skippedByReason() {
    return examples.entrySet().stream()
        .map(e -> new SkippedRows(e.getKey(), skipped(e.getKey()), e.getValue()))
        .toList();
  }

  public List<String> warnings() {
    return Stream.concat(addresses.warning().stream(), warnings.stream()).toList();
  }

  void addEnd(LogFile file, FileEnd end) {
    ends.merge(file, end, FileEnd::merge);
  }

  public @Nullable FileEnd endOf(LogFile file) {
    return ends.get(file);
  }
}
