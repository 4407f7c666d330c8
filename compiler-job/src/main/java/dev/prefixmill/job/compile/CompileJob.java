package dev.prefixmill.job.compile;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.count.Counts;
import dev.prefixmill.job.count.Policy;
import dev.prefixmill.job.count.Totals;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.Wording;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns logs into a base, and publishes it if it passes the checks. */
public final class CompileJob {
  /**
   * What a compile built, and the lines to print about it.
   *
   * @param heldBack why the base was kept but not published; null if it is live
   */
  public record Outcome(Manifest base, List<String> summary, @Nullable String heldBack) {}

  private final SparkRuntime cluster;
  private final Store store;
  private final CompileOptions options;
  private final @Nullable Manifest live;
  private final CountsFolder countsFolder;
  private final List<String> summary = new ArrayList<>();

  private CompileJob(SparkRuntime cluster, Store store, CompileOptions options) {
    this.cluster = cluster;
    this.store = store;
    this.options = options;
    live = liveManifest();
    // A night that forgets the option must not put unpublished queries into a store that is hosted.
    String counts =
        options.counts() == null && live != null ? BaseFacts.of(live).counts() : options.counts();
    countsFolder = new CountsFolder(store, counts, cluster.hadoop());
  }

  public static Outcome run(SparkRuntime cluster, Store store, CompileOptions options) {
    return cluster.run(() -> new CompileJob(cluster, store, options).run());
  }

  private Outcome run() {
    List<LogFile> files = Logs.list(cluster.hadoop(), options.logs());
    Ledger earlier = options.incremental() && live != null ? countsFolder.ledgerOf(live) : null;
    NewStore newStore = NewStore.at(store);
    boolean built = false;
    try (DraftVersion draft = store.begin(Layer.BASE)) {
      HadoopFolder counts = countsFolder.create(draft.version());
      Night night = Night.read(cluster, options, files, earlier);
      Outcome outcome = publish(draft, build(draft, night, night.count(counts)));
      built = true;
      return outcome;
    } finally {
      tidy(built, newStore);
    }
  }

  private Manifest build(DraftVersion draft, Night night, Counts.Written written) {
    Policy policy = options.policy();
    Totals totals = written.totals();
    Omissions omissions = new Omissions(written, night.census(), night.extended(), options);
    if (totals.published("") == 0) {
      throw omissions.nothingLeft();
    }
    summary.addAll(night.report());
    summary.addAll(omissions.lines());
    List<Context> contexts = Contexts.choose(totals, night.census(), policy, cluster::say);
    Set<String> keys = contexts.stream().map(Context::key).collect(Collectors.toSet());
    Boundaries previous =
        live == null ? null : new Boundaries(live.shards().stream().map(ShardFile::from).toList());
    long entries = keys.stream().mapToLong(totals::published).sum();
    int count = Boundaries.count(entries, options.shards(), previous);
    Boundaries boundaries =
        Boundaries.choose(
            written.counts().crossSection(Boundaries.crossSectionSize(count), keys::contains),
            count,
            previous);
    cluster.say("Building " + Wording.count(count, "shard", "shards") + "...");
    List<ShardFile> shards =
        ShardBuilder.build(cluster, written.counts(), keys, boundaries, options, draft);
    attach(draft, Attachment.BLOCKLIST, policy.blocked());
    attach(draft, Attachment.DEMOTE, policy.demoted());
    BaseFacts facts =
        new BaseFacts(
            policy.minUsers(),
            policy.decay().toString(),
            policy.asYouType(),
            night.asOf(),
            night.until(),
            countsFolder.uri());
    cluster.say("Checking...");
    return draft.seal(
        draft.describe(
            policy.folding(),
            options.kinds(),
            options.nearDuplicates(),
            contexts,
            shards,
            facts.toJson()));
  }

  private Outcome publish(DraftVersion draft, Manifest base) {
    Comparison comparison = compare(base);
    summary.addAll(comparison.changes());
    String objection = comparison.objection();
    if (objection != null && !options.force()) {
      summary.add("Built base " + describe(base));
      return new Outcome(
          base,
          summary,
          "base %s is kept but not published, because %s; if that is meant, compile with --force, or run 'prefixmill rollback --to %s'"
              .formatted(base.version(), objection, base.version()));
    }
    if (objection != null) {
      cluster.say("Warning: publishing by force, although " + objection + ".");
    }
    draft.publish();
    summary.add("Published base " + describe(base));
    return new Outcome(base, summary, null);
  }

  /** With the base that is live now, since another compile may have ended meanwhile. */
  private Comparison compare(Manifest base) {
    try (Version built = store.open(Layer.BASE, base.version())) {
      try (Version live = store.openCurrent(Layer.BASE)) {
        return live == null ? Comparison.alone(built) : Comparison.of(live, built);
      } catch (Failure damage) {
        cluster.say("Warning: the live base cannot be compared with: " + damage.getMessage());
        return Comparison.alone(built);
      }
    }
  }

  /** A damaged base must not stand in the way of the compile that replaces it. */
  private @Nullable Manifest liveManifest() {
    try {
      String version = store.current(Layer.BASE);
      return version == null ? null : store.manifest(Layer.BASE, version);
    } catch (Failure damage) {
      if (options.incremental()) {
        throw damage;
      }
      return null;
    }
  }

  /** What cannot be removed now is tried again by the next run, so it fails nothing. */
  private void tidy(boolean built, @Nullable NewStore newStore) {
    try {
      if (built) {
        store.prune(Layer.BASE, options.keep());
      }
      countsFolder.prune();
      if (!built && newStore != null) {
        newStore.remove(cluster.hadoop());
      }
    } catch (IOException | Failure e) {
      if (built) {
        cluster.say("Warning: old versions could not be removed: " + e.getMessage());
      }
    }
  }

  private static void attach(DraftVersion draft, String name, List<String> lines) {
    if (!lines.isEmpty()) {
      draft.attach(name, Utf8.bytes(String.join("\n", lines) + "\n"));
    }
  }

  private static String describe(Manifest base) {
    int contexts = base.contexts().size() - 1;
    return "%s: %s%s, %s, %s."
        .formatted(
            base.version(),
            Wording.count(base.queries(), "query", "queries"),
            contexts == 0 ? "" : ", " + Wording.count(contexts, "context", "contexts"),
            Wording.count(base.shards().size(), "shard", "shards"),
            Wording.size(base.bytes()));
  }
}
