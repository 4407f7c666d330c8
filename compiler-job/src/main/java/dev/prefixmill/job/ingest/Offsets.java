package dev.prefixmill.job.ingest;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * How far Kafka topics have been read.
 *
 * @param next the first offset not yet read, by the topic's {@link Broker#identity} and partition
 */
public record Offsets(Map<String, Long> next) {
  public static final Offsets NONE = new Offsets(Map.of());

  public Offsets {
    next = Collections.unmodifiableMap(new TreeMap<>(next));
  }

  public boolean isEmpty() {
    return next.isEmpty();
  }
}
