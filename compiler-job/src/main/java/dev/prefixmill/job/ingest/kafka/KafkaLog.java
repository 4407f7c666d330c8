package dev.prefixmill.job.ingest.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.ColumnMapping;
import dev.prefixmill.job.ingest.detect.FormatSniffer;
import dev.prefixmill.job.ingest.detect.LogSchema;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.SchemaSampler;
import dev.prefixmill.job.ingest.detect.ValueFormats;
import dev.prefixmill.job.ingest.event.EventParser;
import dev.prefixmill.job.ingest.event.EventReader;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.ReadContext;
import dev.prefixmill.job.ingest.event.TaskEventIterator;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.LineParser;
import dev.prefixmill.job.ingest.format.LineReader;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.kafka.TopicClient.OffsetRange;
import dev.prefixmill.job.ingest.kafka.TopicClient.SampledRecord;
import dev.prefixmill.job.ingest.kafka.TopicClient.TopicSample;
import dev.prefixmill.job.ingest.source.KafkaAddress;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import dev.prefixmill.job.ingest.value.DateOrder;
import dev.prefixmill.json.Json;
import dev.prefixmill.text.Wording;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka topic as it was when opened, read through Spark's connector. Each record's value is what
 * one line of a file would be.
 */
public final class KafkaLog {
  static final String TIMESTAMP = "Kafka timestamp";

  /** How far a search's own time may be ahead of its record's timestamp, and how far behind. */
  private static final long EARLY = 5 * 60_000;

  private static final long LATE = 60 * 60_000;

  private final LogFile file;
  private final KafkaAddress topic;
  private final TopicClient broker;
  private final List<OffsetRange> partitions;
  private final TopicSample sample;

  /** What is to be read; none is empty. */
  private List<OffsetRange> spans;

  /** The parts of those that were last asked for. */
  private List<OffsetRange> asked = List.of();

  public KafkaLog(LogFile file) {
    this.file = file;
    topic = KafkaAddress.of(file.uri());
    broker = new TopicClient(topic);
    partitions = broker.spans();
    spans = partitions.stream().filter(OffsetRange::hasRecords).toList();
    sample = broker.sample(spans);
  }

  /** Passes over the records before the offsets, and returns those that follow this reading. */
  public KafkaOffsets resume(KafkaOffsets earlier, List<String> warnings) {
    String identity = broker.identity();
    Map<String, Long> next = new TreeMap<>(earlier.next());
    List<OffsetRange> unread = new ArrayList<>();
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
      unread.add(new OffsetRange(held.partition(), Math.max(from, held.from()), held.until()));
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
    spans = unread.stream().filter(OffsetRange::hasRecords).toList();
    return new KafkaOffsets(next);
  }

  /** Null for an empty topic. */
  public @Nullable LogSchema layout(ReadOptions options, List<String> warnings) {
    List<String> notes = new ArrayList<>();
    try {
      byte[] text = sampleAsText();
      RowSource source =
          new RowSource(file, false, UTF_8.name(), new FormatSpec.PlainText(false), 0, 0);
      FormatSniffer.SniffedTable found = new FormatSniffer(source, text, options).find();
      if (found == null && sample.messages().isEmpty()) {
        warnings.add(topic + " is empty.");
        return null;
      }
      if (found == null || !(found.source().syntax() instanceof FormatSpec.LineBased)) {
        throw new UnreadableLogException(
            "has records that are not JSON objects or lines of an access log; give --format lines"
                + " if each is one query");
      }
      LogOpener opener = (same, offset) -> new ByteArrayInputStream(text);
      LogSchema layout =
          new SchemaSampler(found.source(), options, opener, notes).layout(found.headings());
      notes.forEach(note -> warnings.add(topic + " " + note + "."));
      return layout == null || layout.columns().has(Role.TIME) ? layout : withTimestamp(layout);
    } catch (IOException | UnreadableLogException e) {
      throw SafeText.failure(file, e);
    }
  }

  /** One record a line, without those that could mislead detection. */
  private byte[] sampleAsText() {
    List<String> lines =
        sample.messages().stream()
            .filter(message -> message.value.length <= LineReader.MAX_BYTES)
            .map(message -> new String(message.value, UTF_8).replaceAll("[\r\n]", " ").strip())
            .filter(line -> !Encodings.isDamaged(line) && line.indexOf(0) < 0)
            .toList();
    List<String> objects =
        lines.stream().filter(l -> l.startsWith("{") && l.endsWith("}")).toList();
    List<String> kept = objects.size() * 4 >= lines.size() ? objects : lines;
    return (String.join("\n", kept) + "\n").getBytes(UTF_8);
  }

