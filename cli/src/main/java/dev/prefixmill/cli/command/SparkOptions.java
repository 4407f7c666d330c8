package dev.prefixmill.cli.command;

import dev.prefixmill.cli.output.ProgressBar;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.DryRun;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.runtime.SparkRelease;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.text.SurfaceForm;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options of every command that runs a Spark job. No method or lambda here names a class of
 * Spark's, because commands that lack it read these options too, to check a config file.
 */
final class SparkOptions {
  @Option(
      names = "--master",
      converter = SecretRejectingConverter.class,
      paramLabel = "URL",
      description = "The Spark master. Default: local[*], inside this process.")
  private @Nullable String master;

  @Option(names = "--verbose", description = "Show Spark's own log.")
  void verbose(boolean on) {
    // This cannot wait for Spark to start, because opening a store on Hadoop logs before that.
    SparkRuntime.configureLog(on);
  }

  /** Starts Spark once the logs are known to be there, since starting takes seconds. */
  SparkRuntime startFor(List<String> logs, PrintWriter err) {
    SparkRuntime.quietUnlessConfigured();
    SparkRelease.check();
    Logs.checkPresent(logs);
    return start(err);
  }

  /** Starts Spark, with progress going to standard error. */
  SparkRuntime start(PrintWriter err) {
    SparkRuntime.quietUnlessConfigured();
    ProgressBar progress = new ProgressBar(err);
    SparkRuntime runtime = SparkRuntime.start(master, progress::println);
    if (ProgressBar.isWanted()) {
      runtime.reportTasksTo(progress::show);
    }
    return runtime;
  }

  /** Starts Spark only if the input needs it. */
  void dryRun(CompileOptions options, PrintWriter out, PrintWriter err) {
    SparkRuntime.quietUnlessConfigured();
    SparkRelease.check();
    List<SparkRuntime> started = new ArrayList<>();
    try {
      new DryRun(
              options,
              () -> {
                if (started.isEmpty()) {
                  started.add(start(err));
                }
                return started.get(0);
              },
              out::println,
              line -> err.println(SurfaceForm.clean(line)))
          .run();
    } finally {
      started.forEach(SparkRuntime::close);
    }
  }
}
