package dev.prefixmill.job.ingest.kafka;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.schema.SchemaSampler;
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
import org.apache.commons.lang3.exception.ExceptionUtils;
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
 * Asks the brokers about a topic, on the driver: its identity, its offsets, and a sample of its
 * records. Each call opens and closes a client of its own.
 */
final class TopicClient {
  private static final long SAMPLE_BYTES = 16 << 20;
  private static final int SAMPLED_PARTITIONS = 4;
  private static final long QUICK_STALL_MILLIS = 3000;

  private final KafkaAddress topic;

  TopicClient(KafkaAddress topic) {
    this.topic = topic;
  }

  /** Returns the offsets that each partition holds now. */
  List<OffsetRange> currentRanges() {
    return withConsumer(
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

  /** Counts the offsets of the ranges that retention has removed by now. */
  long countDropped(List<OffsetRange> ranges) {
    List<TopicPartition> partitions = ranges.stream().map(OffsetRange::partition).toList();
    Map<TopicPartition, Long> starts =
        withConsumer(consumer -> consumer.beginningOffsets(partitions));
    return ranges.stream()
        .mapToLong(
            s ->
                Math.max(0, Math.min(s.until(), starts.getOrDefault(s.partition(), 0L)) - s.from()))
        .sum();
  }

  /**
   * Names the topic by its cluster's id and its own, which stay when the brokers move, and change
   * when the topic is deleted and made again.
   */
  String identity() {
    try (Admin admin = Admin.create(connecting(topic.forLookups()))) {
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
   * Samples both ends of the largest partitions. Transactions and compaction leave offsets without
   * a record, so the scan goes on until it finds some. An empty sample therefore means an empty
   * topic.
   */
  TopicSample sample(List<OffsetRange> ranges) {
    // A consumer that has read to the end waits there before it fetches elsewhere, so a short wait
    // is quickest. Tiered storage answers such a fetch with nothing, and then needs a long wait.
    Map<String, String> quick = topic.forLookups();
    quick.putIfAbsent(KafkaAddress.FETCH_WAIT, "50");
    try {
      return sample(ranges, quick, QUICK_STALL_MILLIS);
    } catch (Failure e) {
      if (!(e.getCause() instanceof TimeoutException)) {
        throw e;
      }
      Map<String, String> patient = topic.forFetches();
      return sample(
          ranges, patient, Long.parseLong(patient.getOrDefault(KafkaAddress.API_TIMEOUT, "0")));
    }
  }

  private TopicSample sample(
      List<OffsetRange> ranges, Map<String, String> settings, long stallMillis) {
    if (ranges.isEmpty()) {
      return new TopicSample(List.of(), 0);
    }
    List<OffsetRange> largestFirst =
        ranges.stream().sorted(Comparator.comparingLong(OffsetRange::size).reversed()).toList();
    int perEnd = SchemaSampler.SAMPLE_ROWS / Math.min(ranges.size(), SAMPLED_PARTITIONS) / 2;
    return withConsumer(
        settings,
        consumer -> {
          List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
          long offsets = 0;
          int sampled = 0;
          for (OffsetRange range : largestFirst) {
            int before = records.size();
            long tail = Math.max(range.from(), range.until() - perEnd);
            OffsetRange end = new OffsetRange(range.partition(), tail, range.until());
            OffsetRange start = new OffsetRange(range.partition(), range.from(), tail);
            offsets += fetch(consumer, end, perEnd, stallMillis, records);
            offsets += fetch(consumer, start, perEnd, stallMillis, records);
            if (records.size() > before && ++sampled == SAMPLED_PARTITIONS) {
              break;
            }
          }
          return new TopicSample(records, offsets);
        });
  }

  /** Adds the first records of a range to a list, and returns how many offsets it scanned. */
  private long fetch(
      Consumer<byte[], byte[]> consumer,
      OffsetRange range,
      int maxRecords,
      long stallMillis,
      List<ConsumerRecord<byte[], byte[]>> into) {
    consumer.assign(List.of(range.partition()));
    consumer.seek(range.partition(), range.from());
    long movedAt = System.nanoTime();
    long bytes = 0;
    int taken = 0;
    for (long reached = range.from(); reached < range.until(); ) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(200))) {
        if (record.offset() < range.until() && record.value() != null) {
          into.add(record);
          bytes += record.value().length;
          if (++taken == maxRecords || bytes >= SAMPLE_BYTES) {
            return record.offset() + 1 - range.from();
          }
        }
      }
      long position = consumer.position(range.partition());
      if (position > reached) {
        reached = position;
        movedAt = System.nanoTime();
      } else if (System.nanoTime() - movedAt > stallMillis * 1_000_000) {
        throw new TimeoutException("No records came.");
      }
    }
    return range.size();
  }

  /** Narrows the ranges to the records whose Kafka timestamps lie in a time range. */
  List<OffsetRange> narrowToTimes(List<OffsetRange> ranges, TimeRange times, long now) {
    if (times.from() <= 0 && times.until() >= now) {
      return ranges;
    }
    return withConsumer(
        consumer -> {
          var starts = offsetsAt(consumer, ranges, Math.max(0, times.from()));
          var ends = offsetsAt(consumer, ranges, Math.max(0, times.until()));
          List<OffsetRange> parts = new ArrayList<>();
          for (OffsetRange range : ranges) {
            OffsetAndTimestamp start = starts.get(range.partition());
            OffsetAndTimestamp end = ends.get(range.partition());
            long from =
                times.from() <= 0 ? range.from() : start == null ? range.until() : start.offset();
            // One record stamped in the future must not hide all those after it.
            long until = range.until();
            if (end != null && end.timestamp() <= now) {
              until = Math.min(until, end.offset());
            }
            if (from < until) {
              parts.add(new OffsetRange(range.partition(), from, until));
            }
          }
          return parts;
        });
  }

  private static Map<TopicPartition, OffsetAndTimestamp> offsetsAt(
      Consumer<byte[], byte[]> consumer, List<OffsetRange> ranges, long time) {
    Map<TopicPartition, Long> times = new HashMap<>();
    ranges.forEach(range -> times.put(range.partition(), time));
    return consumer.offsetsForTimes(times);
  }

  private Map<String, Object> connecting(Map<String, String> given) {
    Map<String, Object> settings = new HashMap<>(given);
    settings.remove("group.id");
    settings.put("bootstrap.servers", topic.brokers());
    return settings;
  }

  private <T> T withConsumer(Function<Consumer<byte[], byte[]>, T> call) {
    return withConsumer(topic.forLookups(), call);
  }

  private <T> T withConsumer(
      Map<String, String> given, Function<Consumer<byte[], byte[]>, T> call) {
    Map<String, Object> settings = connecting(given);
    settings.put("auto.offset.reset", "earliest");

    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    try (Consumer<byte[], byte[]> consumer = new KafkaConsumer<>(settings, bytes, bytes)) {
      return call.apply(consumer);
    } catch (KafkaException e) {
      throw failure(topic.toString(), e);
    }
  }

  static Failure failure(String topic, Throwable thrown) {
    Throwable root = ExceptionUtils.getRootCause(thrown);
    boolean timedOut =
        root instanceof TimeoutException || root instanceof java.util.concurrent.TimeoutException;
    return new Failure(
        timedOut
            ? "no broker answers at "
                + topic
                + "; check that it is running, and its address and security settings"
            : "cannot read "
                + topic
                + " ("
                + withoutSecrets(SafeText.firstLine(root))
                + "); check the address and the client settings",
        thrown);
  }

  /**
   * Hides Kafka's message about a malformed login, which quotes a word that may be the password.
   */
  private static String withoutSecrets(String cause) {
    return cause.matches("(Value not specified for key|Invalid login module control flag) '.*")
        ? "sasl.jaas.config is malformed"
        : cause;
  }
}
