package dev.prefixmill.job.count;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.LookaheadIterator;
import dev.prefixmill.text.Utf8;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.api.InitContext;
import org.apache.parquet.hadoop.api.ReadSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads some columns of files that {@link ParquetOut} wrote, one file after another. */
final class ParquetIn<T> extends LookaheadIterator<T> implements AutoCloseable {
  private final HadoopFolder folder;
  private final List<String> names;
  private final MessageType columns;
  private final FilterCompat.Filter filter;
  private final Function<Cells, @Nullable T> convert;
  private @Nullable ParquetReader<Cells> reader;
  private int opened;

  /**
   * @param convert returns null for a row to pass over
   */
  ParquetIn(
      HadoopFolder folder,
      List<String> names,
      MessageType columns,
      FilterCompat.Filter filter,
      Function<Cells, @Nullable T> convert) {
    this.folder = folder;
    this.names = names;
    this.columns = columns;
    this.filter = filter;
    this.convert = convert;
  }

  static MessageType select(MessageType schema, String... names) {
    List<Type> fields = Arrays.stream(names).map(schema::getType).toList();
    return new MessageType(schema.getName(), fields);
  }

  @Override
  protected @Nullable T fetch() {
    try {
      while (reader != null || opened < names.size()) {
        if (reader == null) {
          reader =
              ParquetReader.builder(new Rows(columns), folder.path(names.get(opened++)))
                  .withConf(folder.hadoop())
                  .usePageChecksumVerification()
                  .withFilter(filter)
                  .build();
        }
        Cells row = reader.read();
        if (row == null) {
          close();
        } else {
          T value = convert.apply(row);
          if (value != null) {
            return value;
          }
        }
      }
      return null;
    } catch (IOException | RuntimeException e) { // Parquet reports damage in unchecked exceptions
      throw unreadable(e);
    }
  }

  @Override
  public void close() {
    try {
      if (reader != null) {
        reader.close();
      }
    } catch (IOException e) {
      throw unreadable(e);
    } finally {
      reader = null;
    }
  }

  private Failure unreadable(Exception cause) {
    return new Failure(
        "the counts in %s/%s are missing or damaged; %s"
            .formatted(folder, names.get(opened - 1), Counts.REMEDY),
        cause);
  }

  /** The current row. Columns are numbered as they were selected. */
  static final class Cells extends GroupConverter {
    private final Cell[] cells;

    Cells(int count) {
      cells = new Cell[count];
      Arrays.setAll(cells, unused -> new Cell());
    }

    long whole(int column) {
      return cells[column].whole;
    }

    double real(int column) {
      return cells[column].real;
    }

    byte[] bytes(int column) {
      return cells[column].binary.getBytes();
    }

    String text(int column) {
      byte[] utf8 = bytes(column);
      return Utf8.string(utf8, 0, utf8.length);
    }

    @Override
    public Converter getConverter(int column) {
      return cells[column];
    }

    @Override
    public void start() {}

    @Override
    public void end() {}
  }

  private static final class Cell extends PrimitiveConverter {
    long whole;
    double real;
    Binary binary = Binary.EMPTY;

    @Override
    public void addLong(long value) {
      whole = value;
    }

    @Override
    public void addDouble(double value) {
      real = value;
    }

    @Override
    public void addBinary(Binary value) {
      binary = value;
    }
  }

  private static final class Rows extends ReadSupport<Cells> {
    private final MessageType columns;

    Rows(MessageType columns) {
      this.columns = columns;
    }

    @Override
    public ReadContext init(InitContext context) {
      return new ReadContext(columns);
    }

    @Override
    @SuppressWarnings("deprecation") // Parquet deprecates it, yet leaves it abstract
    public RecordMaterializer<Cells> prepareForRead(
        Configuration conf, Map<String, String> metadata, MessageType file, ReadContext context) {
      Cells row = new Cells(columns.getFieldCount());
      return new RecordMaterializer<>() {
        @Override
        public Cells getCurrentRecord() {
          return row;
        }

        @Override
        public GroupConverter getRootConverter() {
          return row;
        }
      };
    }
  }
}
