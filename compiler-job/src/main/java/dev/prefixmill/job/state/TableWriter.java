package dev.prefixmill.job.state;

import dev.prefixmill.job.aggregate.Vote;
import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.runtime.HadoopFolder;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/** Writes one task's part of any tables of the counts. A table with no row gets no file. */
public final class TableWriter implements AutoCloseable {
  private final HadoopFolder folder;
  private final String name;
  private final Map<CountTable, ParquetOutput> outputs = new EnumMap<>(CountTable.class);

  /** The files' names start with the stem, and have the number of the task if there is one. */
  public TableWriter(HadoopFolder folder, String stem) {
    this.folder = folder;
    this.name =
        TaskContext.get() == null
            ? stem + "-00000.parquet"
            : HadoopFolder.attemptName(stem, ".parquet");
  }

  /** Takes a {@link CountRow}. */
  public void write(CountTable table, InternalRow row) {
    open(table, CountRow.SCHEMA).write(row);
  }

  public void write(Vote vote) {
    open(CountTable.VOTES, QueryEvents.SCHEMA).write(vote.toEvent());
  }

  /** Writes a table with columns of its own. It gets a file even if there is no row. */
  public TableFiles writeAll(CountTable table, StructType schema, Iterator<InternalRow> rows) {
    ParquetOutput output = new ParquetOutput(folder, table.folder() + name, schema);
    try (output) {
      rows.forEachRemaining(output::write);
    }
    return output.written();
  }

  /** Closes the files, and returns them. */
  public Map<CountTable, TableFiles> finish() {
    Map<CountTable, TableFiles> files = new EnumMap<>(CountTable.class);
    outputs.forEach(
        (table, output) -> {
          output.close();
          files.put(table, output.written());
        });
    outputs.clear();
    return files;
  }

  @Override
  public void close() {
    finish();
  }

  private ParquetOutput open(CountTable table, StructType schema) {
    ParquetOutput output = outputs.get(table);
    if (output == null) {
      output = new ParquetOutput(folder, table.folder() + name, schema);
      outputs.put(table, output);
    }
    return output;
  }
}
