package dev.prefixmill.job.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import java.net.URLDecoder;
import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;

/**
 * A table that Spark reads as a log.
 *
 * @param name its name in a catalogue, or the URI of its folder
 * @param format that of the folder; null for a table in a catalogue
 */
public record TableAddress(String name, @Nullable TableFormat format) {
  public static final String PREFIX = "table:";

  /** Starts the name of a view that stands for a caller's DataFrame. */
  public static final String DATASET_VIEW = "prefixmill_dataset_";

  static TableAddress parse(String address) {
    String name = address.substring(PREFIX.length()).strip();
    if (name.isEmpty()) {
      throw Failure.usage("table: needs a name after it, as in table:shop.searches");
    }
    return new TableAddress(name, null);
  }

  public static TableAddress of(LogFile file) {
    String[] parts = file.uri().substring(PREFIX.length()).split("#", -1);
    return new TableAddress(
        URLDecoder.decode(parts[0], UTF_8),
        parts.length == 1 ? null : TableFormat.valueOf(parts[1]));
  }

  /** Lists the table as a file that has no size and is never old. */
  LogFile asLogFile() {
    return new LogFile(
        PREFIX + URLEncoder.encode(name, UTF_8) + (format == null ? "" : "#" + format.name()),
        -1,
        System.currentTimeMillis());
  }

  /** Whether a log is this table, or one of its files that was read as plain Parquet. */
  public boolean holds(LogFile file) {
    return file.isTable()
        ? of(file).equals(this)
        : format != null && file.uri().startsWith(name + "/");
  }

  public boolean isDataset() {
    return format == null && name.contains(DATASET_VIEW);
  }

  @Override
  public String toString() {
    if (format != null) {
      return SafeText.name(new LogFile(name, 0, 0));
    }
    return isDataset() ? "the DataFrame" : SafeText.name(PREFIX + name);
  }
}
