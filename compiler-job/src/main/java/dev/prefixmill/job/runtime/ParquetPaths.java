package dev.prefixmill.job.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Reads exactly the named Parquet files, whatever characters their paths hold. */
public final class ParquetPaths {
  private static final Pattern GLOB_CHARACTER = Pattern.compile("[\\\\*?\\[\\]{}]");

  private ParquetPaths() {}

  /**
   * Spark takes every path for a glob. Told not to, it reads each file once for every path that
   * looks like one, so the paths are escaped instead. Hadoop cannot match a glob that has a colon,
   * and such a file is read on its own.
   */
  public static Dataset<Row> read(DataFrameReader reader, List<Path> files) {
    List<String> escaped = new ArrayList<>();
    List<String> alone = new ArrayList<>();
    for (Path file : files) {
      String glob = GLOB_CHARACTER.matcher(file.toString()).replaceAll("\\\\$0");
      if (!glob.equals(file.toString()) && file.toUri().getPath().contains(":")) {
        alone.add(file.toString());
      } else {
        escaped.add(glob);
      }
    }
    Dataset<Row> rows = reader.parquet(escaped.toArray(String[]::new));
    for (String file : alone) {
      rows = rows.union(reader.option("__globPaths__", false).parquet(file));
    }
    return rows;
  }
}
