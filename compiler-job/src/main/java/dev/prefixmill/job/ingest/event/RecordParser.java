package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.format.RawRow;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Turns the rows of one table into records: query events, or the items of a catalogue. */
public interface RecordParser<T> {
  /** Makes the parser for a table, within the task that reads it. */
  interface Factory<T> extends Serializable {
    RecordParser<T> parserFor(LogSchema schema);
  }

  /**
   * Returns the row's record, or marks the row with the reason for skipping it and returns null.
   */
  @Nullable T parse(RawRow row);

  /** The addresses that stood for users in the rows so far. */
  default AddressTally addresses() {
    return new AddressTally();
  }

  /** Whether a record is a pick or a click, and so no search. */
  default boolean isFeedback(T record) {
    return false;
  }
}