  private static LogSchema withTimestamp(LogSchema layout) {
    ColumnMapping columns = layout.columns();
    List<String> headings = new ArrayList<>(columns.headings());
    Map<Role, List<Integer>> roles = new EnumMap<>(columns.roles());
    roles.put(Role.TIME, List.of(headings.size()));
    headings.add(TIMESTAMP);
    ValueFormats notation =
        new ValueFormats(
            "epoch-millis", DateOrder.UNKNOWN, null, layout.notation().decimalMark(), 0);
    return new LogSchema(
        layout.source(),
        new ColumnMapping(headings, roles, columns.asAsked()),
        notation,
        layout.params());
  }

  /**
   * The Kafka timestamps that searches in a range can have. If the sample shows that timestamps and
   * the searches' own times differ widely, as after a backfill, that side is left open.
   */
  private TimeRange timestamps(TimeRange needed, LogSchema layout, ReadContext reading) {
    LineParser parser = ((FormatSpec.LineBased) layout.source().syntax()).parser();
    EventParser reader = new EventParser(layout, reading);
    RawRow row = new RawRow();
    int early = 0;
    int late = 0;
    for (SampledRecord message : sample.messages()) {
      KafkaRowReader.fill(row, parser, message.value, message.timestamp, layout.columns());
      QueryEvent search = reader.read(row);
      early += search != null && search.time() > message.timestamp + EARLY ? 1 : 0;
      late += search != null && search.time() < message.timestamp - LATE ? 1 : 0;
    }
    int sampled = sample.messages().size();
    boolean fromStart = needed.from() <= 0 || early * 50 > sampled;
    boolean toEnd = needed.until() >= reading.now() || late * 50 > sampled;
    return new TimeRange(
        fromStart ? 0 : needed.from() - EARLY, toEnd ? Long.MAX_VALUE : needed.until() + LATE);
  }

  public JavaRDD<QueryEvent> searches(
      SparkSession spark,
      LogSchema layout,
      TimeRange needed,
      ReadContext reading,
      CollectionAccumulator<TaskEventIterator.TaskRowCounts> tallies,
      int group) {
    List<OffsetRange> parts =
        broker.within(spans, timestamps(needed, layout, reading), reading.now());
    asked = parts;
    if (parts.isEmpty()) {
      return JavaSparkContext.fromSparkContext(spark.sparkContext()).emptyRDD();
    }
    List<Integer> numbers = parts.stream().map(span -> span.partition().partition()).toList();
    DataFrameReader reader =
        spark
            .read()
            .format("kafka")
            .option("kafka.bootstrap.servers", topic.brokers())
            .option("assign", Json.write(Map.of(topic.name(), numbers)))
            .option("startingOffsets", offsets(parts, OffsetRange::from))
            .option("endingOffsets", offsets(parts, OffsetRange::until))
            .option("minPartitions", spark.sparkContext().defaultParallelism())
            .option("kafkaConsumer.pollTimeoutMs", topic.settings().get("default.api.timeout.ms"))
            .option("fetchOffset.numRetries", 1)
            // Retention may remove the oldest records while they are being read.
            .option("failOnDataLoss", false);
    for (var setting : topic.settings().entrySet()) {
      reader = reader.option("kafka." + setting.getKey(), setting.getValue());
    }
    try {
      return reader
          .load()
          .selectExpr("value", "partition", "offset", "unix_millis(timestamp)")
          .javaRDD()
          .mapPartitionsWithIndex(
              (task, records) -> {
                EventReader one =
                    new EventReader(layout, new KafkaRowReader(records, layout), reading);
                return new TaskEventIterator(List.of(one).iterator(), tallies, group, task);
              },
              false);
    } catch (Exception e) {
      // Spark throws its checked exceptions undeclared.
      throw TopicClient.failure(topic.toString(), e);
    }
  }

  /** About how much the searches that were last asked for take up. */
  public long bytes() {
    return sample.bytesIn(asked);
  }

  /**
   * Warns if retention overtook the reading, which the connector tells only its log. Transactions
   * and compaction leave offsets without a record too, so a shortfall alone proves nothing.
   *
   * @param records how many the reading gave
   */
  public void checkRetention(long records, Consumer<String> warn) {
    long shortfall = asked.stream().mapToLong(span -> span.until() - span.from()).sum() - records;
    if (shortfall <= 0) {
      return;
    }
    try {
      long lost = Math.min(shortfall, broker.dropped(asked));
      if (lost > 0) {
        warn.accept(
            "%s dropped up to %s before this run could read them; retain them longer."
                .formatted(topic, Wording.count(lost, "of its records", "of its records")));
      }
    } catch (Failure away) {
      warn.accept(topic + " could not be asked whether it dropped records during this run.");
    }
  }

  private String offsets(List<OffsetRange> parts, ToLongFunction<OffsetRange> end) {
    Map<String, Long> offsets = new TreeMap<>();
    parts.forEach(
        s -> offsets.put(Integer.toString(s.partition().partition()), end.applyAsLong(s)));
    return Json.write(Map.of(topic.name(), offsets));
  }
}
