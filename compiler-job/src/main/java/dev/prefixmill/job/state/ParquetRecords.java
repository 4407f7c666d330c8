package dev.prefixmill.job.state;

import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.LookaheadIterator;
import java.io.IOException;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.jspecify.annotations.Nullable;

/**
 * The records of one file of the counts, for readers that want few of them and cannot use Spark's.
 */
final class ParquetRecords extends LookaheadIterator<Group> implements AutoCloseable {
  private final HadoopFolder folder;
  private final String file;
  private final FilterCompat.Filter filter;
  private @Nullable ParquetReader<Group> reader;

  ParquetRecords(HadoopFolder folder, String file, FilterCompat.Filter filter) {
    this.folder = folder;
    this.file = file;
    this.filter = filter;
  }

  @Override
  protected @Nullable Group fetch() {
    try {
      if (reader == null) {
        reader =
            ParquetReader.builder(new GroupReadSupport(), folder.path(file))
                .withConf(folder.hadoop())
                .usePageChecksumVerification()
                .withFilter(filter)
                .build();
      }
      return reader.read();
    } catch (IOException | RuntimeException e) { // Parquet reports damage in unchecked exceptions.
      throw CountTables.damaged(folder, file, e);
    }
  }

  @Override
  public void close() {
    try {
      if (reader != null) {
        reader.close();
      }
    } catch (IOException e) {
      throw CountTables.damaged(folder, file, e);
    }
  }
}
