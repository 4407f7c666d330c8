package dev.prefixmill.job.state;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.TableAddress;
import dev.prefixmill.store.storage.Parallel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Sorts the logs of an incremental compile into those that the counts hold and those to read. */
public final class IncrementalPlan {
  private static final int FINGERPRINTS_HELD = 512;

  private final IngestCheckpoint earlier;
  private final List<CountedLog> counted;

  /** The positions in {@link #counted} of the logs that this compile was given again. */
  private final Set<Integer> givenAgain = new HashSet<>();

  private final List<LogFile> newLogs = new ArrayList<>();

  /** Why the counts of some log no longer hold. */
  private @Nullable String outdated;

  private IncrementalPlan(IngestCheckpoint earlier) {
    this.earlier = earlier;
    this.counted = new ArrayList<>(earlier.logs());
  }

  /** A file whose name, size and date are unchanged is not opened. Others are known by content. */
  public static IncrementalPlan of(
      IngestCheckpoint earlier, List<LogFile> files, Configuration hadoop) {
    IncrementalPlan plan = new IncrementalPlan(earlier);
    Map<LogFile, Integer> positions = new HashMap<>();
    for (int i = 0; i < plan.counted.size(); i++) {
      positions.put(plan.counted.get(i).file(), i);
    }
    List<LogFile> unknown = new ArrayList<>();
    for (LogFile file : files) {
      Integer position = positions.get(file);
      if (file.isTopic()) {
        plan.newLogs.add(file);
      } else if (file.isTable()) {
        plan.classifyTable(file);
      } else if (position == null) {
        unknown.add(file);
      } else {
        plan.givenAgain.add(position);
      }
    }
    for (int from = 0; from < unknown.size(); from += FINGERPRINTS_HELD) {
      Parallel.map(
              unknown.subList(from, Math.min(unknown.size(), from + FINGERPRINTS_HELD)),
              file -> LogFingerprint.read(file, hadoop))
          .forEach(plan::classify);
    }
    return plan;
  }

  /** The logs that the counts hold, under the names that they have now. */
  public List<CountedLog> countedLogs() {
    return counted;
  }

  /** The new files and every topic. The offsets say which of a topic's records are new. */
  public List<LogFile> newLogs() {
    return newLogs;
  }

  /** How many of the counted files were given again. */
  public int givenAgain() {
    return givenAgain.size();
  }

  /**
   * Whether every counted log was given again, so that counting afresh loses nothing. That is never
   * so with a topic, which may have dropped or compacted what was counted.
   */
  public boolean canRebuild() {
    return givenAgain.size() == counted.size() && earlier.offsets().isEmpty();
  }

  /**
   * Why adding to the counts would not give the answers of a full compile; null if it would. Throws
   * if there is such a reason and the logs for a full compile are not all there.
   *
   * @param until the first moment that this compile does not count
   */
  public @Nullable String reasonToRebuild(CountSettings settings, long until) {
    String conflict = conflict(settings, until);
    if (conflict != null && !canRebuild()) {
      throw new Failure(
          "cannot add to the counts, because "
              + conflict
              + "; undo that, or compile all the logs without --incremental");
    }
    boolean readOtherwise = !earlier.settings().reading().equals(settings.reading());
    return conflict == null && readOtherwise && canRebuild()
        ? "the reading options have changed"
        : conflict;
  }

  private @Nullable String conflict(CountSettings settings, long until) {
    String changed = earlier.settings().conflictWith(settings);
    if (changed != null) {
      return changed;
    }
    if (until < earlier.now()) {
      return "--as-of is before that of the live base";
    }
    return outdated;
  }

  private void classify(LogFingerprint log) {
    for (int i = 0; i < counted.size(); i++) {
      if (counted.get(i).isSameAs(log) && (counted.get(i).timed() || !givenAgain.contains(i))) {
        if (givenAgain.add(i)) {
          counted.set(i, counted.get(i).movedTo(log.file()));
        }
        return;
      }
    }
    for (int i = 0; i < counted.size(); i++) {
      if (counted.get(i).hasGrownInto(log) && givenAgain.add(i)) {
        outdated = log.file().uri() + " has changed since it was counted";
        return;
      }
    }
    newLogs.add(log.file());
  }

  /** A table is never added to its own counts, which would keep the rows that it has deleted. */
  private void classifyTable(LogFile file) {
    TableAddress table = TableAddress.of(file);
    boolean known = false;
    for (int i = 0; i < counted.size(); i++) {
      if (table.holds(counted.get(i).file())) {
        givenAgain.add(i);
        known = true;
      }
    }
    if (known) {
      outdated = "rows may have been deleted from " + table;
    } else {
      newLogs.add(file);
    }
  }
}
