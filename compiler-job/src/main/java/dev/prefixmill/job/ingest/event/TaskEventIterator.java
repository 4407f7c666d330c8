package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.runtime.LookaheadIterator;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Iterates over the query events of one Spark task, with one reader open at a time. */
final class TaskEventIterator extends LookaheadIterator<QueryEvent> {
  private final Iterator<EventReader> readers;
  private final Consumer<RowCounts> atEnd;
  private final RowCounts counts = new RowCounts();
  private @Nullable EventReader reader;

  private TaskEventIterator(Iterator<EventReader> readers, Consumer<RowCounts> atEnd) {
    this.readers = readers;
    this.atEnd = atEnd;
  }

  /** The open reader is closed when the task ends, even if the task fails or stops early. */
  static TaskEventIterator open(Iterator<EventReader> readers, Consumer<RowCounts> atEnd) {
    TaskEventIterator events = new TaskEventIterator(readers, atEnd);
    TaskContext.get()
        .addTaskCompletionListener((TaskCompletionListener) task -> events.closeReader());
    return events;
  }

  @Override
  protected @Nullable QueryEvent fetch() {
    while (reader != null || readers.hasNext()) {
      if (reader == null) {
        reader = readers.next();
      }
      QueryEvent event = reader.next();
      if (event != null) {
        return event;
      }
      counts.add(reader.finish());
      closeReader();
    }
    atEnd.accept(counts);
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
