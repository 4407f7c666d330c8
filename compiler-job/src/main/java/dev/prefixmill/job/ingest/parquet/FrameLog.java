package dev.prefixmill.job.ingest.parquet;

import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.column.ColumnMapper;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.detect.schema.RequestSample;
import dev.prefixmill.job.ingest.detect.schema.SchemaSampler;
import dev.prefixmill.job.ingest.detect.schema.ValueFormats;
import dev.prefixmill.job.ingest.event.RecordParser;
import dev.prefixmill.job.ingest.event.RecordReader;
import dev.prefixmill.job.ingest.event.RowCountAccumulator;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.document.NestedFields;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.value.DateOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A DataFrame as a log: its nested fields as columns, of which Spark fetches only those in use. */
public final class FrameLog {
  /**
   * A field of the DataFrame.
   *
   * @param name dotted, if it is nested
   * @param column its value, in the form in which {@link ParquetRowReader} takes it
   * @param stored its value as it is stored, on which a filter can reach the source
   */
  public record LeafColumn(String name, Column column, Column stored, DataType type) {}

  private final Dataset<Row> frame;
  private final Column origin;
  private final ReadOptions options;

  /** The origin gives the URI of each row's file or table. */
  public FrameLog(Dataset<Row> frame, Column origin, ReadOptions options) {
    this.frame = frame;
    this.origin = origin;
    this.options = options;
  }

  /**
   * Infers the schema from the first rows.
   *
   * @param partitionKeys more columns, whose values are in the names of the files' folders
   */
  public LogSchema detectSchema(
      RowSource source, List<String> partitionKeys, List<String> warnings) {
    List<String> headings = new ArrayList<>(leaves().stream().map(LeafColumn::name).toList());
    partitionKeys.stream().filter(key -> !headings.contains(key)).forEach(headings::add);
    List<RawRow> sample = sample(headings);
    List<String> notes = new ArrayList<>();
    ColumnMapping columns = ColumnMapper.map(headings, sample, options, true, notes);
    notes.forEach(note -> warnings.add(SafeText.warning(source.file(), note)));
    ValueFormats formats =
        withDateOrder(ValueFormats.infer(sample, columns, options, false), columns);
    return new LogSchema(source, columns, formats, RequestSample.NONE);
  }

  /** Reads the records, and counts the rows under the input's number. */
  public <T> JavaRDD<T> records(
      LogSchema schema, RecordParser.Factory<T> parsers, RowCountAccumulator counts, int input) {
    List<String> used = schema.columns().usedHeadings();
    return counts.readAndCount(
        input,
        select(used).javaRDD(),
        rows ->
            List.of(RecordReader.of(schema, new ParquetRowReader(rows, used), parsers)).iterator());
  }

  /** The first rows, with the cells of the columns that may have a role. */
  public List<RawRow> sample(List<String> headings) {
    List<String> likely = headings.stream().map(h -> mayHaveRole(h) ? h : "").toList();
    List<Row> first = select(likely).takeAsList(SchemaSampler.SAMPLE_ROWS);
    ParquetRowReader rows = new ParquetRowReader(first.iterator(), likely);
    List<RawRow> sample = new ArrayList<>();
    for (RawRow row = new RawRow(); rows.next(row); ) {
      sample.add(row.copy());
    }
    return sample;
  }

  /** Only these columns are fetched for the sample, because the others may be large. */
  private boolean mayHaveRole(String heading) {
    return !options.columns().isEmpty()
        || options.catalog()
        || heading.equalsIgnoreCase("ds")
        || ColumnNames.mayMatter(NestedFields.lastPart(heading))
        || ColumnNames.hint(heading) != null;
  }

  /**
   * If the sample left the order of day and month open, scans the table for a date that shows it.
   */
  private ValueFormats withDateOrder(ValueFormats sampled, ColumnMapping columns) {
    if (sampled.ambiguousDate() == null) {
      return sampled;
    }
    List<String> used = columns.usedHeadings();
    List<ValueFormats> conclusive =
        select(used)
            .javaRDD()
            .mapPartitions(
                part -> {
                  RowReader rows = new ParquetRowReader(part, used);
                  return List.of(sampled.scanForDateOrder(rows, columns, row -> true)).iterator();
                })
            .filter(formats -> formats.order() != DateOrder.UNKNOWN)
            .take(1);
    return conclusive.isEmpty() ? sampled : conclusive.get(0);
  }

