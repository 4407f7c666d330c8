package dev.prefixmill.job.ingest.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.event.RecordParser;
import dev.prefixmill.job.ingest.event.RowCountAccumulator;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import dev.prefixmill.job.runtime.ParquetPaths;
import dev.prefixmill.job.runtime.Sessions;
import java.io.IOException;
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
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/**
 * Reads Parquet files as a log through Spark's reader, which splits them and fetches only the
 * columns in use.
 */
public final class ParquetLog {

  private final SparkSession spark;
  private final ReadOptions options;

  private ParquetLog(SparkSession spark, ReadOptions options) {
    this.spark = spark;
    this.options = options;
  }

  /** Reads in a session of its own, so that these settings do not leak into the caller's. */
  public static ParquetLog create(SparkSession shared, ReadOptions options) {
    SparkSession spark = Sessions.copyOf(shared);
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
      return open(spec)
          .detectSchema(
              RowSource.ofText(first, false, UTF_8).with(spec), partitionKeys(first), warnings);
    } catch (Failure e) {
      throw e;
    } catch (Exception e) {
      // Spark throws its checked exceptions undeclared.
      ParquetRowReader.throwIfUnreadable(e);
      throw SafeText.readFailure(first, e);
    }
  }

  /**
   * The partition columns that hold a time or that the user named. Any other folder named like
   * key=value may have nothing to do with the rows.
   */
  private List<String> partitionKeys(LogFile file) {
    return ParquetRowReader.partitionValues(file).keySet().stream()
        .filter(
            key ->
                ColumnNames.suggests(key, Role.TIME)
                    || ColumnNames.isDatePart(key)
                    || options.columns().containsValue(key))
        .toList();
  }

  /** Reads the records of one table, and counts the rows under the input's number. */
  public <T> JavaRDD<T> records(
      LogSchema schema, RecordParser.Factory<T> parsers, RowCountAccumulator counts, int input) {

    // The list of files can be long, and the tasks do not need it.
    LogSchema light = schema.with(schema.source().with(new FormatSpec.ParquetFiles(List.of(), "")));
    return open((FormatSpec.ParquetFiles) schema.source().spec())
        .records(light, parsers, counts, input);
  }

  private FrameLog open(FormatSpec.ParquetFiles spec) {
    StructType schema = (StructType) DataType.fromJson(spec.sparkSchema());
    Dataset<Row> frame =
        ParquetPaths.read(
            reader(spec.files()).schema(schema),
            spec.files().stream().map(HadoopLogOpener::path).toList());
    return new FrameLog(frame, functions.input_file_name(), options);
  }
}
