package dev.prefixmill.job.ingest.kafka;

import java.util.List;
import org.apache.kafka.common.TopicPartition;

/** The offsets of a partition from {@code from} up to, but not including, {@code until}. */
record OffsetRange(TopicPartition partition, long from, long until) {
  long size() {
    return until - from;
  }

  static long totalSize(List<OffsetRange> ranges) {
    return ranges.stream().mapToLong(OffsetRange::size).sum();
  }

  static List<OffsetRange> withoutEmpty(List<OffsetRange> ranges) {
    return ranges.stream().filter(range -> range.size() > 0).toList();
  }
}
