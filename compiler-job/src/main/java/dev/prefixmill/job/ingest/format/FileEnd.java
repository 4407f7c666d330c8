package dev.prefixmill.job.ingest.format;

import java.io.Serializable;

/**
 * How far a file was read, for a later run that finds it longer.
 *
 * @param unzippedBytes the length of its content if it is gzipped, and otherwise -1
 * @param next the {@link RowReader#offset} from which rows have not been counted; -1 if its format
 *     cannot be appended to
 * @param unfinished whether the last row was counted although no line end followed it
 */
public record FileEnd(long unzippedBytes, long next, boolean unfinished) implements Serializable {
  /** Several splits may reach the end, and the one that read the last row knows most. */
  public FileEnd merge(FileEnd other) {
    return new FileEnd(
        Math.max(unzippedBytes, other.unzippedBytes),
        Math.min(next, other.next),
        unfinished || other.unfinished);
  }
}
