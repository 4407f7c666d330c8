package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.runtime.LookaheadIterator;
import java.io.Serializable;
import java.util.Iterator;
import org.apache.spark.TaskContext;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** The searches of one Spark task, from one reader after another. */
public final class TaskEventIterator extends LookaheadIterator<QueryEvent> {
  /**
   * A finished task's tally. Retries and further actions send it again under the same group and
   * number, so the report can count each once.
   */
  public record TaskRowCounts(int group, int task, RowCounts tally) implements Serializable {}

  private final Iterator<EventReader> readers;
  private final CollectionAccumulator<TaskRowCounts> tallies;
  private final TaskRowCounts sent;
  private @Nullable EventReader reader;

  public TaskEventIterator(
      Iterator<EventReader> readers,
      CollectionAccumulator<TaskRowCounts> tallies,
      int group,
      int task) {
    this.readers = readers;
    this.tallies = tallies;
    this.sent = new TaskRowCounts(group, task, new RowCounts());
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) context -> closeReader());
  }

  @Override
  protected @Nullable QueryEvent fetch() {
    while (reader != null || readers.hasNext()) {
      if (reader == null) {
        reader = readers.next();
      }
      QueryEvent search = reader.next();
      if (search != null) {
        return search;
      }
      sent.tally.add(reader.finish());
      closeReader();
    }
    tallies.add(sent);
    return null;
  }

  private void closeReader() {
    EventReader open = reader;
    reader = null;
    if (open != null) {
      open.close();
    }
  }
}
