package dev.prefixmill.job.ingest;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.detect.schema.SchemaReconciler;
import dev.prefixmill.job.ingest.detect.sniff.FileDetector;
import dev.prefixmill.job.ingest.detect.sniff.FileDetector.DetectedFile;
import dev.prefixmill.job.ingest.kafka.KafkaLog;
import dev.prefixmill.job.ingest.parquet.ParquetLog;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.split.FileTasks;
import dev.prefixmill.job.ingest.table.TableLog;
import dev.prefixmill.job.runtime.SparkRelease;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;

/**
 * The result of schema detection over all the logs of a run.
 *
 * @param topics like {@code tables}, those among the files, opened
 * @param schemas one for each table to read; an empty log has none
 * @param warnings whole sentences. Resuming a topic may add more.
 */
record DetectedLogs(
    List<LogFile> files,
    Map<LogFile, KafkaLog> topics,
    Map<LogFile, TableLog> tables,
    List<LogSchema> schemas,
    List<String> warnings) {

  /**
   * Samples the topics, the tables, the files and the Parquet among them, and reconciles their
   * schemas.
   */
  static DetectedLogs detect(
      SparkSession spark, FileTasks tasks, List<LogFile> files, ReadOptions options) {
    Map<LogFile, KafkaLog> topics = new LinkedHashMap<>();
    List<LogSchema> schemas = new ArrayList<>();
    List<String> warnings = new ArrayList<>();

    for (LogFile file : files.stream().filter(LogFile::isTopic).toList()) {
      KafkaLog topic = openTopic(file);
      topics.put(file, topic);
      Optional.ofNullable(topic.detectSchema(options, warnings)).ifPresent(schemas::add);
    }

    Map<LogFile, TableLog> tables = new LinkedHashMap<>();
    for (LogFile file : files.stream().filter(LogFile::isTable).toList()) {
      TableLog table = TableLog.open(spark, file, options);
      tables.put(file, table);
      schemas.add(table.detectSchema(warnings));
    }
    List<LogFile> parquetFiles = new ArrayList<>();
    for (DetectedFile file : detectFiles(tasks, files, options)) {
      if (file.failure() != null) {
        throw new Failure(file.failure());
      }
      schemas.addAll(file.schemas());
      warnings.addAll(file.warnings());
      if (file.parquet()) {
        parquetFiles.add(file.file());
      }
    }

    for (List<LogFile> table : groupIntoTables(tasks, parquetFiles)) {
      schemas.add(ParquetLog.create(spark, options).detectSchema(table, warnings));
    }

    return new DetectedLogs(
        files, topics, tables, SchemaReconciler.reconcile(schemas, options, warnings), warnings);
  }

  private static KafkaLog openTopic(LogFile file) {
    try {
      return KafkaLog.open(file);
    } catch (NoClassDefFoundError e) {
      throw missingKafkaConnector(e);
    }
  }

  static Failure missingKafkaConnector(NoClassDefFoundError cause) {
    return new Failure(
        "reading Kafka needs Spark's connector; give spark-submit --packages"
            + " org.apache.spark:spark-sql-kafka-0-10_"
            + SparkRelease.scala()
            + " with your version of Spark",
        cause);
  }

  private static List<DetectedFile> detectFiles(
      FileTasks tasks, List<LogFile> files, ReadOptions options) {
    return tasks.inspect(
        files.stream().filter(file -> !file.isTopic() && !file.isTable()).toList(),
        (file, hadoop) -> FileDetector.detect(file, options, new HadoopLogOpener(hadoop)));
  }

  private static Collection<List<LogFile>> groupIntoTables(
      FileTasks tasks, List<LogFile> parquetFiles) {
    List<String> keys = tasks.inspect(parquetFiles, ParquetLog::tableKey);
    Map<String, List<LogFile>> tables = new LinkedHashMap<>();
    for (int i = 0; i < parquetFiles.size(); i++) {
      tables.computeIfAbsent(keys.get(i), key -> new ArrayList<>()).add(parquetFiles.get(i));
    }
    return tables.values();
  }
}
