package dev.prefixmill.job.ingest;

import dev.prefixmill.job.runtime.LookaheadIterator;
import java.io.Serializable;
import java.util.Iterator;
import org.apache.spark.TaskContext;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** The searches of one Spark task, from one reader after another. */
final class TaskSearches extends LookaheadIterator<QueryEvent> {
  /**
   * A finished task's tally. Retries and further actions send it again under the same group and
   * number, so the report can count each once.
   */
  record Sent(int group, int task, RowTally tally) implements Serializable {}

  private final Iterator<SearchReader> readers;
  private final CollectionAccumulator<Sent> tallies;
  private final Sent sent;
  private @Nullable SearchReader reader;

  TaskSearches(
      Iterator<SearchReader> readers, CollectionAccumulator<Sent> tallies, int group, int task) {
    this.readers = readers;
    this.tallies = tallies;
    this.sent = new Sent(group, task, new RowTally());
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
    SearchReader open = reader;
    reader = null;
    if (open != null) {
      open.close();
    }
  }
}
