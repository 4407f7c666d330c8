package dev.prefixmill.job.ingest.kafka;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.SchemaSampler;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.source.KafkaAddress;
import dev.prefixmill.job.ingest.source.SafeText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * The driver's few questions about a topic: its identity, its offsets, and a sample of its records.
 */
public final class TopicClient {
  /** The offsets of a partition from {@code from} up to, but not including, {@code until}. */
  public record OffsetRange(TopicPartition partition, long from, long until) {
    boolean hasRecords() {
      return from < until;
    }
  }

  /** A record's value and its Kafka timestamp. */
  static final class SampledRecord {
    final byte[] value;
    final long timestamp;

    SampledRecord(byte[] value, long timestamp) {
      this.value = value;
      this.timestamp = timestamp;
    }
  }

  /**
   * Some records of a topic.
   *
   * @param offsets how many were gone through to find them
   */
  record TopicSample(List<SampledRecord> messages, long offsets) {
    /** About how many bytes of values there are in some spans. */
    long bytesIn(List<OffsetRange> spans) {
      double bytes = messages.stream().mapToLong(message -> message.value.length).sum();
      long wanted = spans.stream().mapToLong(span -> span.until - span.from).sum();
      return Math.round(bytes / Math.max(1, offsets) * wanted);
    }
  }

  private static final long SAMPLE_BYTES = 16 << 20;
  private static final int SAMPLED_PARTITIONS = 4;

  private final KafkaAddress topic;

  public TopicClient(KafkaAddress topic) {
    this.topic = topic;
  }

  /** What the partitions hold now. */
  public List<OffsetRange> spans() {
    return ask(
        consumer -> {
          List<TopicPartition> partitions =
              consumer.partitionsFor(topic.name()).stream()
                  .map(info -> new TopicPartition(info.topic(), info.partition()))
                  .sorted(Comparator.comparingInt(TopicPartition::partition))
                  .toList();
          if (partitions.isEmpty()) {
            throw new Failure("there is no topic at " + topic + "; check its name");
          }
          Map<TopicPartition, Long> from = consumer.beginningOffsets(partitions);
          Map<TopicPartition, Long> until = consumer.endOffsets(partitions);
          return partitions.stream()
              .map(p -> new OffsetRange(p, from.getOrDefault(p, 0L), until.getOrDefault(p, 0L)))
              .toList();
        });
  }

  /** How many offsets of the spans now lie before the start of their partitions. */
  long dropped(List<OffsetRange> spans) {
    List<TopicPartition> partitions = spans.stream().map(OffsetRange::partition).toList();
    Map<TopicPartition, Long> starts = ask(consumer -> consumer.beginningOffsets(partitions));
    return spans.stream()
        .mapToLong(
            s -> Math.max(0, Math.min(s.until, starts.getOrDefault(s.partition, 0L)) - s.from))
        .sum();
  }

