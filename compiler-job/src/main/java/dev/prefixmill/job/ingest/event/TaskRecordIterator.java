package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.runtime.LookaheadIterator;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Iterates over the records of one Spark task, with one reader open at a time. */
final class TaskRecordIterator<T> extends LookaheadIterator<T> {
  private final Iterator<RecordReader<T>> readers;
  private final Consumer<RowCounts> atEnd;
  private final RowCounts counts = new RowCounts();
  private @Nullable RecordReader<T> reader;

  private TaskRecordIterator(Iterator<RecordReader<T>> readers, Consumer<RowCounts> atEnd) {
    this.readers = readers;
    this.atEnd = atEnd;
  }

  /** The open reader is closed when the task ends, even if the task fails or stops early. */
  static <T> TaskRecordIterator<T> open(
      Iterator<RecordReader<T>> readers, Consumer<RowCounts> atEnd) {
    TaskRecordIterator<T> records = new TaskRecordIterator<>(readers, atEnd);
    TaskContext.get()
        .addTaskCompletionListener((TaskCompletionListener) task -> records.closeReader());
    return records;
  }

  @Override
  protected @Nullable T fetch() {
    while (reader != null || readers.hasNext()) {
      if (reader == null) {
        reader = readers.next();
      }
      T next = reader.next();
      if (next != null) {
        return next;
      }
      counts.add(reader.finish());
      closeReader();
    }
    atEnd.accept(counts);
    return null;
  }

  private void closeReader() {
    RecordReader<T> open = reader;
    reader = null;
    if (open != null) {
      open.close();
    }
  }
}
