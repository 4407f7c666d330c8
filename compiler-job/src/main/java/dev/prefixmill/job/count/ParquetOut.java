package dev.prefixmill.job.count;

import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.text.Utf8;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Writes flat rows of longs, doubles, strings and bytes to a Parquet file. */
final class ParquetOut {
  private static final long ROW_GROUP_BYTES = 32 << 20;

  private final HadoopFolder folder;
  private final String name;
  private final ParquetWriter<Object[]> writer;

  /** The schema's first column is sorted, and the only one that readers search by. */
  ParquetOut(HadoopFolder folder, String name, MessageType schema, String... repetitiveColumns) {
    this.folder = folder;
    this.name = name;
    Builder builder =
        new Builder(new Target(folder, name), schema)
            .withConf(folder.hadoop())
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .withDictionaryEncoding(false)
            .withSizeStatisticsEnabled(false);
    for (int column = 1; column < schema.getFieldCount(); column++) {
      builder.withStatisticsEnabled(schema.getFieldName(column), false);
    }
    for (String column : repetitiveColumns) {
      builder.withDictionaryEncoding(column, true);
    }
    try {
      writer = builder.build();
    } catch (IOException | FSError e) {
      throw folder.cannotWrite(name, e);
    }
  }

  String name() {
    return name;
  }

  void write(Object... row) {
    try {
      writer.write(row);
    } catch (IOException | FSError e) {
      throw folder.cannotWrite(name, e);
    }
  }

  /** Completes the file and returns about how many bytes it has. */
  long finish() {
    try {
      long bytes = writer.getDataSize();
      writer.close();
      return bytes;
    } catch (IOException | FSError e) {
      throw folder.cannotWrite(name, e);
    }
  }

  private record Target(HadoopFolder folder, String name) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSizeHint) throws IOException {
      return HadoopStreams.wrap(folder.create(name));
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) throws IOException {
      return create(blockSizeHint);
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

  private static final class Builder extends ParquetWriter.Builder<Object[], Builder> {
    private final MessageType schema;

    Builder(OutputFile file, MessageType schema) {
      super(file);
      this.schema = schema;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Parquet deprecates it, yet leaves it abstract
    protected WriteSupport<Object[]> getWriteSupport(Configuration conf) {
      return new Rows(schema);
    }
  }

  private static final class Rows extends WriteSupport<Object[]> {
    private final MessageType schema;
    private @Nullable RecordConsumer consumer;

    Rows(MessageType schema) {
      this.schema = schema;
    }

    @Override
    @SuppressWarnings("deprecation") // as above
    public WriteContext init(Configuration conf) {
      return new WriteContext(schema, Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer recordConsumer) {
      consumer = recordConsumer;
    }

    @Override
    public void write(Object[] row) {
      RecordConsumer out = Objects.requireNonNull(consumer);
      out.startMessage();
      for (int column = 0; column < row.length; column++) {
        String field = schema.getFieldName(column);
        out.startField(field, column);
        Object value = row[column];
        if (value instanceof Long whole) {
          out.addLong(whole);
        } else if (value instanceof Double real) {
          out.addDouble(real);
        } else {
          byte[] bytes = value instanceof String text ? Utf8.bytes(text) : (byte[]) value;
          out.addBinary(Binary.fromConstantByteArray(bytes));
        }
        out.endField(field, column);
      }
      out.endMessage();
    }
  }
}
