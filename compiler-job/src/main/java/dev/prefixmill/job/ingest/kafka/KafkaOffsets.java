package dev.prefixmill.job.ingest.kafka;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * The checkpoint of an incremental run: how far each Kafka partition has been read.
 *
 * @param next the first offset not yet read, by the topic's {@link TopicClient#identity} and
 *     partition
 */
public record KafkaOffsets(Map<String, Long> next) {
  public static final KafkaOffsets NONE = new KafkaOffsets(Map.of());

  public KafkaOffsets {
    next = Collections.unmodifiableMap(new TreeMap<>(next));
  }

  public boolean isEmpty() {
    return next.isEmpty();
  }
}
