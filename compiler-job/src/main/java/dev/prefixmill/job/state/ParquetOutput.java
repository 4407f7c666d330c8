package dev.prefixmill.job.state;

import dev.prefixmill.job.runtime.HadoopFolder;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/**
 * Writes rows of Spark's into one Parquet file that only its owner may read. Unlike Spark's own
 * writer, it lets one task fill several tables in one pass.
 */
final class ParquetOutput implements AutoCloseable {
  private static final long ROW_GROUP_BYTES = 16 << 20;

  /** Few columns have values that repeat enough for a dictionary. */
  private static final List<String> REPEATING =
      List.of("kind", "context", "verdict", "people", "lift");

  private final HadoopFolder folder;
  private final String name;
  private final ParquetWriter<InternalRow> writer;
  private long bytes;

  ParquetOutput(HadoopFolder folder, String name, StructType schema) {
    this.folder = folder;
    this.name = name;
    Builder builder =
        new Builder(new Target(), schema)
            .withConf(folder.hadoop())
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .withDictionaryEncoding(false);
    for (String column : REPEATING) {
      builder = builder.withDictionaryEncoding(column, true);
    }
    try {
      writer = builder.build();
    } catch (IOException | FSError e) {
      throw folder.cannotWrite(name, e);
    }
  }

  void write(InternalRow row) {
    try {
      writer.write(row);
    } catch (IOException | FSError e) {
      throw folder.cannotWrite(name, e);
    }
  }

  /** The file, once it is closed. */
  TableFiles written() {
    return new TableFiles(List.of(name), bytes);
  }

  @Override
  public void close() {
    try {
      writer.close();
    } catch (IOException | FSError e) {
      throw folder.cannotWrite(name, e);
    }
  }

  private final class Target implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) throws IOException {
      FSDataOutputStream out = folder.createOwnerOnly(name);
      return new DelegatingPositionOutputStream(out) {
        @Override
        public long getPos() {
          return out.getPos();
        }

        @Override
        public void close() throws IOException {
          bytes = out.getPos();
          out.close();
        }
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) throws IOException {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }

  private static final class Builder extends ParquetWriter.Builder<InternalRow, Builder> {
    private final StructType schema;

    Builder(OutputFile file, StructType schema) {
      super(file);
      this.schema = schema;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has only this form.
    protected WriteSupport<InternalRow> getWriteSupport(Configuration unused) {
      return new RowWriteSupport(schema);
    }
  }
}
