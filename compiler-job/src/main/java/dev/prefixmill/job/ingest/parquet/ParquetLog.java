package dev.prefixmill.job.ingest.parquet;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.ColumnMapper;
import dev.prefixmill.job.ingest.detect.ColumnMapping;
import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.LogSchema;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.SchemaSampler;
import dev.prefixmill.job.ingest.detect.ValueFormats;
import dev.prefixmill.job.ingest.event.EventReader;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.ReadContext;
import dev.prefixmill.job.ingest.event.TaskEventIterator;
import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import dev.prefixmill.job.ingest.value.DateOrder;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;

/** Parquet, through Spark's reader, which splits it and fetches only the columns in use. */
public final class ParquetLog {
  /** A column's dotted name, and the expression that selects it. */
  private record LeafColumn(String name, Column column) {}

  private final SparkSession spark;
  private final ReadOptions options;

  public ParquetLog(SparkSession shared, ReadOptions options) {
    this.options = options;
    spark = shared.newSession();

    spark.conf().set("spark.sql.caseSensitive", true);
    // ParquetSchema spells out a clock's time as it is stored.
    spark.conf().set("spark.sql.session.timeZone", "UTC");
    // Parquet writes checksums by default, but does not look at them.
    spark.conf().set("parquet.page.verify-checksum.enabled", true);
    // pandas writes nanoseconds, which Spark otherwise refuses.
    spark.conf().set("spark.sql.legacy.parquet.nanosAsLong", true);
    spark.conf().set("spark.sql.parquet.datetimeRebaseModeInRead", "CORRECTED");
    spark.conf().set("spark.sql.parquet.int96RebaseModeInRead", "CORRECTED");
  }

  /** Equal for files that can be read as one table. */
  public static String shape(LogFile file, Configuration hadoop) {
    return schema(file, hadoop) + " " + ParquetRowReader.folderValues(file).keySet();
  }

