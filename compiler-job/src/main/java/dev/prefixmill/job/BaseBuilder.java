package dev.prefixmill.job;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.not;

import dev.prefixmill.job.build.ShardBoundaries;
import dev.prefixmill.job.build.ShardBuilder;
import dev.prefixmill.job.catalog.Catalog;
import dev.prefixmill.job.catalog.ItemFile;
import dev.prefixmill.job.filter.BlockedTwins;
import dev.prefixmill.job.filter.PublishFilter;
import dev.prefixmill.job.phrase.PhraseCounter;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.BackgroundStep;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.shard.ShardLayout;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Supplement;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Wording;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** Writes the files of a base from the counts and the catalogue: items, queries and phrases. */
final class BaseBuilder {
  /**
   * The files that were written.
   *
   * @param withoutItem how many queries {@code --require-item} left out of the global list
   */
  record Built(List<ShardFile> shards, Supplement supplement, long withoutItem) {}

  private final SparkRuntime spark;
  private final CompileOptions options;
  private final DraftVersion draft;
  private final HadoopFolder folder;
  private final List<Context> contexts;
  private final ContextTotals totals;

  BaseBuilder(
      SparkRuntime spark,
      CompileOptions options,
      DraftVersion draft,
      HadoopFolder folder,
      List<Context> contexts,
      ContextTotals totals) {
    this.spark = spark;
    this.options = options;
    this.draft = draft;
    this.folder = folder;
    this.contexts = contexts;
    this.totals = totals;
  }

  /**
   * Builds them all.
   *
   * @param counts the scored queries
   * @param live the base whose boundaries to keep, if they still suit
   */
  Built build(
      Dataset<Row> counts, @Nullable Catalog catalog, UserHasher hasher, @Nullable Manifest live) {
    Dataset<Row> items = catalog == null ? null : catalog.items(contexts);
    Dataset<Row> allowed = allowed(counts);
    try (BackgroundStep<List<ShardFile>> phrases =
        BackgroundStep.start("phrases", () -> phrases(allowed, items, hasher))) {
      ItemFile itemFile = items == null ? null : ItemFile.build(items, counts, folder, draft);
      ItemFile required = options.requireItem() ? itemFile : null;
      Dataset<Row> published =
          allowed.filter(PublishFilter.isPublished()).select("context", "key", "text", "weight");
      List<ShardFile> shards =
          shards(required == null ? published : required.keepMatching(published), live);
      long withoutItem =
          required == null
              ? 0
              : published.filter(col("context").equalTo("")).count()
                  - shards.stream().mapToLong(ShardFile::queries).sum();
      Supplement supplement =
          new Supplement(
              phrases.join(),
              itemFile == null ? List.of() : List.of(itemFile.file()),
              options.policy().lists().hidesOffensive(),
              required != null);
      return new Built(shards, supplement, withoutItem);
    }
  }

  /** The queries of the published contexts whose words may be shown, below the floor or not. */
  private Dataset<Row> allowed(Dataset<Row> counts) {
    Dataset<Row> allowed =
        counts
            .filter(PublishFilter.isAllowed())
            .filter(col("context").isin(contexts.stream().map(Context::key).toArray()));
    return totals.anyHider()
        ? allowed.filter(
            not(PublishFilter.isPublished())
                .or(BlockedTwins.isNoTwin(counts, options.policy(), options.nearDuplicates())))
        : allowed;
  }

  private List<ShardFile> shards(Dataset<Row> entries, @Nullable Manifest live) {
    long size = contexts.stream().mapToLong(each -> totals.get(each.key()).published()).sum();
    ShardBoundaries boundaries = ShardBoundaries.plan(entries, size, options.shards(), live);
    spark.say("Building " + Wording.count(boundaries.size(), "shard", "shards") + "...");
    return new ShardBuilder(
            folder,
            boundaries,
            MatchKind.format(options.kinds()),
            options.nearDuplicates().toString(),
            ShardLayout.SMALL,
            "shard")
        .build(entries, draft);
  }

  private List<ShardFile> phrases(
      Dataset<Row> queries, @Nullable Dataset<Row> items, UserHasher hasher) {
    if (!options.kinds().contains(MatchKind.PHRASE)) {
      return List.of();
    }
    long sources = contexts.stream().mapToLong(each -> totals.get(each.key()).allowed()).sum();
    Dataset<Row> phrases =
        new PhraseCounter(options.policy(), hasher)
            .count(queries, sources, items)
            .persist(StorageLevel.DISK_ONLY());
    try {
      long size = phrases.count();
      return size == 0
          ? List.of()
          : new ShardBuilder(
                  folder,
                  ShardBoundaries.plan(phrases, size, null, null),
                  MatchKind.PREFIX.toString(),
                  NearDuplicatePolicy.KEEP.toString(),
                  ShardLayout.TIGHT,
                  "phrases")
              .build(phrases, draft);
    } finally {
      phrases.unpersist();
    }
  }
}
