package dev.prefixmill.job.count;

import dev.prefixmill.job.runtime.HadoopFolder;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Writes one partition of the counts, on an executor. */
final class PartWriter implements Counter.Sink {
  record Result(Counts.Part part, Totals totals, Uncounted uncounted) implements Serializable {}

  private final HadoopFolder folder;
  private final ParquetOut queries;
  private final Totals totals = new Totals();
  private final Packer packer = new Packer();
  private @Nullable ParquetOut carried;

  PartWriter(HadoopFolder folder) {
    this.folder = folder;
    queries =
        new ParquetOut(
            folder,
            HadoopFolder.attemptName("queries", ".parquet"),
            Counts.QUERIES,
            "context",
            "verdict");
  }

  @Override
  public void query(long hash, Scored query, byte[] history) {
    totals.add(query);
    queries.write(
        hash,
        query.context(),
        query.key(),
        query.text(),
        query.verdict().name(),
        query.votes(),
        query.people(),
        query.decayed(),
        query.lift(),
        query.weight(),
        history);
  }

  @Override
  public void carry(long order, Sighting sighting) {
    if (carried == null) {
      carried =
          new ParquetOut(folder, HadoopFolder.attemptName("_votes", ".parquet"), Counts.VOTES);
    }
    carried.write(order, sighting.pack(packer));
  }

  Result finish(Uncounted uncounted) {
    long bytes = queries.finish() + (carried == null ? 0 : carried.finish());
    return new Result(
        new Counts.Part(queries.name(), carried == null ? null : carried.name(), bytes),
        totals,
        uncounted);
  }
}
