package dev.prefixmill.job.ingest;

import dev.prefixmill.job.ingest.row.Lines;
import dev.prefixmill.job.ingest.row.Row;
import dev.prefixmill.job.ingest.row.Rows;
import dev.prefixmill.job.ingest.row.Skip;
import dev.prefixmill.job.ingest.row.UnreadableLog;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The rows of one split, less those that are passed over without a count. */
final class SplitRows implements Rows {
  private final InputStream content;
  private final Rows rows;
  private final long until;
  private final @Nullable TableEdges edges;

  private SplitRows(InputStream content, Rows rows, Split split) {
    this.content = content;
    this.rows = rows;
    this.until = split.until();
    Layout layout = split.layout();
    edges = layout.source().isTable() ? new TableEdges(layout.columns(), split.inside()) : null;
  }

  static SplitRows open(Split split, Opener opener) {
    Source source = split.layout().source();
    // The byte before the range tells whether a line starts on its first.
    long from = !source.isSplittable() ? 0 : split.exact() ? split.from() : split.from() - 1;
    try {
      InputStream content = source.content(opener, from);
      try {
        if (!source.isSplittable()) {
          return new SplitRows(content, source.rows(content), split);
        }
        boolean first = split.from() == source.start();
        Lines lines = new Lines(content, from, first ? source.linesAbove() : Lines.UNCOUNTED);
        if (!split.exact()) {
          lines.next();
        }
        return new SplitRows(content, source.rows(lines), split);
      } catch (IOException | RuntimeException e) {
        content.close();
        throw e;
      }
    } catch (IOException | UnreadableLog e) {
      throw Quotes.failure(source.file(), e);
    }
  }

  @Override
  public boolean next(Row row) throws IOException {
    while ((rows.offset() < until || (edges != null && edges.isAfterGap())) && rows.next(row)) {
      if (rows.endedMidLine() && wasCutShort()) {
        row.skip(Skip.CUT_OFF, "");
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
    return content instanceof Gunzipped gzip && gzip.wasCutShort();
  }

  @Override
  public void close() throws IOException {
    try (content) {
      rows.close();
    }
  }
}
