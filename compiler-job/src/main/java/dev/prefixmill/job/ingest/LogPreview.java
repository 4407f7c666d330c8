package dev.prefixmill.job.ingest;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.detect.schema.SchemaReconciler;
import dev.prefixmill.job.ingest.detect.sniff.FileDetector;
import dev.prefixmill.job.ingest.detect.sniff.FileDetector.DetectedFile;
import dev.prefixmill.job.ingest.event.RecordParser;
import dev.prefixmill.job.ingest.event.RecordReader;
import dev.prefixmill.job.ingest.event.RowCounts;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.split.LogSplit;
import dev.prefixmill.job.ingest.split.SplitRowReader;
import dev.prefixmill.store.storage.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;

/**
 * The first rows of some logs, read as a job would read them. Files are read without Spark, which
 * takes seconds to start.
 *
 * @param whole whether these are all the rows
 */
public record LogPreview<T>(List<T> records, ReadReport report, boolean whole) {
  private static final int MAX_FILES = 32;
  private static final int MAX_RECORDS = 50_000;

  /** Searches can be rare in an access log. */
  private static final int MAX_ROWS = 1_000_000;

  /**
   * Reads from files spread evenly over the list. Spark is asked for only if Parquet, a table or a
   * topic needs it.
   */
  public static <T> LogPreview<T> read(
      List<LogFile> all,
      ReadOptions options,
      Configuration hadoop,
      RecordParser.Factory<T> parsers,
      Supplier<SparkSession> spark,
      Function<Logs, JavaRDD<T>> withSpark) {
    int sampled = Math.min(all.size(), MAX_FILES);
    List<LogFile> files =
        IntStream.range(0, sampled)
            .mapToObj(i -> all.get((int) ((long) i * all.size() / sampled)))
            .toList();
    LogOpener opener = new HadoopLogOpener(hadoop);
    List<DetectedFile> detected =
        Parallel.map(
            files.stream().filter(file -> file.size() >= 0).toList(),
            file -> FileDetector.detect(file, options, opener));
    List<LogSchema> schemas = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (DetectedFile file : detected) {
      if (file.failure() != null) {
        throw new Failure(file.failure());
      }
      schemas.addAll(file.schemas());
      warnings.addAll(file.warnings());
    }
    if (detected.size() < files.size() || detected.stream().anyMatch(DetectedFile::parquet)) {
      Logs logs = Logs.ofFiles(spark.get(), files, options);
      List<T> records = withSpark.apply(logs).take(MAX_RECORDS);
      return new LogPreview<>(
          records, logs.report(), records.size() < MAX_RECORDS && sampled == all.size());
    }
    schemas = SchemaReconciler.reconcile(schemas, options, warnings);
    RowCounts counts = new RowCounts();
    warnings.forEach(counts::warn);
    List<T> records = new ArrayList<>();
    boolean whole = sampled == all.size();
    for (LogSchema schema : schemas) {
      try (RecordReader<T> reader =
          RecordReader.of(schema, SplitRowReader.open(LogSplit.whole(schema), opener), parsers)) {
        reader.stopAfter(MAX_ROWS / schemas.size());
        T record = reader.next();
        for (int taken = 1;
            record != null;
            record = taken++ < MAX_RECORDS / schemas.size() ? reader.next() : null) {
          records.add(record);
        }
        whole &= reader.isAtEnd();
        counts.add(reader.finish());
      }
    }
    return new LogPreview<>(records, new ReadReport(schemas, counts), whole);
  }
}
