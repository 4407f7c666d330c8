package dev.prefixmill.cli.command;

import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.error.Failure;
import dev.prefixmill.job.report.ReportJob;
import dev.prefixmill.job.runtime.SparkRelease;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.SurfaceForm;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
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

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The HTML file to write.")
  Path out;

  @Mixin SparkOptions spark;

  @Override
  public Integer call() {
    Store source = store.existing();
    Path folder = out.toAbsolutePath().getParent();
    if (Files.isDirectory(out) || folder == null || !Files.isDirectory(folder)) {
      throw new Failure("cannot write " + out + "; give --out a file in a folder that exists");
    }
    PrintWriter err = spec.commandLine().getErr();
    SparkRuntime.quietUnlessConfigured();
    SparkRelease.check();
    String page =
        ReportJob.run(
            source, () -> spark.start(err), problem -> ErrorOutput.warning(err, problem + "."));
    try {
      Files.writeString(out, page);
    } catch (IOException e) {
      throw new Failure("cannot write " + out + "; check its permissions and the free space", e);
    }
    spec.commandLine().getOut().println("Wrote " + SurfaceForm.clean(out.toString()));
    return ExitCodes.OK;
  }
}
