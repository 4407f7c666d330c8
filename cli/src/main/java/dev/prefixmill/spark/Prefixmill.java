package dev.prefixmill.spark;

import dev.prefixmill.cli.command.CompileCommand;
import dev.prefixmill.error.Failure;
import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.ingest.table.DatasetView;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.text.SurfaceForm;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Compiles a DataFrame of searches, in the session that it belongs to. That session is neither
 * changed nor stopped.
 *
 * <pre>{@code
 * Dataset<Row> searches = spark.sql("select term as query, ts as time, user_id from searches");
 * Prefixmill.compile(searches, "s3a://bucket/suggest", List.of("--min-users", "5"));
 * }</pre>
 */
public final class Prefixmill {
  /**
   * A base that is now live.
   *
   * @param summary the lines that {@code compile} would have printed
   */
  public record Published(String version, List<String> summary) {}

  private Prefixmill() {}

  /** Compiles with the default options. */
  public static Published compile(Dataset<Row> searches, String store) {
    return compile(searches, store, List.of());
  }

  /**
   * Compiles and publishes a base. Progress and warnings go to standard error.
   *
   * @param searches rows whose columns are recognised as those of any log are
   * @param store a folder or a Hadoop URI
   * @param options those of {@code prefixmill compile}, a word each
   * @throws RuntimeException with a message that names the cause, if nothing was published
   */
  public static Published compile(Dataset<Row> searches, String store, List<String> options) {
    try (SparkRuntime runtime =
            SparkRuntime.of(
                searches.sparkSession(), line -> System.err.println(SurfaceForm.clean(line)));
        DatasetView view = DatasetView.of(searches)) {
      List<String> arguments = new ArrayList<>(List.of("--store", store, view.address()));
      arguments.addAll(options);
      CompileJob.CompileResult result = CompileCommand.run(runtime, arguments);
      if (result.heldBack() != null) {
        throw new Failure(result.heldBack());
      }
      return new Published(result.base().version(), result.summary());
    }
  }
}
