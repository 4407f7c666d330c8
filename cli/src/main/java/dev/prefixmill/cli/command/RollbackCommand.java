package dev.prefixmill.cli.command;

import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "rollback",
    description = {
      "Make an earlier base live.",
      "Each run goes back one more, past any base that is damaged or was held back. Trends, blocks and pins stay as they are."
    },
    footerHeading = "%nExample:%n",
    footer = {
      "  prefixmill rollback --store store",
      "  prefixmill rollback --store store --to 20260301-020000-123"
    })
final class RollbackCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Mixin StoreOption storeOption;

  @Option(
      names = "--to",
      paramLabel = "VERSION",
      description =
          "Any sound version that 'inspect' lists: older, newer or held back, and also one of the overlay or the rules.")
  @Nullable String to;

  @Override
  public Integer call() {
    Store store = storeOption.existing();
    PrintWriter out = spec.commandLine().getOut();
    if (to == null) {
      PrintWriter err = spec.commandLine().getErr();
      String version =
          store.rollBack(
              damage -> ErrorOutput.error(err, "passed over a base, as " + damage.getMessage()));
      out.println("Live now: base " + version);
    } else {
      Layer layer = layerOf(store, to);
      store.makeLive(layer, to);
      out.println("Live now: " + layer + " " + to);
    }
    return ExitCodes.OK;
  }

  private static Layer layerOf(Store store, String version) {
    for (Layer layer : Layer.values()) {
      if (store.versions(layer).contains(version)) {
        return layer;
      }
    }
    throw new Failure(store + " has no version '" + version + "'; 'prefixmill inspect' lists them");
  }
}
