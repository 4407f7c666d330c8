package dev.prefixmill.job.ingest.format.sheet;

import dev.prefixmill.job.ingest.format.RowReader;
import java.io.Closeable;
import java.util.List;

/** A file of several tables, which is held in memory. */
public interface Workbook extends Closeable {
  List<String> sheetNames();

  /** The rows of a sheet below the first {@code rowsAbove}. */
  RowReader rows(int sheet, long rowsAbove);
}