  /**
   * Selects the origin, then each column whose name is not empty. A partition column is selected as
   * null, and {@link ParquetRowReader} fills it in from the URI.
   */
  public Dataset<Row> select(List<String> names) {
    List<LeafColumn> leaves = leaves();
    List<Column> columns = new ArrayList<>(List.of(origin));
    for (int i = 0; i < names.size(); i++) {
      if (!names.get(i).isEmpty()) {
        columns.add((i < leaves.size() ? leaves.get(i).column : functions.lit(null)).as("c" + i));
      }
    }
    return frame.select(columns.toArray(Column[]::new));
  }

  /** The fields, in the order of the log's headings. */
  public List<LeafColumn> leaves() {
    List<LeafColumn> leaves = new ArrayList<>();
    collect(frame.schema(), "", null, leaves);
    return leaves;
  }

  private void collect(
      StructType struct, String prefix, @Nullable Column parent, List<LeafColumn> leaves) {
    for (StructField field : struct.fields()) {
      String name = prefix + field.name();
      Column stored =
          parent == null
              ? functions.col("`" + field.name().replace("`", "``") + "`")
              : parent.getField(field.name());
      List<String> keys = NestedFields.keysOf(name, options.columns().values());
      StructField parameterValue = parameterValue(field.dataType());
      if (field.dataType() instanceof StructType inner) {
        collect(inner, name.equals(NestedFields.DOCUMENT) ? "" : name + ".", stored, leaves);
      } else if (field.dataType() instanceof MapType map) {
        StructField entry = DataTypes.createStructField(name, map.valueType(), true);
        keys.forEach(key -> leaves.add(keyed(name + "." + key, entry, stored.getItem(key))));
      } else if (!keys.isEmpty() && parameterValue != null) {
        keys.forEach(
            key -> leaves.add(keyed(name + "." + key, parameterValue, parameter(stored, key))));
      } else if (field.dataType() instanceof ArrayType list && options.catalog()) {
        collectValues(name, list.elementType(), stored, leaves);
      } else if (field.dataType() instanceof ArrayType) {
        // Only the length of an array is used. The struct tells it from a stored number.
        leaves.add(
            new LeafColumn(
                name, functions.struct(functions.array_size(stored)), stored, field.dataType()));
      } else {
        leaves.add(leaf(name, field, stored));
      }
    }
  }

  /** Gives all the values of a list one cell, or one for each of their fields. */
  private static void collectValues(
      String name, DataType type, Column list, List<LeafColumn> leaves) {
    if (type instanceof StructType struct) {
      for (StructField field : struct.fields()) {
        collectValues(
            name + "." + field.name(), field.dataType(), list.getField(field.name()), leaves);
      }
    } else {
      Column joined =
          functions.array_join(list.cast("array<string>"), String.valueOf(RawRow.SEPARATOR));
      leaves.add(new LeafColumn(name, joined, joined, DataTypes.StringType));
    }
  }

  /** The field of the values if the type is a list of keys and values, and otherwise null. */
  private static @Nullable StructField parameterValue(DataType type) {
    return type instanceof ArrayType list
            && list.elementType() instanceof StructType entry
            && List.of(entry.fieldNames())
                .containsAll(List.of(NestedFields.KEY, NestedFields.VALUE))
        ? entry.apply(NestedFields.VALUE)
        : null;
  }

  /** Unlike an index in brackets, {@code get} gives null for a missing entry in ANSI mode too. */
  private static Column parameter(Column list, String key) {
    Column found = functions.filter(list, entry -> entry.getField(NestedFields.KEY).equalTo(key));
    return functions.get(found, functions.lit(0)).getField(NestedFields.VALUE);
  }

  /** A value may have a field for each type, of which one is filled. */
  private static LeafColumn keyed(String name, StructField value, Column stored) {
    if (!(value.dataType() instanceof StructType types)) {
      return leaf(name, value, stored);
    }
    Column text =
        functions.coalesce(
            Stream.of(types.fieldNames())
                .map(
                    type ->
                        functions.nullif(stored.getField(type).cast("string"), functions.lit("")))
                .toArray(Column[]::new));
    return new LeafColumn(name, text, text, DataTypes.StringType);
  }

  private static LeafColumn leaf(String name, StructField field, Column stored) {
    return new LeafColumn(
        name, ParquetSchemaConverter.value(field, stored), stored, field.dataType());
  }
}
