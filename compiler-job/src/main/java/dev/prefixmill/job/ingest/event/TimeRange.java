package dev.prefixmill.job.ingest.event;

import java.io.Serializable;

/** Epoch milliseconds from {@code from} up to, but not including, {@code until}. */
public record TimeRange(long from, long until) implements Serializable {
  public static final TimeRange ALL = new TimeRange(Long.MIN_VALUE, Long.MAX_VALUE);
}
