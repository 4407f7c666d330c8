package dev.prefixmill.job.ingest.split;

import dev.prefixmill.job.ingest.detect.LogSchema;
import dev.prefixmill.job.ingest.detect.TableBoundaries;
import dev.prefixmill.job.ingest.format.LineReader;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.source.GunzipStream;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The rows of one split, less those that are passed over without a count. */
public final class SplitRowReader implements RowReader {
  private final InputStream content;
  private final RowReader rows;
  private final long until;
  private final @Nullable TableBoundaries edges;

  private SplitRowReader(InputStream content, RowReader rows, LogSplit split) {
    this.content = content;
    this.rows = rows;
    this.until = split.until();
    LogSchema layout = split.layout();
    edges =
        layout.source().isTable() ? new TableBoundaries(layout.columns(), split.inside()) : null;
  }

  public static SplitRowReader open(LogSplit split, LogOpener opener) {
    RowSource source = split.layout().source();
    // The byte before the range tells whether a line starts on its first.
    long from = !source.isSplittable() ? 0 : split.exact() ? split.from() : split.from() - 1;
    try {
      InputStream content = source.content(opener, from);
      try {
        if (!source.isSplittable()) {
          return new SplitRowReader(content, source.rows(content), split);
        }
        boolean first = split.from() == source.start();
        LineReader lines =
            new LineReader(content, from, first ? source.linesAbove() : LineReader.UNCOUNTED);
        if (!split.exact()) {
          lines.next();
        }
        return new SplitRowReader(content, source.rows(lines), split);
      } catch (IOException | RuntimeException e) {
        content.close();
        throw e;
      }
    } catch (IOException | UnreadableLogException e) {
      throw SafeText.failure(source.file(), e);
    }
  }

  @Override
  public boolean next(RawRow row) throws IOException {
    while ((rows.offset() < until || (edges != null && edges.isAfterGap())) && rows.next(row)) {
      if (rows.endedMidLine() && wasCutShort()) {
        row.skip(SkipReason.CUT_OFF, "");
      }
      if (edges == null ? !row.isBlank() : edges.counts(row)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the rows read so far end in the table of searches; null if that is as it began. */
  @Nullable Boolean endsInside() {
    return (edges != null && edges.crossedEdge()) ? edges.isInside() : null;
  }

  @Override
  public String place() {
    return rows.place();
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
