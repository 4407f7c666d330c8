package dev.prefixmill.job.ingest.format;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A cursor over the rows of a log. */
public interface RowReader extends Closeable {
  /** Fills the row with the next one, or returns false at the end. */
  boolean next(RawRow row) throws IOException;

  /** The position of the last row for messages, such as "line 12", or "" if it is not known. */
  String location();

  /** The URI of the last row's file, if the rows come from more than one; otherwise empty. */
  default String uri() {
    return "";
  }

  /** Where the next row starts: a byte offset in text, or the number of rows passed in a sheet. */
  default long offset() {
    return 0;
  }

  /** Whether the input ended in the last row, with no line end after it. */
  default boolean endedMidLine() {
    return false;
  }

  /** Whether compressed input broke off before its end. */
  default boolean wasCutShort() {
    return false;
  }

  /**
   * How far the file was read, once this reader has reached its end.
   *
   * @param countedMidLine whether a row without a line end after it was counted
   */
  default @Nullable FileEnd end(boolean countedMidLine) {
    return null;
  }

  /**
   * Only a reader of a stream has anything to close. Workbooks are in memory, and Spark closes its
   * own files and consumers.
   */
  @Override
  default void close() throws IOException {}
}
