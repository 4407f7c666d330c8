package dev.prefixmill.job.publish;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes a sealed base live, unless {@link PublishValidator} objects to it. */
public final class BasePublisher {
  /**
   * What became of the base.
   *
   * @param summary the lines to print
   * @param heldBack why it was kept but not published; null if it is live
   */
  public record Result(List<String> summary, @Nullable String heldBack) {}

  private BasePublisher() {}

  /**
   * Validates the base against the live one, and then moves the pointer.
   *
   * @param force whether to publish in spite of an objection
   */
  public static Result publish(
      Store store, Manifest base, Runnable makeLive, boolean force, Consumer<String> warn) {
    PublishValidator.Findings findings = validate(store, base, warn);
    List<String> summary = new ArrayList<>(findings.changes());
    String objection = findings.objection();
    if (objection != null && !force) {
      summary.add("Built base " + describe(base));
      return new Result(
          summary,
          "base %s is kept but not published, because %s; if that is meant, run 'prefixmill publish --force %s'"
              .formatted(base.version(), objection, base.version()));
    }
    if (objection != null) {
      warn.accept("Warning: publishing by force, although " + objection + ".");
    }
    makeLive.run();
    summary.add("Published base " + describe(base));
    return new Result(summary, null);
  }

  /** Validates the base likewise, and leaves it staged. */
  public static Result stage(
      Store store, Manifest base, DraftVersion draft, Consumer<String> warn) {
    PublishValidator.Findings findings = validate(store, base, warn);
    if (findings.objection() != null) {
      warn.accept(
          "Warning: publishing this base takes --force, because " + findings.objection() + ".");
    }
    draft.stage();
    List<String> summary = new ArrayList<>(findings.changes());
    summary.add("Staged base " + describe(base));
    summary.add(
        "'prefixmill diff' compares it with the live base, and 'prefixmill publish' makes it live.");
    return new Result(summary, null);
  }

  /** The live base is opened only now, because another compile may have ended meanwhile. */
  private static PublishValidator.Findings validate(
      Store store, Manifest base, Consumer<String> warn) {
    try (Version built = store.open(Layer.BASE, base.version())) {
      try (Version live = store.openCurrent(Layer.BASE)) {
        if (live == null) {
          return PublishValidator.first(built);
        }
        DroppedSettings.warnings(live, built).forEach(warn);
        return PublishValidator.compare(live, built);
      } catch (Failure damage) {
        warn.accept("Warning: the live base cannot be compared with: " + damage.getMessage());
        return PublishValidator.first(built);
      }
    }
  }

  private static String describe(Manifest base) {
    int contexts = base.contexts().size() - 1;
    return "%s: %s%s, %s, %s%s."
        .formatted(
            base.version(),
            Wording.count(base.queries(), "query", "queries"),
            contexts == 0 ? "" : ", " + Wording.count(contexts, "context", "contexts"),
            Wording.count(base.shards().size(), "shard", "shards"),
            Wording.size(base.bytes()),
            base.supplement().describe());
  }
}
