package dev.prefixmill.job.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.runtime.HadoopFolder;
import java.io.IOException;
import java.util.List;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;

/**
 * A cursor over some flat columns of one file of the counts. A value that is not asked for is not
 * decoded, which makes passing over a row several times cheaper than reading it.
 */
final class ParquetColumns implements AutoCloseable {
  private final ParquetFileReader file;
  private final MessageType schema;
  private ColumnReader[] columns = {};
  private long left;

  ParquetColumns(HadoopFolder folder, String name, List<String> wanted) throws IOException {
    file =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(folder.path(name), folder.hadoop()),
            HadoopReadOptions.builder(folder.hadoop()).usePageChecksumVerification().build());
    MessageType all = file.getFileMetaData().getSchema();
    schema = new MessageType(all.getName(), wanted.stream().map(all::getType).toList());
    file.setRequestedSchema(schema);
  }

  /** Moves to the next row, which at first is the first. */
  boolean next() throws IOException {
    if (--left > 0) {
      for (ColumnReader column : columns) {
        if (isPresent(column)) {
          column.skip(); // This does nothing if the value has been read.
        }
        column.consume();
      }
      return true;
    }
    PageReadStore pages = file.readNextRowGroup();
    if (pages == null) {
      return false;
    }
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            pages,
            new DummyRecordConverter(schema).getRootConverter(),
            schema,
            file.getFileMetaData().getCreatedBy());
    columns = schema.getColumns().stream().map(store::getColumnReader).toArray(ColumnReader[]::new);
    left = pages.getRowCount();
    return true;
  }

  long getLong(int column) {
    return columns[column].getLong();
  }

  double getDouble(int column) {
    return columns[column].getDouble();
  }

  boolean getBoolean(int column) {
    return columns[column].getBoolean();
  }

  boolean isNull(int column) {
    return !isPresent(columns[column]);
  }

  /** Empty for null. */
  String getString(int column) {
    return isNull(column) || columns[column].getBinary().length() == 0
        ? ""
        : new String(getBytes(column), UTF_8);
  }

  byte[] getBytes(int column) {
    return columns[column].getBinary().getBytesUnsafe();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private static boolean isPresent(ColumnReader column) {
    return column.getCurrentDefinitionLevel() > 0;
  }
}
