package dev.prefixmill.job.ingest;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.row.Row;
import dev.prefixmill.job.ingest.row.UnreadableLog;
import dev.prefixmill.job.ingest.value.DayOrder;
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
final class ParquetLogs {
  /** A column's dotted name, and the expression that selects it. */
  private record Leaf(String name, Column column) {}

  private final SparkSession spark;
  private final ReadOptions options;

  ParquetLogs(SparkSession shared, ReadOptions options) {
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
  static String shape(LogFile file, Configuration hadoop) {
    return schema(file, hadoop) + " " + ParquetRows.folderValues(file).keySet();
  }

  private static MessageType schema(LogFile file, Configuration hadoop) {
    Path path = HadoopOpener.path(file);
    // Spark would pass over such a file in silence.
    if (path.getName().startsWith("_") || path.getName().startsWith(".")) {
      throw Quotes.failure(file, new UnreadableLog("is hidden from Spark by its name; rename it"));
    }
    Configuration settings = hadoop;
    if (path.getName().contains(":")) {
      settings = new Configuration(hadoop);
      withoutChecksums().forEach(settings::set);
    }
    try (var reader = ParquetFileReader.open(HadoopInputFile.fromPath(path, settings))) {
      return reader.getFileMetaData().getSchema();
    } catch (ParquetCryptoRuntimeException e) {
      throw Quotes.failure(
          file,
          new UnreadableLog(
              "is an encrypted Parquet file; give Hadoop its keys, or decrypt it", e));
    } catch (IOException | RuntimeException e) {
      throw Quotes.failure(
          file, new UnreadableLog("is a damaged or unfinished Parquet file; copy it again", e));
    }
  }

  private static Map<String, String> withoutChecksums() {
    return Map.of(
        "fs.file.impl", RawLocalFileSystem.class.getName(), "fs.file.impl.disable.cache", "true");
  }

  private DataFrameReader reader(List<LogFile> files) {
    DataFrameReader reader =
        spark.read().option("__globPaths__", false).option("recursiveFileLookup", true);
    boolean colons = files.stream().anyMatch(f -> HadoopOpener.path(f).getName().contains(":"));
    return colons ? reader.options(withoutChecksums()) : reader;
  }

  private static String location(LogFile file) {
    return new Path(URI.create(file.uri())).toString();
  }

  /** The files share a shape. */
  Layout layout(List<LogFile> files, List<String> warnings) {
    LogFile first = files.get(0);
    try {
      StructType schema =
          new ParquetSchema(spark).of(schema(first, spark.sparkContext().hadoopConfiguration()));
      Syntax.Parquet syntax = new Syntax.Parquet(files, schema.json());
      List<String> headings = new ArrayList<>(leaves(schema).stream().map(Leaf::name).toList());
      // Of the values in folder names such as date=2026-05-01, only these are surely the rows'.
      for (String key : ParquetRows.folderValues(first).keySet()) {
        boolean wanted = Headings.means(key, Role.TIME) || options.columns().containsValue(key);
        if (wanted && !headings.contains(key)) {
          headings.add(key);
        }
      }
      List<String> likely = headings.stream().map(h -> isLikely(h) ? h : "").toList();
      List<Row> sample = new ArrayList<>();
      ParquetRows rows =
          new ParquetRows(select(syntax, likely).takeAsList(Sampler.ROWS).iterator(), likely);
      for (Row row = new Row(); rows.next(row); ) {
        sample.add(row.copy());
      }
      ColumnChoice choice = new ColumnChoice(headings, sample, options);
      Columns columns = choice.choose(true);
      choice.warnings().forEach(w -> warnings.add(Quotes.name(first) + " " + w + "."));
      Notation notation = settle(Notation.of(sample, columns, options, false), syntax, columns);
      return new Layout(
          new Source(first, false, "UTF-8", syntax, 0, 0), columns, notation, Map.of());
    } catch (Failure e) {
      throw e;
    } catch (Exception e) {
      // Spark throws its checked exceptions undeclared.
      ParquetRows.throwIfUnreadable(e);
      throw Quotes.failure(first, e);
    }
  }

  /** Whether a column is worth fetching for the sample. Others may be large. */
  private boolean isLikely(String heading) {
    return !options.columns().isEmpty()
        || Headings.meaning(heading) != null
        || Headings.meaning(heading.substring(heading.lastIndexOf('.') + 1)) != null;
  }

  private Notation settle(Notation sampled, Syntax.Parquet syntax, Columns columns) {
    if (sampled.ambiguousDate() == null) {
      return sampled;
    }
    List<String> used = columns.usedHeadings();
    List<DayOrder> orders =
        select(syntax, used)
            .javaRDD()
            .mapPartitions(
                part -> List.of(order(sampled, new ParquetRows(part, used), columns)).iterator())
            .filter(order -> order != DayOrder.UNKNOWN)
            .take(1);
    return orders.isEmpty() ? sampled : sampled.with(orders.get(0));
  }

  private static DayOrder order(Notation sampled, ParquetRows rows, Columns columns) {
    Row row = new Row();
    Iterator<String> times =
        Stream.generate(() -> row)
            .takeWhile(rows::next)
            .map(next -> Columns.time(next, columns.of(Role.TIME), columns.clock()))
            .iterator();
    return sampled.after(times, true).order();
  }

  JavaRDD<QueryEvent> searches(
      Layout layout, Reading reading, CollectionAccumulator<TaskSearches.Sent> tallies, int group) {
    List<String> used = layout.columns().usedHeadings();
    // The tasks need no list of files.
    Layout light = layout.with(layout.source().with(new Syntax.Parquet(List.of(), "")));
    return select((Syntax.Parquet) layout.source().syntax(), used)
        .javaRDD()
        .mapPartitionsWithIndex(
            (task, rows) -> {
              SearchReader reader = new SearchReader(light, new ParquetRows(rows, used), reading);
              return new TaskSearches(List.of(reader).iterator(), tallies, group, task);
            },
            false);
  }

  /** The file's URI, then each named column in turn; null for one that a folder's name holds. */
  private Dataset<org.apache.spark.sql.Row> select(Syntax.Parquet syntax, List<String> names) {
    StructType schema = (StructType) DataType.fromJson(syntax.schema());
    List<Leaf> leaves = leaves(schema);
    List<Column> columns = new ArrayList<>(List.of(functions.input_file_name()));
    for (int i = 0; i < names.size(); i++) {
      if (!names.get(i).isEmpty()) {
        columns.add((i < leaves.size() ? leaves.get(i).column : functions.lit(null)).as("c" + i));
      }
    }
    return reader(syntax.files())
        .schema(schema)
        .parquet(syntax.files().stream().map(ParquetLogs::location).toArray(String[]::new))
        .select(columns.toArray(Column[]::new));
  }

  private List<Leaf> leaves(StructType schema) {
    List<Leaf> leaves = new ArrayList<>();
    collect(schema, null, leaves);
    return leaves;
  }

  private void collect(StructType struct, @Nullable Leaf parent, List<Leaf> leaves) {
    for (StructField field : struct.fields()) {
      String name = field.name();
      Leaf leaf =
          parent == null
              ? new Leaf(name, functions.col("`" + name.replace("`", "``") + "`"))
              : new Leaf(parent.name + "." + name, parent.column.getField(name));
      if (field.dataType() instanceof StructType inner) {
        collect(inner, leaf, leaves);
      } else if (field.dataType() instanceof MapType map) {
        StructField entry = DataTypes.createStructField(name, map.valueType(), true);
        // The keys of a map are in no schema, so only those asked for become columns.
        options.columns().values().stream()
            .filter(asked -> asked.startsWith(leaf.name + "."))
            .map(
                a ->
                    new Leaf(
                        a,
                        ParquetSchema.value(
                            entry, leaf.column.getItem(a.substring(leaf.name.length() + 1)))))
            .forEach(leaves::add);
      } else if (field.dataType() instanceof ArrayType) {
        leaves.add(new Leaf(leaf.name, functions.struct(functions.array_size(leaf.column))));
      } else {
        leaves.add(new Leaf(leaf.name, ParquetSchema.value(field, leaf.column)));
      }
    }
  }
}
