package dev.prefixmill.cli.command;

import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.error.Failure;
import dev.prefixmill.job.publish.BasePublisher;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionState;
import dev.prefixmill.text.SurfaceForm;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "publish",
    description = "Make a staged base live, if it passes the checks of a compile.",
    footerHeading = "%nExample:%n",
    footer = "  prefixmill publish --store store")
final class PublishCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin StoreOption store;

  @Parameters(
      arity = "0..1",
      paramLabel = "VERSION",
      description = "The base. Default: the newest staged one.")
  @Nullable String version;

  @Option(names = "--force", description = "Publish even if much of the live base would be lost.")
  boolean force;

  @Override
  public Integer call() {
    Store target = store.existing();
    String base = version == null ? target.newestStaged() : version;
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    if (!target.previewing(base).isPreview()) {
      ErrorOutput.warning(err, "base " + base + " is live already.");
      return ExitCodes.OK;
    }
    if (version == null
        && target.versions(Layer.BASE).stream()
            .anyMatch(
                other ->
                    other.compareTo(base) > 0
                        && target.state(Layer.BASE, other) == VersionState.LIVE)) {
      throw new Failure(
          "the staged base "
              + base
              + " is older than the live one; stage another, or name that version if you mean it");
    }
    BasePublisher.Result result =
        BasePublisher.publish(
            target,
            target.manifest(Layer.BASE, base),
            () -> target.makeLive(Layer.BASE, base),
            force,
            line -> err.println(SurfaceForm.clean(line)));
    result.summary().forEach(out::println);
    if (result.heldBack() != null) {
      ErrorOutput.error(err, result.heldBack());
      return ExitCodes.HELD_BACK;
    }
    return ExitCodes.OK;
  }
}
