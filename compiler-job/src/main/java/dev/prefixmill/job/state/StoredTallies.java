package dev.prefixmill.job.state;

import dev.prefixmill.job.aggregate.KeyHash;
import dev.prefixmill.job.aggregate.RowId;
import dev.prefixmill.job.aggregate.Tally;
import dev.prefixmill.job.aggregate.TallyMerger;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.runtime.HadoopFolder;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The votes that one table of earlier counts has in a range of hashes, in order. */
public final class StoredTallies implements TallyMerger.Source, AutoCloseable {
  /** Receives each dormant search that no newer vote has woken, as the archive scored it. */
  public interface Sleepers {
    void pass(String context, Verdict verdict, long votes, double weight, boolean isAnonymous);
  }

  /**
   * What to read, and into what.
   *
   * @param from like {@code until}, a hash
   * @param oldestTick earlier votes are dropped
   * @param archived whether the votes become the archived part of a tally, and not the recent one
   * @param sleepers null to take dormant rows like any other
   */
  public record Request(
      long from,
      long until,
      int votersKept,
      long oldestTick,
      boolean archived,
      @Nullable Sleepers sleepers) {}

  private static final List<String> COLUMNS =
      List.of(
          "hash",
          "dormant",
          "kind",
          "context",
          "key",
          "target",
          "history",
          "verdict",
          "votes",
          "weight",
          "anonymous");
  private static final int HASH = 0;
  private static final int DORMANT = 1;
  private static final int KIND = 2;
  private static final int CONTEXT = 3;
  private static final int KEY = 4;
  private static final int TARGET = 5;
  private static final int HISTORY = 6;
  private static final int VERDICT = 7;
  private static final int VOTES = 8;
  private static final int WEIGHT = 9;
  private static final int ANONYMOUS = 10;

  private final HadoopFolder folder;
  private final Iterator<String> files;
  private final Request request;
  private String file = "";
  private @Nullable ParquetColumns row;

  /** Of the row that the cursor is on; -1 if that has been used. */
  private long hash = -1;

  StoredTallies(HadoopFolder folder, List<String> files, Request request) {
    this.folder = folder;
    this.files = files.iterator();
    this.request = request;
  }

  @Override
  public long peek(long named) {
    try {
      while (hash < request.from || (hash < KeyHash.END && passesOver(named))) {
        hash = advance();
      }
      return hash;
    } catch (IOException | RuntimeException e) { // Parquet reports damage in unchecked exceptions.
      throw CountTables.damaged(folder, file, e);
    }
  }

  @Override
  public Tally take() {
    ParquetColumns at = Objects.requireNonNull(row);
    RowId id =
        new RowId(
            EventKind.valueOf(at.getString(KIND)),
            at.getString(CONTEXT),
            at.getString(KEY),
            at.getString(TARGET));
    Tally tally = Tally.empty(id, hash, request.votersKept);
    (request.archived ? tally.archived() : tally.recent())
        .addBytes(at.getBytes(HISTORY), request.oldestTick);
    hash = -1;
    return tally;
  }

  @Override
  public void close() {
    try {
      if (row != null) {
        row.close();
      }
    } catch (IOException e) {
      throw CountTables.damaged(folder, file, e);
    }
  }

  private boolean passesOver(long named) {
    ParquetColumns at = Objects.requireNonNull(row);
    Sleepers sleepers = request.sleepers;
    if (sleepers == null || hash >= named || !at.getBoolean(DORMANT)) {
      return at.isNull(HISTORY);
    }
    if (at.getString(KIND).equals(EventKind.SEARCH.name())) {
      sleepers.pass(
          at.getString(CONTEXT),
          Verdict.valueOf(at.getString(VERDICT)),
          at.getLong(VOTES),
          at.getDouble(WEIGHT),
          at.getLong(ANONYMOUS) > 0);
    }
    return true;
  }

  private long advance() throws IOException {
    while (row == null || !row.next()) {
      close();
      row = null;
      if (!files.hasNext()) {
        return KeyHash.END;
      }
      file = files.next();
      row =
          new ParquetColumns(
              folder, file, request.sleepers == null ? COLUMNS.subList(0, VERDICT) : COLUMNS);
    }
    return row.getLong(HASH) < request.until ? row.getLong(HASH) : KeyHash.END;
  }
}
