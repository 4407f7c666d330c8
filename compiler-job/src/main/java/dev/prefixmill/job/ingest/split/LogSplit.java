package dev.prefixmill.job.ingest.split;

import dev.prefixmill.job.ingest.detect.LogSchema;
import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.source.LogFile;
import java.io.Serializable;

/**
 * The rows of a log that start in a range of bytes.
 *
 * @param exact whether a row is known to start at {@code from}; if not, the next line is the first
 * @param inside whether the range starts in the table of searches rather than in another below it
 */
public record LogSplit(LogSchema layout, long from, long until, boolean exact, boolean inside)
    implements Serializable {

  static LogSplit whole(LogSchema layout) {
    return new LogSplit(layout, layout.source().start(), Long.MAX_VALUE, true, true);
  }

  /** About how much work the split is, in bytes of plain text. */
  long weight() {
    RowSource source = layout.source();
    long bytes = Math.max(0, Math.min(until, source.file().size()) - from);
    return source.gzipped() || source.syntax() instanceof FormatSpec.XlsxSheet
        ? LogFile.USUAL_COMPRESSION * bytes
        : bytes;
  }
}
