package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;

/**
 * The settings that all the tasks of one run share.
 *
 * @param now the driver's clock when the logs were opened, so that a retried task skips the same
 *     far-future rows
 * @param byNetwork whether all the public addresses of one network are one user
 */
public record ReadContext(ReadOptions options, long now, boolean byNetwork)
    implements RecordParser.Factory<QueryEvent> {
  @Override
  public RecordParser<QueryEvent> parserFor(LogSchema schema) {
    return new EventParser(schema, this);
  }
}