  /**
   * Names the topic by its cluster's id and its own, which stay when the brokers move, and change
   * when the topic is deleted and made again.
   */
  String identity() {
    try (Admin admin = Admin.create(settings())) {
      String cluster = admin.describeCluster().clusterId().get();
      var topics = admin.describeTopics(List.of(topic.name())).allTopicNames().get();
      return cluster + "/" + topic.name() + "/" + topics.values().iterator().next().topicId();
    } catch (KafkaException | ExecutionException e) {
      throw failure(topic.toString(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure(topic.toString(), e);
    }
  }

  /**
   * Records from both ends of the largest partitions. Transactions and compaction leave offsets
   * without a record, so it looks further until it has some: an empty sample means an empty topic.
   */
  TopicSample sample(List<OffsetRange> spans) {
    if (spans.isEmpty()) {
      return new TopicSample(List.of(), 0);
    }
    List<OffsetRange> largestFirst =
        spans.stream().sorted(Comparator.comparingLong(s -> s.from - s.until)).toList();
    int each = SchemaSampler.ROWS / Math.min(spans.size(), SAMPLED_PARTITIONS) / 2;
    return ask(
        consumer -> {
          List<SampledRecord> messages = new ArrayList<>();
          long offsets = 0;
          int sampled = 0;
          for (OffsetRange span : largestFirst) {
            int before = messages.size();
            long tail = Math.max(span.from, span.until - each);
            offsets +=
                fetch(consumer, new OffsetRange(span.partition, tail, span.until), each, messages);
            offsets +=
                fetch(consumer, new OffsetRange(span.partition, span.from, tail), each, messages);
            if (messages.size() > before && ++sampled == SAMPLED_PARTITIONS) {
              break;
            }
          }
          return new TopicSample(messages, offsets);
        });
  }

  /** Takes the first records of a span, and returns how many offsets that went through. */
  private long fetch(
      Consumer<byte[], byte[]> consumer, OffsetRange span, int most, List<SampledRecord> into) {
    consumer.assign(List.of(span.partition));
    consumer.seek(span.partition, span.from);
    long timeout = Long.parseLong(topic.settings().getOrDefault("default.api.timeout.ms", "0"));
    long movedAt = System.nanoTime();
    long bytes = 0;
    int taken = 0;
    for (long reached = span.from; reached < span.until; ) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(200))) {
        if (record.offset() < span.until && record.value() != null) {
          into.add(new SampledRecord(record.value(), record.timestamp()));
          bytes += record.value().length;
          if (++taken == most || bytes >= SAMPLE_BYTES) {
            return record.offset() + 1 - span.from;
          }
        }
      }
      long position = consumer.position(span.partition);
      if (position > reached) {
        reached = position;
        movedAt = System.nanoTime();
      } else if (System.nanoTime() - movedAt > timeout * 1_000_000) {
        throw new TimeoutException("No records came.");
      }
    }
    return span.until - span.from;
  }

  /** The parts of the spans whose Kafka timestamps lie in a range. */
  List<OffsetRange> within(List<OffsetRange> spans, TimeRange range, long now) {
    if (range.from() <= 0 && range.until() >= now) {
      return spans;
    }
    return ask(
        consumer -> {
          var starts = firstAt(consumer, spans, Math.max(0, range.from()));
          var ends = firstAt(consumer, spans, Math.max(0, range.until()));
          List<OffsetRange> parts = new ArrayList<>();
          for (OffsetRange span : spans) {
            OffsetAndTimestamp start = starts.get(span.partition);
            OffsetAndTimestamp end = ends.get(span.partition);
            long from = range.from() <= 0 ? span.from : start == null ? span.until : start.offset();
            // One record stamped in the future must not hide all those after it.
            long until = span.until;
            if (end != null && end.timestamp() <= now) {
              until = Math.min(until, end.offset());
            }
            if (from < until) {
              parts.add(new OffsetRange(span.partition, from, until));
            }
          }
          return parts;
        });
  }

  private static Map<TopicPartition, OffsetAndTimestamp> firstAt(
      Consumer<byte[], byte[]> consumer, List<OffsetRange> spans, long time) {
    Map<TopicPartition, Long> times = new HashMap<>();
    spans.forEach(span -> times.put(span.partition, time));
    return consumer.offsetsForTimes(times);
  }

  private Map<String, Object> settings() {
    Map<String, Object> settings = new HashMap<>(topic.settings());
    settings.remove("group.id");
    settings.put("bootstrap.servers", topic.brokers());
    return settings;
  }

  private <T> T ask(Function<Consumer<byte[], byte[]>, T> question) {
    Map<String, Object> settings = settings();
    settings.put("auto.offset.reset", "earliest");
    settings.put("fetch.max.wait.ms", "50");
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    try (Consumer<byte[], byte[]> consumer = new KafkaConsumer<>(settings, bytes, bytes)) {
      return question.apply(consumer);
    } catch (KafkaException e) {
      throw failure(topic.toString(), e);
    }
  }

  static Failure failure(String topic, Throwable thrown) {
    Throwable root = SafeText.root(thrown);
    boolean silent =
        root instanceof TimeoutException || root instanceof java.util.concurrent.TimeoutException;
    return new Failure(
        silent
            ? "no broker answers at "
                + topic
                + "; check that it is running, and its address and security settings"
            : "cannot read "
                + topic
                + " ("
                + withoutSecrets(SafeText.cause(root))
                + "); check the address and the client settings",
        thrown);
  }

  /** Kafka quotes the word at which it cannot parse a login, and that may be the password. */
  private static String withoutSecrets(String cause) {
    return cause.matches("(Value not specified for key|Invalid login module control flag) '.*")
        ? "sasl.jaas.config is malformed"
        : cause;
  }
}
