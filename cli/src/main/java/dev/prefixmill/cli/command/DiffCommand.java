package dev.prefixmill.cli.command;

import dev.prefixmill.cli.inspect.BaseDiff;
import dev.prefixmill.cli.output.DiffPage;
import dev.prefixmill.cli.output.DiffText;
import dev.prefixmill.error.Failure;
import dev.prefixmill.json.Json;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "diff",
    description = "Compare a staged base with the live one, as visitors would notice.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = {
      "  prefixmill compile --store store --no-publish --min-users 5 searches.csv",
      "  prefixmill diff --store store",
      "  prefixmill diff --store store --out diff.html"
    })
final class DiffCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin StoreOption store;

  @Option(
      names = "--base",
      paramLabel = "VERSION",
      description = "The base to compare. Default: the newest staged one.")
  @Nullable String version;

  @Option(names = "--out", paramLabel = "FILE", description = "Write an HTML page instead.")
  @Nullable Path page;

  @Option(names = "--json", description = "Print the differences as JSON.")
  boolean json;

  @Override
  public Integer call() {
    Store source = store.existing();
    PageFile file = page == null ? null : new PageFile(page);
    BaseDiff diff;
    try (Version base =
            source
                .previewing(version == null ? source.newestStaged() : version)
                .openCurrent(Layer.BASE);
        Version live = source.openCurrent(Layer.BASE);
        Version overlay = source.openCurrent(Layer.OVERLAY)) {
      if (live == null || base == null) {
        throw new Failure(
            source
                + " has no live base to compare with; try the staged one with 'prefixmill query --base'");
      }
      diff = BaseDiff.of(live, base, overlay, source.rules());
    }
    PrintWriter out = spec.commandLine().getOut();
    if (file != null) {
      (json ? spec.commandLine().getErr() : out).println(file.write(DiffPage.render(diff)));
    }
    if (json) {
      out.println(Json.write(DiffText.toJson(diff)));
    } else if (file == null) {
      DiffText.print(diff, out);
    }
    return ExitCodes.OK;
  }
}
