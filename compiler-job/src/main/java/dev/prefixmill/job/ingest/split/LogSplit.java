package dev.prefixmill.job.ingest.split;

import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.source.LogFile;
import java.io.Serializable;

/**
 * The rows of a log that start in a range of bytes. The last of them may end beyond the range.
 *
 * @param aligned whether a row is known to start at {@code from}; if not, reading starts at the
 *     next line
 * @param insideTable whether the range starts in the table of searches, and not in another table
 *     below it
 */
public record LogSplit(
    LogSchema schema, long from, long until, boolean aligned, boolean insideTable)
    implements Serializable {

  public static LogSplit whole(LogSchema schema) {
    return new LogSplit(schema, schema.source().firstUnread(), Long.MAX_VALUE, true, true);
  }

  /** About how much work the split is, in bytes of plain text. */
  long estimatedBytes() {
    RowSource source = schema.source();
    long bytes = Math.max(0, Math.min(until, source.file().size()) - from);
    return source.gzipped() || source.spec() instanceof FormatSpec.Sheet
        ? LogFile.USUAL_COMPRESSION * bytes
        : bytes;
  }
}
