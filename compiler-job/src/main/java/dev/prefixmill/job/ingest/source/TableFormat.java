package dev.prefixmill.job.ingest.source;

import dev.prefixmill.job.runtime.SparkRelease;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A format that keeps a table in a folder, whose data files still hold deleted rows. */
public enum TableFormat {
  DELTA("Delta", "_delta_log", "io.delta:delta-spark_%2$s"),
  ICEBERG("Iceberg", "metadata", "org.apache.iceberg:iceberg-spark-runtime-%s_%s"),
  HUDI("Hudi", ".hoodie", "org.apache.hudi:hudi-spark%s-bundle_%s");

  private final String title;
  private final String marker;
  private final String connector;

  TableFormat(String title, String marker, String connector) {
    this.title = title;
    this.marker = marker;
    this.connector = connector;
  }

  /** The format of a folder, or null if it is no table. */
  static @Nullable TableFormat of(FileSystem system, FileStatus[] children) throws IOException {
    for (FileStatus child : children) {
      for (TableFormat format : values()) {
        if (child.getPath().getName().equals(format.marker) && format.isMarker(system, child)) {
          return format;
        }
      }
    }
    return null;
  }

  /**
   * The same for a folder that has not been listed, and that the user may have no right to read.
   */
  static @Nullable TableFormat of(FileSystem system, Path folder) {
    for (TableFormat format : values()) {
      try {
        if (format.isMarker(system, system.getFileStatus(new Path(folder, format.marker)))) {
          return format;
        }
      } catch (IOException absentOrForbidden) {
        // Either way, nothing shows that it is a table of this format.
      }
    }
    return null;
  }

  private boolean isMarker(FileSystem system, FileStatus child) throws IOException {
    return child.isDirectory()
        && (this != ICEBERG
            || Arrays.stream(system.listStatus(child.getPath()))
                .anyMatch(file -> file.getPath().getName().contains(".metadata.json")));
  }

  /** The name of Spark's data source. */
  public String source() {
    return title.toLowerCase(Locale.ROOT);
  }

  /** The Maven coordinates of the data source for this Spark, without a version. */
  public String connector() {
    return connector.formatted(SparkRelease.minor(), SparkRelease.scala());
  }

  @Override
  public String toString() {
    return title;
  }
}
