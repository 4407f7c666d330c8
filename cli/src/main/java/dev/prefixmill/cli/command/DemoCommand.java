package dev.prefixmill.cli.command;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.runtime.ScratchFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.trend.TrendJob;
import dev.prefixmill.job.trend.TrendOptions;
import dev.prefixmill.sample.SampleCatalog;
import dev.prefixmill.sample.SampleLog;
import dev.prefixmill.server.ServeOptions;
import dev.prefixmill.server.Server;
import dev.prefixmill.store.Store;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description =
        "Compile a sample log and catalogue, publish a trend, and serve a page to try them on.",
    footerHeading = "%nExample:%n",
    footer = "  prefixmill demo --port 8081")
final class DemoCommand implements Callable<Integer> {
  /** The demo publishes its trend only once, so the trend must not expire while the demo runs. */
  private static final Duration TREND_TTL = Duration.ofDays(365);

  @Spec CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port to serve on. Default: 8080.")
  int port = 8080;

  private volatile @Nullable Server running;

  @Override
  public Integer call() {
    ServeOptions options = ServeOptions.on("127.0.0.1", port);
    Server.checkFree(options);
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Path folder = publishSample(out, err);
    try (Server server = Server.start(options, Store.local(folder), err::println)) {
      running = server;
      server.closeOnSignal();
      out.println();
      out.println("Open " + server.url() + "/ and start typing. Ctrl-C stops the demo.");
      out.println("Until then, other commands work on it with --store " + folder);
      out.println("Nobody searched for 'green watering can', but it is completed all the same.");
      server.runUntilSignal();
    }
    return ExitCodes.OK;
  }

  /** Returns the folder of a store that lasts as long as this process. */
  private Path publishSample(PrintWriter out, PrintWriter err) {
    SampleLog sample = new SampleLog(Instant.now());
    Path folder;
    try {
      ScratchFolder scratch = ScratchFolder.create("demo");
      folder = scratch.path();
      Runtime.getRuntime().addShutdownHook(new Thread(() -> remove(scratch, err)));
      sample.write(folder.resolve("searches.csv"));
      SampleCatalog.write(folder.resolve("catalog.csv"));
    } catch (IOException e) {
      throw new Failure(
          "cannot write the sample to the temporary folder ("
              + e.getMessage()
              + "); make room there",
          e);
    }
    List<String> logs = List.of(folder.resolve("searches.csv").toString());
    ReadOptions reading = ReadOptions.defaults().withColumn(Role.CONTEXT, SampleLog.CONTEXT_COLUMN);
    Store store = Store.local(folder.resolve("store"));
    try (SparkRuntime runtime = new SparkOptions().start(err)) {
      CompileOptions base =
          CompileOptions.of(logs, reading, CountPolicy.defaults(), sample.spikeStart())
              .withCatalog(folder.resolve("catalog.csv").toString(), false);
      CompileJob.run(runtime, store, base).summary().forEach(out::println);
      TrendOptions trend =
          new TrendOptions(
              logs, reading, TrendOptions.DEFAULT_WINDOW, sample.end(), TREND_TTL, false);
      TrendJob.run(runtime, store, trend).summary().forEach(out::println);
    }
    return folder.resolve("store");
  }

  /** Stops the server first, which would otherwise report that its store is gone. */
  private void remove(ScratchFolder scratch, PrintWriter err) {
    Server server = running;
    if (server != null) {
      server.close();
    }
    try {
      scratch.close();
    } catch (Failure e) {
      err.println("Warning: could not remove " + scratch.path() + ".");
    }
  }
}
