package dev.prefixmill.job.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.Broker.Message;
import dev.prefixmill.job.ingest.Broker.Sample;
import dev.prefixmill.job.ingest.Broker.Span;
import dev.prefixmill.job.ingest.row.Encodings;
import dev.prefixmill.job.ingest.row.LineParser;
import dev.prefixmill.job.ingest.row.Lines;
import dev.prefixmill.job.ingest.row.Row;
import dev.prefixmill.job.ingest.row.UnreadableLog;
import dev.prefixmill.job.ingest.value.DayOrder;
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
final class KafkaLog {
  static final String TIMESTAMP = "Kafka timestamp";

  /** How far a search's own time may be ahead of its record's timestamp, and how far behind. */
  private static final long EARLY = 5 * 60_000;

  private static final long LATE = 60 * 60_000;

  private final LogFile file;
  private final Topic topic;
  private final Broker broker;
  private final List<Span> partitions;
  private final Sample sample;

  /** What is to be read; none is empty. */
  private List<Span> spans;

  /** The parts of those that were last asked for. */
  private List<Span> asked = List.of();

  KafkaLog(LogFile file) {
    this.file = file;
    topic = Topic.of(file.uri());
    broker = new Broker(topic);
    partitions = broker.spans();
    spans = partitions.stream().filter(Span::hasRecords).toList();
    sample = broker.sample(spans);
  }

  /** Passes over the records before the offsets, and returns those that follow this reading. */
  Offsets resume(Offsets earlier, List<String> warnings) {
    String identity = broker.identity();
    Map<String, Long> next = new TreeMap<>(earlier.next());
    List<Span> unread = new ArrayList<>();
    long lost = 0;
    for (Span held : partitions) {
      String key = identity + "/" + held.partition().partition();
      long from = next.getOrDefault(key, held.from());
      if (from > held.until()) {
        throw new Failure(
            "partition %s of %s ends before the records that were counted, so new ones cannot be told from old; compile without --incremental"
                .formatted(held.partition().partition(), topic));
      }
      lost += Math.max(0, held.from() - from);
      unread.add(new Span(held.partition(), Math.max(from, held.from()), held.until()));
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
    spans = unread.stream().filter(Span::hasRecords).toList();
    return new Offsets(next);
  }

  /** Null for an empty topic. */
  @Nullable Layout layout(ReadOptions options, List<String> warnings) {
    List<String> notes = new ArrayList<>();
    try {
      byte[] text = sampleAsText();
      Source source = new Source(file, false, UTF_8.name(), new Syntax.Plain(false), 0, 0);
      Sniffer.Found found = new Sniffer(source, text, options).find();
      if (found == null && sample.messages().isEmpty()) {
        warnings.add(topic + " is empty.");
        return null;
      }
      if (found == null || !(found.source().syntax() instanceof Syntax.ByLine)) {
        throw new UnreadableLog(
            "has records that are not JSON objects or lines of an access log; give --format lines"
                + " if each is one query");
      }
      Opener opener = (same, offset) -> new ByteArrayInputStream(text);
      Layout layout = new Sampler(found.source(), options, opener, notes).layout(found.headings());
      notes.forEach(note -> warnings.add(topic + " " + note + "."));
      return layout == null || layout.columns().has(Role.TIME) ? layout : withTimestamp(layout);
    } catch (IOException | UnreadableLog e) {
      throw Quotes.failure(file, e);
    }
  }

  /** One record a line, without those that could mislead detection. */
  private byte[] sampleAsText() {
    List<String> lines =
        sample.messages().stream()
            .filter(message -> message.value.length <= Lines.MAX_BYTES)
            .map(message -> new String(message.value, UTF_8).replaceAll("[\r\n]", " ").strip())
            .filter(line -> !Encodings.isDamaged(line) && line.indexOf(0) < 0)
            .toList();
    List<String> objects =
        lines.stream().filter(l -> l.startsWith("{") && l.endsWith("}")).toList();
    List<String> kept = objects.size() * 4 >= lines.size() ? objects : lines;
    return (String.join("\n", kept) + "\n").getBytes(UTF_8);
  }

  private static Layout withTimestamp(Layout layout) {
    Columns columns = layout.columns();
    List<String> headings = new ArrayList<>(columns.headings());
    Map<Role, List<Integer>> roles = new EnumMap<>(columns.roles());
    roles.put(Role.TIME, List.of(headings.size()));
    headings.add(TIMESTAMP);
    Notation notation =
        new Notation("epoch-millis", DayOrder.UNKNOWN, null, layout.notation().decimalMark(), 0);
    return new Layout(
        layout.source(),
        new Columns(headings, roles, columns.asAsked()),
        notation,
        layout.params());
  }

  /**
   * The Kafka timestamps that searches in a range can have. If the sample shows that timestamps and
   * the searches' own times differ widely, as after a backfill, that side is left open.
   */
  private TimeRange timestamps(TimeRange needed, Layout layout, Reading reading) {
    LineParser parser = ((Syntax.ByLine) layout.source().syntax()).parser();
    RowReader reader = new RowReader(layout, reading);
    Row row = new Row();
    int early = 0;
    int late = 0;
    for (Message message : sample.messages()) {
      KafkaRows.fill(row, parser, message.value, message.timestamp, layout.columns());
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

  JavaRDD<QueryEvent> searches(
      SparkSession spark,
      Layout layout,
      TimeRange needed,
      Reading reading,
      CollectionAccumulator<TaskSearches.Sent> tallies,
      int group) {
    List<Span> parts = broker.within(spans, timestamps(needed, layout, reading), reading.now());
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
            .option("startingOffsets", offsets(parts, Span::from))
            .option("endingOffsets", offsets(parts, Span::until))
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
                SearchReader one =
                    new SearchReader(layout, new KafkaRows(records, layout), reading);
                return new TaskSearches(List.of(one).iterator(), tallies, group, task);
              },
              false);
    } catch (Exception e) {
      // Spark throws its checked exceptions undeclared.
      throw Broker.failure(topic.toString(), e);
    }
  }

  /** About how much the searches that were last asked for take up. */
  long bytes() {
    return sample.bytesIn(asked);
  }

  /**
   * Warns if retention overtook the reading, which the connector tells only its log. Transactions
   * and compaction leave offsets without a record too, so a shortfall alone proves nothing.
   *
   * @param records how many the reading gave
   */
  void checkRetention(long records, Consumer<String> warn) {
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

  private String offsets(List<Span> parts, ToLongFunction<Span> end) {
    Map<String, Long> offsets = new TreeMap<>();
    parts.forEach(
        s -> offsets.put(Integer.toString(s.partition().partition()), end.applyAsLong(s)));
    return Json.write(Map.of(topic.name(), offsets));
  }
}
