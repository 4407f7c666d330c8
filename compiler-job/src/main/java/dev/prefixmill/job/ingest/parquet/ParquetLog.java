package dev.prefixmill.job.ingest.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.ColumnMapper;
import dev.prefixmill.job.ingest.detect.ColumnMapping;
import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.LogSchema;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.RequestSample;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.SchemaSampler;
import dev.prefixmill.job.ingest.detect.ValueFormats;
import dev.prefixmill.job.ingest.event.RecordParser;
import dev.prefixmill.job.ingest.event.RecordReader;
import dev.prefixmill.job.ingest.event.RowCountAccumulator;
import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import dev.prefixmill.job.ingest.value.DateOrder;
import dev.prefixmill.job.runtime.ParquetPaths;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.parquet.crypto.ParquetCryptoRuntimeException;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Reads Parquet files as a log through Spark's reader, which splits them and fetches only the
 * columns in use.
 */
public final class ParquetLog {
  /** A column's dotted name, and the expression that selects it. */
  private record LeafColumn(String name, Column column) {}

  private final SparkSession spark;
  private final ReadOptions options;

  private ParquetLog(SparkSession spark, ReadOptions options) {
    this.spark = spark;
    this.options = options;
  }

  /** Reads in a session of its own, so that these settings do not leak into the caller's. */
  public static ParquetLog create(SparkSession shared, ReadOptions options) {
    SparkSession spark = shared.newSession();
    spark.conf().set("spark.sql.caseSensitive", true);
    // In UTC, a time without a zone is formatted exactly as it is stored.
    spark.conf().set("spark.sql.session.timeZone", "UTC");
    // Parquet writes checksums by default, but does not verify them.
    spark.conf().set("parquet.page.verify-checksum.enabled", true);
    // pandas writes nanoseconds, which Spark otherwise refuses.
    spark.conf().set("spark.sql.legacy.parquet.nanosAsLong", true);
    spark.conf().set("spark.sql.parquet.datetimeRebaseModeInRead", "CORRECTED");
    spark.conf().set("spark.sql.parquet.int96RebaseModeInRead", "CORRECTED");
    return new ParquetLog(spark, options);
  }

  /**
   * Returns a key that is equal for files that can be read as one table: those with the same schema
   * and partition columns.
   */
  public static String tableKey(LogFile file, Configuration hadoop) {
    return readFooterSchema(file, hadoop) + " " + ParquetRowReader.partitionValues(file).keySet();
  }

  private static MessageType readFooterSchema(LogFile file, Configuration hadoop) {
    Path path = HadoopLogOpener.path(file);
    // Spark would silently ignore such a file.
    if (path.getName().startsWith("_") || path.getName().startsWith(".")) {
      throw SafeText.readFailure(
          file, new UnreadableLogException("is hidden from Spark by its name; rename it"));
    }
    Configuration settings = hadoop;
    if (path.getName().contains(":")) {
      settings = new Configuration(hadoop);
      withoutChecksums().forEach(settings::set);
    }
    try (var reader = ParquetFileReader.open(HadoopInputFile.fromPath(path, settings))) {
      return reader.getFileMetaData().getSchema();
    } catch (ParquetCryptoRuntimeException e) {
      throw SafeText.readFailure(
          file,
          new UnreadableLogException(
              "is an encrypted Parquet file; give Hadoop its keys, or decrypt it", e));
    } catch (IOException | RuntimeException e) {
      throw SafeText.readFailure(
          file,
          new UnreadableLogException("is a damaged or unfinished Parquet file; copy it again", e));
    }
  }

  /**
   * Turns off the checksum layer of Hadoop's local file system, which fails on a colon in a name.
   */
  private static Map<String, String> withoutChecksums() {
    return Map.of(
        "fs.file.impl", RawLocalFileSystem.class.getName(), "fs.file.impl.disable.cache", "true");
  }

  private DataFrameReader reader(List<LogFile> files) {
    DataFrameReader reader = spark.read().option("recursiveFileLookup", true);
    boolean colons = files.stream().anyMatch(f -> HadoopLogOpener.path(f).getName().contains(":"));
    return colons ? reader.options(withoutChecksums()) : reader;
  }

  /** Infers the schema of files that share a {@link #tableKey}. */
  public LogSchema detectSchema(List<LogFile> files, List<String> warnings) {
    LogFile first = files.get(0);
    try {
      MessageType stored = readFooterSchema(first, spark.sparkContext().hadoopConfiguration());
      StructType struct = ParquetSchemaConverter.convert(spark, stored);
      var spec = new FormatSpec.ParquetFiles(files, struct.json());
      List<String> headings = headings(struct, first);
      List<RawRow> sample = sample(spec, headings);
      List<String> notes = new ArrayList<>();
      ColumnMapping columns = ColumnMapper.map(headings, sample, options, true, notes);
      notes.forEach(note -> warnings.add(SafeText.warning(first, note)));
      ValueFormats formats =
          withDateOrder(ValueFormats.infer(sample, columns, options, false), spec, columns);
      return new LogSchema(
          RowSource.ofText(first, false, UTF_8).with(spec), columns, formats, RequestSample.NONE);
    } catch (Failure e) {
      throw e;
    } catch (Exception e) {
      // Spark throws its checked exceptions undeclared.
      ParquetRowReader.throwIfUnreadable(e);
      throw SafeText.readFailure(first, e);
    }
  }

