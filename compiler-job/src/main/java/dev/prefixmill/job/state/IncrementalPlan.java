package dev.prefixmill.job.state;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.LogFile;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Decides what an incremental compile reads, or that it has to count every log afresh. */
public final class IncrementalPlan {
  private final IngestCheckpoint earlier;
  private final LogMatcher logs;

  private IncrementalPlan(IngestCheckpoint earlier, LogMatcher logs) {
    this.earlier = earlier;
    this.logs = logs;
  }

  public static IncrementalPlan of(
      IngestCheckpoint earlier, List<LogFile> files, Configuration hadoop) {
    LogMatcher logs = new LogMatcher(earlier.logs());
    logs.match(files, new HadoopLogOpener(hadoop));
    return new IncrementalPlan(earlier, logs);
  }

  /**
   * The logs that the counts hold and that are not read again, under the names that they have now.
   */
  public List<CountedLog> countedLogs() {
    return logs.kept();
  }

  /**
   * The new and the grown files, and every topic. The offsets say which of a topic's records are
   * new.
   */
  public List<LogFile> newLogs() {
    return logs.toRead().keySet().stream().sorted(Comparator.comparing(LogFile::uri)).toList();
  }

  /** For each of those, the position before which its rows are already counted. */
  public Map<LogFile, Long> positions() {
    return logs.toRead();
  }

  /** How many of the counted files were given again, with nothing new in them. */
  public int givenAgain() {
    return logs.passedOver();
  }

  /**
   * Whether every counted log was given again, so that counting afresh loses nothing. That is never
   * so with a topic, which may have dropped or compacted what was counted.
   */
  public boolean canRebuild() {
    return logs.foundAll() && earlier.offsets().isEmpty();
  }

  /**
   * Why adding to the counts would not give the answers of a full compile; null if it would. Throws
   * if there is a grave reason and the logs for a full compile are not all there.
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
    if (conflict != null || !canRebuild()) {
      return conflict;
    }
    return earlier.settings().reading().equals(settings.reading())
        ? logs.inexact()
        : "the reading options have changed";
  }

  private @Nullable String conflict(CountSettings settings, long until) {
    String changed = earlier.settings().conflictWith(settings);
    if (changed != null) {
      return changed;
    }
    return until < earlier.now() ? "--as-of is before that of the live base" : logs.outdated();
  }
}
