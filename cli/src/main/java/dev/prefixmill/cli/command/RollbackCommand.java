package dev.prefixmill.cli.command;

import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.text.Wording;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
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
  private static final String NO_OVERLAY = "no-overlay";

  @Spec CommandSpec spec;

  @Mixin StoreOption storeOption;

  @Option(
      names = "--to",
      paramLabel = "VERSION",
      description =
          "Any sound version that 'inspect' lists: older, newer or held back, and also one of the overlay or the rules. 'no-overlay' drops the trends.")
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
      describeOverlay(store, out);
    } else if (to.equals(NO_OVERLAY)) {
      dropOverlay(store, out);
    } else {
      Layer layer = layerOf(store, to);
      store.makeLive(layer, to);
      out.println("Live now: " + layer + " " + to);
      if (layer == Layer.BASE) {
        describeOverlay(store, out);
      }
    }
    return ExitCodes.OK;
  }

  private static void describeOverlay(Store store, PrintWriter out) {
    Manifest overlay;
    try {
      String version = store.current(Layer.OVERLAY);
      overlay = version == null ? null : store.manifest(Layer.OVERLAY, version);
    } catch (Failure damage) {
      out.println(
          "The overlay is damaged; the same command with '--to " + NO_OVERLAY + "' drops it.");
      return;
    }
    if (overlay != null
        && overlay.queries() > 0
        && !overlay.isExpired(System.currentTimeMillis())) {
      out.println(
          "Overlay %s stays live%s, with %s; the same command with '--to %s' drops it."
              .formatted(
                  overlay.version(),
                  overlay.expiresAt() == null ? "" : " until " + overlay.expiresAt(),
                  Wording.count(overlay.queries(), "trend", "trends"),
                  NO_OVERLAY));
    }
  }

  /**
   * Publishes an empty overlay, because a server that mirrors a store ignores a pointer that is
   * gone.
   */
  private static void dropOverlay(Store store, PrintWriter out) {
    if (!store.versions(Layer.OVERLAY).isEmpty()) {
      new VersionBuilder()
          .expiresAt(Instant.now().truncatedTo(ChronoUnit.MILLIS))
          .publish(store, Layer.OVERLAY);
    }
    out.println("Live now: no overlay, until 'prefixmill trend' publishes the next.");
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
