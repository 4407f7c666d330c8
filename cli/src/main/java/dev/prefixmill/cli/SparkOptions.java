package dev.prefixmill.cli;

import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.text.SurfaceForm;
import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that runs a Spark job. */
final class SparkOptions {
  @Option(
      names = "--master",
      converter = Address.class,
      paramLabel = "URL",
      description = "The Spark master. Default: local[*], inside this process.")
  private @Nullable String master;

  @Option(names = "--verbose", description = "Show Spark's own log.")
  void verbose(boolean on) {
    // At once, since a store on Hadoop is opened, and starts the log, before Spark does.
    SparkRuntime.configureLog(on);
  }

  /** Starts Spark once the logs are known to be there, since starting takes seconds. */
  SparkRuntime startFor(List<String> logs, PrintWriter err) {
    SparkRuntime.quietUnlessConfigured();
    Logs.checkPresent(logs);
    return start(err);
  }

  /** Starts Spark, with progress going to standard error. */
  SparkRuntime start(PrintWriter err) {
    SparkRuntime.quietUnlessConfigured();
    return SparkRuntime.start(master, line -> err.println(SurfaceForm.clean(line)));
  }
}
