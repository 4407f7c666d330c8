package dev.prefixmill.cli.command;

import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.cli.output.StandardOutput;
import dev.prefixmill.error.Failure;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.trend.TrendJob;
import dev.prefixmill.job.trend.TrendOptions;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "trend",
    description = "Find what is trending in the latest searches, and publish it as an overlay.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExample:%n",
    footer = "  prefixmill trend --store store --every 5m logs/")
final class TrendCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin StoreOption store;

  @Option(
      names = "--window",
      paramLabel = "DURATION",
      description = "How much of the logs to compare with the base. Default: 5m.")
  Duration window = TrendOptions.DEFAULT_WINDOW;

  @Option(
      names = "--as-of",
      paramLabel = "TIME",
      description = "When the window ends. Default: now.")
  @Nullable Instant asOf;

  @Option(
      names = "--ttl",
      paramLabel = "DURATION",
      description = "How long the overlay lives after it is published. Default: 15m.")
  Duration ttl = TrendOptions.DEFAULT_TTL;

  @Option(
      names = "--every",
      paramLabel = "DURATION",
      description = "Keep running, and start a round this often. Default: one round.")
  @Nullable Duration every;

  @Option(names = "--force", description = "Replace an overlay even if its window ends later.")
  boolean force;

  @Mixin ReadingOptions reading;
  @Mixin SparkOptions spark;

  @Override
  public Integer call() {
    TrendOptions options =
        new TrendOptions(
            reading.logs(),
            reading.toReadOptions(),
            positive("--window", window),
            asOf,
            positive("--ttl", ttl),
            force);
    PrintWriter err = spec.commandLine().getErr();
    Store target = every == null ? store.existing() : store.store();
    if (every == null && target.current(Layer.BASE) == null) {
      throw TrendJob.noBase(target);
    }
    if (every != null && positive("--every", every).compareTo(ttl) >= 0) {
      err.println("Warning: --ttl is not above --every, so trends will vanish between rounds.");
    }
    // With --every, a log that is missing now may be there for a later round.
    try (SparkRuntime runtime =
        every == null ? spark.startFor(reading.logs(), err) : spark.start(err)) {
      if (every == null) {
        round(runtime, target, options);
      } else {
        repeat(runtime, target, options, every.toNanos());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return ExitCodes.OK;
  }

  private void round(SparkRuntime runtime, Store target, TrendOptions options) {
    TrendJob.run(runtime, target, options).summary().forEach(spec.commandLine().getOut()::println);
  }

  /**
   * Runs a round every interval. After a round that overruns, the next starts at once, and missed
   * rounds are skipped.
   */
  private void repeat(SparkRuntime runtime, Store target, TrendOptions options, long everyNanos)
      throws InterruptedException {
    while (!runtime.isStopped()) {
      long started = System.nanoTime();
      try {
        round(runtime, target, options);
      } catch (StandardOutput.BrokenPipe e) {
        throw e;
      } catch (RuntimeException e) {
        String why = e instanceof Failure ? e.getMessage() : e.toString();
        ErrorOutput.error(
            spec.commandLine().getErr(), "this round failed, and the next will try again: " + why);
      }
      TimeUnit.NANOSECONDS.sleep(everyNanos - (System.nanoTime() - started));
    }
    throw new Failure("Spark has stopped; check the cluster, and start trend again");
  }

  private static Duration positive(String option, Duration value) {
    if (value.isZero()) {
      throw Failure.usage(option + " must be more than zero, such as 5m");
    }
    return value;
  }
}
