package dev.prefixmill.job.ingest.source;

import java.io.Serializable;

/**
 * A log as it was when listed. What is appended to it afterwards is left for the next run.
 *
 * @param uri absolute and percent-encoded
 * @param size in bytes; -1 for a Kafka topic or a table
 * @param modified epoch milliseconds
 */
public record LogFile(String uri, long size, long modified) implements Serializable {
  /** The usual compression ratio of a log, which is used to size tasks. */
  public static final int USUAL_COMPRESSION = 5;

  public boolean isTopic() {
    return KafkaAddress.isTopic(uri);
  }

  public boolean isTable() {
    return uri.startsWith(TableAddress.PREFIX);
  }
}
