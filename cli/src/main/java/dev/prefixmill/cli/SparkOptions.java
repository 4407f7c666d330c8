package dev.prefixmill.cli;

import dev.prefixmill.job.logs.Logs;
import dev.prefixmill.job.spark.Cluster;
import dev.prefixmill.text.Spelling;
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
    Cluster.configureLog(on);
  }

  /** Starts Spark once the logs are known to be there, since starting takes seconds. */
  Cluster startFor(List<String> logs, PrintWriter err) {
    Cluster.quietUnlessConfigured();
    Logs.checkPresent(logs);
    return start(err);
  }

  /** Starts Spark, with progress going to standard error. */
  Cluster start(PrintWriter err) {
    Cluster.quietUnlessConfigured();
    return Cluster.start(master, line -> err.println(Spelling.clean(line)));
  }
}