  private static MessageType schema(LogFile file, Configuration hadoop) {
    Path path = HadoopLogOpener.path(file);
    // Spark would pass over such a file in silence.
    if (path.getName().startsWith("_") || path.getName().startsWith(".")) {
      throw SafeText.failure(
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
      throw SafeText.failure(
          file,
          new UnreadableLogException(
              "is an encrypted Parquet file; give Hadoop its keys, or decrypt it", e));
    } catch (IOException | RuntimeException e) {
      throw SafeText.failure(
          file,
          new UnreadableLogException("is a damaged or unfinished Parquet file; copy it again", e));
    }
  }

  private static Map<String, String> withoutChecksums() {
    return Map.of(
        "fs.file.impl", RawLocalFileSystem.class.getName(), "fs.file.impl.disable.cache", "true");
  }

  private DataFrameReader reader(List<LogFile> files) {
    DataFrameReader reader =
        spark.read().option("__globPaths__", false).option("recursiveFileLookup", true);
    boolean colons = files.stream().anyMatch(f -> HadoopLogOpener.path(f).getName().contains(":"));
    return colons ? reader.options(withoutChecksums()) : reader;
  }

  private static String location(LogFile file) {
    return new Path(URI.create(file.uri())).toString();
  }

  /** The files share a shape. */
  public LogSchema layout(List<LogFile> files, List<String> warnings) {
    LogFile first = files.get(0);
    try {
      StructType schema =
          new ParquetSchemaConverter(spark)
              .of(schema(first, spark.sparkContext().hadoopConfiguration()));
      FormatSpec.ParquetFiles syntax = new FormatSpec.ParquetFiles(files, schema.json());
      List<String> headings =
          new ArrayList<>(leaves(schema).stream().map(LeafColumn::name).toList());
      // Of the values in folder names such as date=2026-05-01, only these are surely the rows'.
      for (String key : ParquetRowReader.folderValues(first).keySet()) {
        boolean wanted = ColumnNames.means(key, Role.TIME) || options.columns().containsValue(key);
        if (wanted && !headings.contains(key)) {
          headings.add(key);
        }
      }
      List<String> likely = headings.stream().map(h -> isLikely(h) ? h : "").toList();
      List<RawRow> sample = new ArrayList<>();
      ParquetRowReader rows =
          new ParquetRowReader(
              select(syntax, likely).takeAsList(SchemaSampler.ROWS).iterator(), likely);
      for (RawRow row = new RawRow(); rows.next(row); ) {
        sample.add(row.copy());
      }
      ColumnMapper choice = new ColumnMapper(headings, sample, options);
      ColumnMapping columns = choice.choose(true);
      choice.warnings().forEach(w -> warnings.add(SafeText.name(first) + " " + w + "."));
      ValueFormats notation =
          settle(ValueFormats.of(sample, columns, options, false), syntax, columns);
      return new LogSchema(
          new RowSource(first, false, "UTF-8", syntax, 0, 0), columns, notation, Map.of());
    } catch (Failure e) {
      throw e;
    } catch (Exception e) {
      // Spark throws its checked exceptions undeclared.
      ParquetRowReader.throwIfUnreadable(e);
      throw SafeText.failure(first, e);
    }
  }

  /** Whether a column is worth fetching for the sample. Others may be large. */
  private boolean isLikely(String heading) {
    return !options.columns().isEmpty()
        || ColumnNames.meaning(heading) != null
        || ColumnNames.meaning(heading.substring(heading.lastIndexOf('.') + 1)) != null;
  }

  private ValueFormats settle(
      ValueFormats sampled, FormatSpec.ParquetFiles syntax, ColumnMapping columns) {
    if (sampled.ambiguousDate() == null) {
      return sampled;
    }
    List<String> used = columns.usedHeadings();
    List<DateOrder> orders =
        select(syntax, used)
            .javaRDD()
            .mapPartitions(
                part ->
                    List.of(order(sampled, new ParquetRowReader(part, used), columns)).iterator())
            .filter(order -> order != DateOrder.UNKNOWN)
            .take(1);
    return orders.isEmpty() ? sampled : sampled.with(orders.get(0));
  }

  private static DateOrder order(
      ValueFormats sampled, ParquetRowReader rows, ColumnMapping columns) {
    RawRow row = new RawRow();
    Iterator<String> times =
        Stream.generate(() -> row)
            .takeWhile(rows::next)
            .map(next -> ColumnMapping.time(next, columns.of(Role.TIME), columns.clock()))
            .iterator();
    return sampled.after(times, true).order();
  }

  public JavaRDD<QueryEvent> searches(
      LogSchema layout,
      ReadContext reading,
      CollectionAccumulator<TaskEventIterator.TaskRowCounts> tallies,
      int group) {
    List<String> used = layout.columns().usedHeadings();
    // The tasks need no list of files.
    LogSchema light = layout.with(layout.source().with(new FormatSpec.ParquetFiles(List.of(), "")));
    return select((FormatSpec.ParquetFiles) layout.source().syntax(), used)
        .javaRDD()
        .mapPartitionsWithIndex(
            (task, rows) -> {
              EventReader reader =
                  new EventReader(light, new ParquetRowReader(rows, used), reading);
              return new TaskEventIterator(List.of(reader).iterator(), tallies, group, task);
            },
            false);
  }

  /** The file's URI, then each named column in turn; null for one that a folder's name holds. */
  private Dataset<Row> select(FormatSpec.ParquetFiles syntax, List<String> names) {
    StructType schema = (StructType) DataType.fromJson(syntax.schema());
    List<LeafColumn> leaves = leaves(schema);
    List<Column> columns = new ArrayList<>(List.of(functions.input_file_name()));
    for (int i = 0; i < names.size(); i++) {
      if (!names.get(i).isEmpty()) {
        columns.add((i < leaves.size() ? leaves.get(i).column : functions.lit(null)).as("c" + i));
      }
    }
    return reader(syntax.files())
        .schema(schema)
        .parquet(syntax.files().stream().map(ParquetLog::location).toArray(String[]::new))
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
        leaves.add(new LeafColumn(leaf.name, functions.struct(functions.array_size(leaf.column))));
      } else {
        leaves.add(new LeafColumn(leaf.name, ParquetSchemaConverter.value(field, leaf.column)));
      }
    }
  }
}
