package dev.prefixmill.job.ingest.split;

import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.detect.schema.TableBoundaries;
import dev.prefixmill.job.ingest.format.FileEnd;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.format.text.LineReader;
import dev.prefixmill.job.ingest.source.GunzipStream;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one split, leaving out blank lines, comments and repeated headers. */
public final class SplitRowReader implements RowReader {
  private final InputStream content;
  private final RowReader rows;
  private final long until;
  private final RowSource source;
  private long rowStart;
  private boolean midLine;
  private boolean exhausted;
  private final @Nullable TableBoundaries boundaries;

  private SplitRowReader(InputStream content, RowReader rows, LogSplit split) {
    this.content = content;
    this.rows = rows;
    this.until = split.until();
    LogSchema schema = split.schema();
    source = schema.source();
    boundaries =
        schema.source().isTable()
            ? new TableBoundaries(schema.columns(), split.insideTable())
            : null;
  }

  public static SplitRowReader open(LogSplit split, LogOpener opener) {
    RowSource source = split.schema().source();
    // The byte before the range tells whether a line starts on its first.
    long from = !source.isSplittable() ? 0 : split.aligned() ? split.from() : split.from() - 1;
    try {
      InputStream content = source.content(opener, from);
      try {
        if (!source.isSplittable()) {
          return new SplitRowReader(content, source.rows(content), split);
        }
        boolean first = split.from() == source.start();
        LineReader lines =
            new LineReader(content, from, first ? source.linesAbove() : LineReader.UNCOUNTED);
        if (!split.aligned()) {
          lines.next();
        }
        return new SplitRowReader(content, source.rows(lines), split);
      } catch (IOException | RuntimeException e) {
        content.close();
        throw e;
      }
    } catch (IOException | UnreadableLogException e) {
      throw SafeText.readFailure(source.file(), e);
    }
  }

  @Override
  public boolean next(RawRow row) throws IOException {
    while (rows.offset() < until || (boundaries != null && boundaries.isAfterGap())) {
      long start = rows.offset();
      exhausted = !rows.next(row);
      if (exhausted) {
        return false;
      }
      rowStart = start;
      midLine = rows.endedMidLine();
      if (midLine && wasCutShort()) {
        row.skip(SkipReason.CUT_OFF);
      }
      if ((boundaries == null ? !row.isBlank() : boundaries.classify(row))
          && start >= source.resumeAt()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public @Nullable FileEnd end(boolean countedMidLine) {
    if (!exhausted && !midLine) {
      return null;
    }
    long unzipped = content instanceof GunzipStream gzip ? gzip.position() : -1;
    // A row that is still being written is read again, whole, by a later run.
    long next =
        midLine && !countedMidLine && rowStart >= source.resumeAt() ? rowStart : rows.offset();
    return new FileEnd(unzipped, source.isAppendable() ? next : -1, countedMidLine);
  }

  /**
   * Whether the last row read was in the table of searches, or null if no header was crossed, so
   * that it depends on where the split began.
   */
  @Nullable Boolean endsInside() {
    return (boundaries != null && boundaries.crossedBoundary()) ? boundaries.isInside() : null;
  }

  @Override
  public String location() {
    return rows.location();
  }

  @Override
  public long offset() {
    return rows.offset();
  }

  @Override
  public boolean endedMidLine() {
    return rows.endedMidLine();
  }

  @Override
  public boolean wasCutShort() {
    return content instanceof GunzipStream gzip && gzip.wasCutShort();
  }

  @Override
  public void close() throws IOException {
    try (content) {
      rows.close();
    }
  }
}
