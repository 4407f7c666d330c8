package dev.prefixmill.job.ingest.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.detect.schema.SchemaSampler;
import dev.prefixmill.job.ingest.detect.schema.SniffedTable;
import dev.prefixmill.job.ingest.detect.schema.ValueFormats;
import dev.prefixmill.job.ingest.detect.sniff.FormatSniffer;
import dev.prefixmill.job.ingest.event.EventParser;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.ReadContext;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.format.text.LineParser;
import dev.prefixmill.job.ingest.format.text.LineReader;
import dev.prefixmill.job.ingest.source.KafkaAddress;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import dev.prefixmill.job.ingest.value.DateOrder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Some records of a topic, and what they show: its schema, its size, and how well its timestamps
 * follow its events' own times.
 *
 * @param records none has a null value
 * @param offsets how many offsets were scanned to find them
 */
record TopicSample(List<ConsumerRecord<byte[], byte[]>> records, long offsets) {
  static final String TIMESTAMP = "Kafka timestamp";

  /** How far an event's own time may be after its record's Kafka timestamp. */
  private static final long MAX_CLOCK_SKEW_MILLIS = 5 * 60_000;

  /** How far an event's own time may be before its record's Kafka timestamp. */
  private static final long MAX_DELAY_MILLIS = 60 * 60_000;

  /** Estimates how many bytes of values some ranges hold. */
  long estimateBytes(List<OffsetRange> ranges) {
    double bytes = records.stream().mapToLong(record -> record.value().length).sum();
    return Math.round(bytes / Math.max(1, offsets) * OffsetRange.totalSize(ranges));
  }

  /** Infers the schema from the sample. Returns null for an empty topic. */
  @Nullable LogSchema detectSchema(
      LogFile file, KafkaAddress topic, ReadOptions options, List<String> warnings) {
    List<String> notes = new ArrayList<>();
    try {
      refuseBinary();
      byte[] text = sampleAsText();
      SniffedTable found = FormatSniffer.sniff(RowSource.ofText(file, false, UTF_8), text, options);
      if (found == null && records.isEmpty()) {
        warnings.add(topic + " is empty.");
        return null;
      }
      if (found == null || !(found.source().spec() instanceof FormatSpec.LineBased)) {
        throw new UnreadableLogException(
            "has records that are not JSON objects or lines of an access log; give --format lines"
                + " if each is one query");
      }
      LogOpener opener = (same, offset) -> new ByteArrayInputStream(text);
      LogSchema schema = SchemaSampler.infer(found, options, opener, notes);
      notes.forEach(note -> warnings.add(topic + " " + note + "."));
      return schema == null || schema.columns().has(Role.TIME) ? schema : withTimestamp(schema);
    } catch (IOException | UnreadableLogException e) {
      throw SafeText.readFailure(file, e);
    }
  }

  /**
   * Joins the sample into a text with one record a line, leaving out binary and damaged records,
   * which could mislead detection.
   */
  private byte[] sampleAsText() {
    List<String> lines =
        records.stream()
            .map(ConsumerRecord::value)
            .filter(value -> value.length <= LineReader.MAX_BYTES)
            .map(TopicSample::asLine)
            .filter(line -> !Encodings.isDamaged(line) && line.indexOf(0) < 0)
            .toList();
    List<String> objects =
        lines.stream().filter(l -> l.startsWith("{") && l.endsWith("}")).toList();
    List<String> kept = objects.size() * 4 >= lines.size() ? objects : lines;
    return (String.join("\n", kept) + "\n").getBytes(UTF_8);
  }

  /** Adds the Kafka timestamp as the time column, for records that have no time of their own. */
  private static LogSchema withTimestamp(LogSchema schema) {
    ColumnMapping columns = schema.columns();
    List<String> headings = new ArrayList<>(columns.headings());
    Map<Role, List<Integer>> roles = new EnumMap<>(columns.roles());
    roles.put(Role.TIME, List.of(headings.size()));
    headings.add(TIMESTAMP);
    ValueFormats formats =
        new ValueFormats(
            "epoch-millis",
            DateOrder.UNKNOWN,
            null,
            schema.formats().decimalMark(),
            0,
            List.of(),
            schema.formats().paging());
    return new LogSchema(
        schema.source(),
        new ColumnMapping(headings, roles, columns.requestedRoles()),
        formats,
        schema.requests());
  }

  /**
   * Returns the Kafka timestamps that the events of a time range can have. If over 2% of the sample
   * differ more than is allowed for, as after a backfill, that side of the range is left open.
   */
  TimeRange timestamps(TimeRange needed, LogSchema schema, ReadContext context) {
    LineParser lines = KafkaRowReader.parserFor(schema);
    EventParser events = new EventParser(schema, context);
    RawRow row = new RawRow();
    int skewed = 0;
    int delayed = 0;
    for (var record : records) {
      KafkaRowReader.fill(row, lines, record.value(), record.timestamp(), schema.columns());
      QueryEvent event = events.parse(row);
      skewed += event != null && event.time() > record.timestamp() + MAX_CLOCK_SKEW_MILLIS ? 1 : 0;
      delayed += event != null && event.time() < record.timestamp() - MAX_DELAY_MILLIS ? 1 : 0;
    }
    int sampled = records.size();
    boolean fromStart = needed.from() <= 0 || skewed * 50 > sampled;
    boolean toEnd = needed.until() >= context.now() || delayed * 50 > sampled;
    return new TimeRange(
        fromStart ? 0 : needed.from() - MAX_CLOCK_SKEW_MILLIS,
        toEnd ? Long.MAX_VALUE : needed.until() + MAX_DELAY_MILLIS);
  }

  private static String asLine(byte[] value) {
    int start = SchemaRegistry.textStart(value);
    return new String(value, start, value.length - start, UTF_8).replaceAll("[\r\n]", " ").strip();
  }

  private void refuseBinary() {
    if (records.stream().filter(record -> SchemaRegistry.isBinary(record.value())).count() * 2
        > records.size()) {
      throw new UnreadableLogException(
          "has Avro or Protobuf records of a Schema Registry, and only its JSON records can be read; decode them with Spark's from_avro or from_protobuf, and give the result as a table or a DataFrame");
    }
  }
}
