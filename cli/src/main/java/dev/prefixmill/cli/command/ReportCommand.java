package dev.prefixmill.cli.command;

import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.job.report.ReportJob;
import dev.prefixmill.job.runtime.SparkRelease;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Store;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "report",
    description = "Write a page about the searches and suggestions, for the search box's owner.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExample:%n",
    footer = "  prefixmill report --store store --out report.html")
final class ReportCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin StoreOption store;
  @Mixin BaseOption base;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The HTML file to write.")
  Path out;

  @Mixin SparkOptions spark;

  @Override
  public Integer call() {
    Store source = base.in(store);
    PageFile file = new PageFile(out);
    PrintWriter err = spec.commandLine().getErr();
    SparkRuntime.quietUnlessConfigured();
    SparkRelease.check();
    String page =
        ReportJob.run(
            source, () -> spark.start(err), problem -> ErrorOutput.warning(err, problem + "."));
    spec.commandLine().getOut().println(file.write(page));
    return ExitCodes.OK;
  }
}