  /** The leaf columns, then the partition columns that hold a time or that the user named. */
  private List<String> headings(StructType struct, LogFile file) {
    List<String> headings = new ArrayList<>(leaves(struct).stream().map(LeafColumn::name).toList());
    // Any other folder named like key=value may have nothing to do with the rows.
    for (String key : ParquetRowReader.partitionValues(file).keySet()) {
      boolean wanted = ColumnNames.suggests(key, Role.TIME) || options.columns().containsValue(key);
      if (wanted && !headings.contains(key)) {
        headings.add(key);
      }
    }
    return headings;
  }

  private List<RawRow> sample(FormatSpec.ParquetFiles spec, List<String> headings) {
    List<String> likely = headings.stream().map(h -> mayHaveRole(h) ? h : "").toList();
    List<Row> first = select(spec, likely).takeAsList(SchemaSampler.SAMPLE_ROWS);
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
        || ColumnNames.hint(heading) != null
        || ColumnNames.hint(heading.substring(heading.lastIndexOf('.') + 1)) != null;
  }

  /**
   * If the sample left the order of day and month open, scans the table for a date that shows it.
   */
  private ValueFormats withDateOrder(
      ValueFormats sampled, FormatSpec.ParquetFiles spec, ColumnMapping columns) {
    if (sampled.ambiguousDate() == null) {
      return sampled;
    }
    List<String> used = columns.usedHeadings();
    List<ValueFormats> conclusive =
        select(spec, used)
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

  /** Reads the records of one table, and counts the rows under the input's number. */
  public <T> JavaRDD<T> records(
      LogSchema schema, RecordParser.Factory<T> parsers, RowCountAccumulator counts, int input) {
    List<String> used = schema.columns().usedHeadings();
    // The list of files can be long, and the tasks do not need it.
    LogSchema light = schema.with(schema.source().with(new FormatSpec.ParquetFiles(List.of(), "")));
    return counts.readAndCount(
        input,
        select((FormatSpec.ParquetFiles) schema.source().spec(), used).javaRDD(),
        rows ->
            List.of(RecordReader.of(light, new ParquetRowReader(rows, used), parsers)).iterator());
  }

  /**
   * Selects the file's URI, then each column whose name is not empty. A partition column is
   * selected as null, and {@link ParquetRowReader} fills it in from the URI.
   */
  private Dataset<Row> select(FormatSpec.ParquetFiles spec, List<String> names) {
    StructType schema = (StructType) DataType.fromJson(spec.sparkSchema());
    List<LeafColumn> leaves = leaves(schema);
    List<Column> columns = new ArrayList<>(List.of(functions.input_file_name()));
    for (int i = 0; i < names.size(); i++) {
      if (!names.get(i).isEmpty()) {
        columns.add((i < leaves.size() ? leaves.get(i).column : functions.lit(null)).as("c" + i));
      }
    }
    return ParquetPaths.read(
            reader(spec.files()).schema(schema),
            spec.files().stream().map(HadoopLogOpener::path).toList())
        .select(columns.toArray(Column[]::new));
  }

  private List<LeafColumn> leaves(StructType schema) {
    List<LeafColumn> leaves = new ArrayList<>();
    collect(schema, null, leaves);
    return leaves;
  }

  private void collect(StructType struct, @Nullable LeafColumn parent, List<LeafColumn> leaves) {
    for (StructField field : struct.fields()) {
      String name = field.name();
      LeafColumn leaf =
          parent == null
              ? new LeafColumn(name, functions.col("`" + name.replace("`", "``") + "`"))
              : new LeafColumn(parent.name + "." + name, parent.column.getField(name));
      if (field.dataType() instanceof StructType inner) {
        collect(inner, leaf, leaves);
      } else if (field.dataType() instanceof MapType map) {
        StructField entry = DataTypes.createStructField(name, map.valueType(), true);
        // The keys of a map are in no schema, so only those asked for become columns.
        options.columns().values().stream()
            .filter(asked -> asked.startsWith(leaf.name + "."))
            .map(
                a ->
                    new LeafColumn(
                        a,
                        ParquetSchemaConverter.value(
                            entry, leaf.column.getItem(a.substring(leaf.name.length() + 1)))))
            .forEach(leaves::add);
      } else if (field.dataType() instanceof ArrayType) {
        // Only the length of an array is used. The struct tells it from a stored number.
        leaves.add(new LeafColumn(leaf.name, functions.struct(functions.array_size(leaf.column))));
      } else {
        leaves.add(new LeafColumn(leaf.name, ParquetSchemaConverter.value(field, leaf.column)));
      }
    }
  }
}
