package dev.prefixmill.job.ingest.kafka;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.ReadContext;
import dev.prefixmill.job.ingest.event.RecordReader;
import dev.prefixmill.job.ingest.event.RowCountAccumulator;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.source.KafkaAddress;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.json.Json;
import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka topic as a log, read in one batch through Spark's connector. The value of each record is
 * parsed like one line of a file. The end offsets are fixed when the topic is opened, so later
 * records are left for the next run.
 */
public final class KafkaLog {
  private static final long RECORDS_WORTH_A_TASK = 100_000;

  private final LogFile file;
  private final KafkaAddress topic;
  private final TopicClient client;
  private final List<OffsetRange> partitions;
  private final TopicSample sample;

  /** The offsets that no earlier run has counted. No range is empty. */
  private List<OffsetRange> unread;

  /** The parts of those that the last call of {@link #events} reads. */
  private List<OffsetRange> planned = List.of();

  private KafkaLog(
      LogFile file, KafkaAddress topic, List<OffsetRange> partitions, TopicSample sample) {
    this.file = file;
    this.topic = topic;
    this.client = new TopicClient(topic);
    this.partitions = partitions;
    this.sample = sample;
    this.unread = OffsetRange.withoutEmpty(partitions);
  }

  /** Fetches the topic's offsets and a sample of its records. */
  public static KafkaLog open(LogFile file) {
    KafkaAddress topic = KafkaAddress.parse(file.uri());
    TopicClient client = new TopicClient(topic);
    List<OffsetRange> partitions = client.currentRanges();
    return new KafkaLog(
        file, topic, partitions, client.sample(OffsetRange.withoutEmpty(partitions)));
  }

  /** Throws if no broker answers or the topic does not exist. */
  public static void checkExists(LogFile file) {
    new TopicClient(KafkaAddress.parse(file.uri())).currentRanges();
  }

  /** Infers the schema from the sample. Returns null for an empty topic. */
  public @Nullable LogSchema detectSchema(ReadOptions options, List<String> warnings) {
    return sample.detectSchema(file, topic, options, warnings);
  }

  /** Skips the records that an earlier run counted, and returns the checkpoint for the next run. */
  public KafkaOffsets resume(KafkaOffsets earlier, List<String> warnings) {
    String identity = client.identity();
    Map<String, Long> next = new TreeMap<>(earlier.next());
    List<OffsetRange> remaining = new ArrayList<>();
    long lost = 0;
    for (OffsetRange held : partitions) {
      String key = identity + "/" + held.partition().partition();
      long from = next.getOrDefault(key, held.from());
      if (from > held.until()) {
        throw new Failure(
            "partition %s of %s ends before the records that were counted, so new ones cannot be told from old; compile without --incremental"
                .formatted(held.partition().partition(), topic));
      }
      lost += Math.max(0, held.from() - from);
      remaining.add(new OffsetRange(held.partition(), Math.max(from, held.from()), held.until()));
      next.put(key, held.until());
    }
    if (lost > 0) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "%s dropped up to %,d of its records before they were counted; compile more often, or retain them longer.",
              topic,
              lost));
    }
    unread = OffsetRange.withoutEmpty(remaining);
    return new KafkaOffsets(next);
  }

  /**
   * Reads at least the unread events in the time range, and counts the rows under the input's
   * number.
   */
  public JavaRDD<QueryEvent> events(
      SparkSession spark,
      LogSchema schema,
      TimeRange needed,
      ReadContext context,
      RowCountAccumulator counts,
      int input) {
    planned =
        client.narrowToTimes(unread, sample.timestamps(needed, schema, context), context.now());
    if (planned.isEmpty()) {
      return JavaSparkContext.fromSparkContext(spark.sparkContext()).emptyRDD();
    }
    return counts.readAndCount(
        input,
        load(spark, planned),
        records ->
            List.of(RecordReader.of(schema, new KafkaRowReader(records, schema), context))
                .iterator());
  }

  private JavaRDD<Row> load(SparkSession spark, List<OffsetRange> parts) {
    List<Integer> numbers = parts.stream().map(range -> range.partition().partition()).toList();
    DataFrameReader reader =
        spark
            .read()
            .format("kafka")
            .option("kafka.bootstrap.servers", topic.brokers())
            .option("assign", Json.write(Map.of(topic.name(), numbers)))
            .option("startingOffsets", offsets(parts, OffsetRange::from))
            .option("endingOffsets", offsets(parts, OffsetRange::until))
            .option("minPartitions", leastTasks(spark, parts))
            .option("kafkaConsumer.pollTimeoutMs", topic.forFetches().get(KafkaAddress.API_TIMEOUT))
            .option("fetchOffset.numRetries", 1)
            // Retention may remove the oldest records while they are being read.
            .option("failOnDataLoss", false);
    for (var setting : topic.forFetches().entrySet()) {
      reader = reader.option("kafka." + setting.getKey(), setting.getValue());
    }
    try {
      return reader
          .load()
          .selectExpr("value", "partition", "offset", "unix_millis(timestamp)")
          .javaRDD();
    } catch (Exception e) {
      // Spark throws its checked exceptions undeclared.
      throw TopicClient.failure(topic.toString(), e);
    }
  }

  /** Estimates the bytes that the last call of {@link #events} reads. */
  public long bytes() {
    return sample.estimateBytes(planned);
  }

  /**
   * Warns if retention removed records before this run read them, which the connector reports only
   * in its own log. Transactions and compaction also leave offsets without a record, so a shortfall
   * is checked with the broker.
   *
   * @param records how many records were read
   */
  public void checkRetention(long records, Consumer<String> warn) {
    long shortfall = OffsetRange.totalSize(planned) - records;
    if (shortfall <= 0) {
      return;
    }
    try {
      long lost = Math.min(shortfall, client.countDropped(planned));
      if (lost > 0) {
        warn.accept(
            "%s dropped up to %s before this run could read them; retain them longer."
                .formatted(topic, Wording.count(lost, "of its records", "of its records")));
      }
    } catch (Failure unreachable) {
      warn.accept(topic + " could not be asked whether it dropped records during this run.");
    }
  }

  private String offsets(List<OffsetRange> parts, ToLongFunction<OffsetRange> end) {
    Map<String, Long> offsets = new TreeMap<>();
    parts.forEach(
        s -> offsets.put(Integer.toString(s.partition().partition()), end.applyAsLong(s)));
    return Json.write(Map.of(topic.name(), offsets));
  }

  /**
   * Only a large read is split further than its partitions. Two tasks that share a partition can
   * fail each other in Spark's pool of consumers, when retention overtakes them.
   */
  private static int leastTasks(SparkSession spark, List<OffsetRange> parts) {
    long worthwhile = OffsetRange.totalSize(parts) / RECORDS_WORTH_A_TASK;
    return (int) Math.max(1, Math.min(spark.sparkContext().defaultParallelism(), worthwhile));
  }
}
