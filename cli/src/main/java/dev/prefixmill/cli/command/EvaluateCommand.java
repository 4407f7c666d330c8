package dev.prefixmill.cli.command;

import dev.prefixmill.job.evaluate.EvaluateJob;
import dev.prefixmill.job.evaluate.Scorecard;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.json.Json;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.MatchKind;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "evaluate",
    description = "Score the store against later searches.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExample:%n",
    footer = {
      "  prefixmill compile --store trial --as-of 2026-03-01 searches.csv",
      "  prefixmill evaluate --store trial --from 2026-03-01 searches.csv"
    })
final class EvaluateCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin StoreOption store;
  @Mixin BaseOption base;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Replay only rows at or after TIME. Default: every row.")
  @Nullable Instant from;

  @Option(
      names = "--match",
      paramLabel = "KINDS",
      description =
          "The kinds of match to ask for: prefix, word, typo, sound, phrase. Default: all.")
  String match = MatchKind.format(MatchKind.ALL);

  @Option(names = "--json", description = "Print the figures as JSON.")
  boolean json;

  @Mixin ReadingOptions reading;
  @Mixin SparkOptions spark;

  @Override
  public Integer call() {
    ReadOptions options = reading.toReadOptions();
    EvaluateJob job = new EvaluateJob(reading.logs(), options, from, MatchKind.parse(match));
    Store source = base.in(store);
    if (source.current(Layer.BASE) == null) {
      throw EvaluateJob.noBase(source);
    }
    PrintWriter out = spec.commandLine().getOut();
    try (SparkRuntime runtime = spark.startFor(reading.logs(), spec.commandLine().getErr())) {
      Scorecard scores = job.run(runtime, source);
      (json ? List.of(Json.write(scores.toJson())) : scores.lines()).forEach(out::println);
    }
    return ExitCodes.OK;
  }
}
