package dev.prefixmill.job;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.not;

import dev.prefixmill.job.build.Analysis;
import dev.prefixmill.job.build.HeadSelection;
import dev.prefixmill.job.build.ShardBoundaries;
import dev.prefixmill.job.build.ShardBuilder;
import dev.prefixmill.job.catalog.Catalog;
import dev.prefixmill.job.catalog.ItemFile;
import dev.prefixmill.job.clean.CleanQueries;
import dev.prefixmill.job.clean.CleaningPolicy;
import dev.prefixmill.job.clean.CleaningRules;
import dev.prefixmill.job.clean.QueryRewriter;
import dev.prefixmill.job.count.Counted;
import dev.prefixmill.job.filter.BlockedTwins;
import dev.prefixmill.job.filter.PublishFilter;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.link.LinkFile;
import dev.prefixmill.job.phrase.EvidenceFile;
import dev.prefixmill.job.phrase.Phrase;
import dev.prefixmill.job.phrase.PhraseCounter;
import dev.prefixmill.job.phrase.PhraseSelection;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.BackgroundStep;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.runtime.StepTimes;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.job.score.PickLift;
import dev.prefixmill.job.spelling.LogSample;
import dev.prefixmill.job.spelling.LogSampler;
import dev.prefixmill.job.spelling.WordCounter;
import dev.prefixmill.job.spelling.WordStats;
import dev.prefixmill.job.state.CountTable;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.shard.ShardLayout;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Head;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Supplement;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Wording;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * Writes the files of a base from the counts and the catalogue: its dictionary, items, queries and
 * phrases.
 */
final class BaseBuilder {
  /**
   * The files that were written.
   *
   * @param withoutItem how many queries {@code --require-item} left out of the global list
   * @param changes like {@code netGain}, as {@link CleanQueries} counts them
   */
  record Built(
      List<ShardFile> shards,
      Supplement supplement,
      long withoutItem,
      Map<QueryRewriter.Change, Long> changes,
      long netGain,
      boolean dropsCampaignTags) {}

  private record Tiers(List<ShardFile> shards, @Nullable Head head) {}

  /** The files that a catalogue and categories add, and the queries that are left to publish. */
  private record Linked(List<ShardFile> items, List<ShardFile> links, Dataset<Row> queries) {}

  private record Phrases(List<ShardFile> files, List<ShardFile> evidence) {
    static final Phrases NONE = new Phrases(List.of(), List.of());
  }

  private final SparkRuntime spark;
  private final CompileOptions options;
  private final CleaningPolicy cleaning;
  private final DraftVersion draft;
  private final HadoopFolder folder;
  private final List<Context> contexts;
  private final CountTables counts;
  private final ContextTotals totals;
  private final UserHasher hasher;
  private final double fading;

  BaseBuilder(
      SparkRuntime spark,
      CompileOptions options,
      CleaningPolicy cleaning,
      DraftVersion draft,
      List<Context> contexts,
      Counted counted,
      AggregationRun run) {
    this.spark = spark;
    this.options = options;
    this.cleaning = cleaning;
    this.draft = draft;
    this.folder = HadoopFolder.at(draft.location(), spark.hadoop());
    this.contexts = contexts;
    this.counts = counted.tables();
    this.totals = counted.totals();
    this.hasher = run.input().secret().hasher();
    this.fading = run.fading();
  }

  /**
   * Builds them all. Writing a shard takes only one core, so the phrases are counted meanwhile.
   *
   * @param live the base whose boundaries to keep, if they still suit
   */
  Built build(@Nullable Catalog catalog, @Nullable Manifest live, StepTimes steps) {
    Dataset<Row> items = catalog == null ? null : catalog.items(contexts);
    Dataset<Row> allowed = steps.run("clean", this::allowed);
    CleaningRules rules =
        cleaning.learnsAnything() ? steps.run("learn", () -> learn(allowed, items)) : null;
    Broadcast<CleaningRules> shared = rules == null ? null : spark.context().broadcast(rules);
    Analysis analysis =
        options.kinds.contains(MatchKind.WORD) ? new Analysis(shared, false) : Analysis.NONE;
    try (CleanQueries queries = steps.run("clean", () -> clean(allowed, shared));
        LinkFile links = new LinkFile(spark.session(), options.policy);
        BackgroundStep<Phrases> phrases =
            BackgroundStep.start(
                "phrases",
                () ->
                    options.kinds.contains(MatchKind.PHRASE)
                        ? steps.run(
                            "phrases", () -> phrases(queries.all(), items, shared, analysis))
                        : Phrases.NONE)) {
      Dataset<Row> published = queries.published();
      Linked linked =
          catalog == null && !counts.has(CountTable.CATEGORIES)
              ? new Linked(List.of(), List.of(), published)
              : steps.run(
                  "link", () -> link(allowed, published, catalog, items, links, shared, analysis));
      Tiers tiers = steps.run("shards", () -> tiers(linked.queries, analysis, live));
      boolean requiresItem = options.requireItem && catalog != null;
      List<ShardFile> dictionary = rules == null ? List.of() : List.of(rules.write(draft));
      Phrases counted = phrases.join();
      Supplement supplement =
          new Supplement(
              counted.files,
              linked.items,
              dictionary,
              counted.evidence,
              linked.links,
              options.policy.lists().hidesOffensive(),
              requiresItem,
              tiers.head,
              options.head == null ? 0 : Supplement.DEFAULT_BUDGET);
      long withoutItem =
          !requiresItem
              ? 0
              : published.filter(col("context").equalTo("")).count()
                  - tiers.shards.stream().mapToLong(ShardFile::queries).sum();
      return new Built(
          tiers.shards,
          supplement,
          withoutItem,
          queries.changes(),
          queries.netGain(),
          rules != null && rules.dropsCampaignTags());
    }
  }

  private Linked link(
      Dataset<Row> allowed,
      Dataset<Row> published,
      @Nullable Catalog catalog,
      @Nullable Dataset<Row> items,
      LinkFile links,
      @Nullable Broadcast<CleaningRules> rules,
      Analysis analysis) {
    ContextTotals.Totals global = totals.get("");
    boolean hasClicks = counts.has(CountTable.ITEMS);
    boolean hasCategories = counts.has(CountTable.CATEGORIES);
    Column isGlobal = col("context").equalTo("");
    Dataset<Row> numbered =
        catalog == null || items == null
            ? null
            : catalog.keep(
                ItemFile.numbered(
                    items, hasClicks ? counts.table(spark.session(), EventKind.ITEM) : null));
    ItemFile itemFile = numbered == null ? null : ItemFile.build(numbered, analysis, folder, draft);
    if (catalog != null && numbered != null) {
      links.addCatalog(catalog, numbered.filter(isGlobal));
      if (hasClicks && numbered.filter("votes > 0").isEmpty()) {
        spark.say(
            "Warning: no click in the logs names an item of the catalogue; --catalog-column id=NAME chooses the column that has the logs' ids.");
      }
    }
    if (hasCategories) {
      links.addCategories(counts);
    }
    if (hasCategories || hasClicks) {
      Dataset<Row> queries = published.filter(isGlobal);
      links.addQueries(
          counts,
          global.published() > LinkFile.MAX_QUERIES
              ? HeadSelection.of(queries, LinkFile.MAX_QUERIES).entries().select("key")
              : queries
                  .select("key")
                  .union(allowed.filter(isGlobal.and(PublishFilter.isPublished())).select("key")),
          numbered == null ? null : numbered.filter(isGlobal),
          rules,
          hasher);
    }
    return new Linked(
        itemFile == null ? List.of() : List.of(itemFile.file()),
        List.of(links.write(folder, draft)),
        itemFile != null && options.requireItem
            ? itemFile.keepMatching(links.markClicked(published))
            : published);
  }

  private CleaningRules learn(Dataset<Row> allowed, @Nullable Dataset<Row> items) {
    spark.say("Learning the words...");
    Column isGlobal = col("context").equalTo("");
    Dataset<Row> titles = items == null ? null : items.filter(isGlobal);
    try (BackgroundStep<LogSample> sample =
        BackgroundStep.start(
            "sample",
            () ->
                LogSampler.collect(
                    counts,
                    allowed,
                    titles,
                    totals,
                    options.policy.minUsers(),
                    contexts.size() > 1,
                    options.sampledQueries,
                    hasher))) {
      Map<String, WordStats> words =
          WordCounter.count(allowed.filter(isGlobal), titles, options.policy.minUsers(), hasher);
      if (counts.has(CountTable.DORMANT_WORDS)) {
        List<Row> dormant =
            counts
                .read(spark.session(), CountTable.DORMANT_WORDS, WordStats.SCHEMA)
                .collectAsList();
        words = WordCounter.plus(words, dormant, fading, options.policy.minUsers());
      }
      CleaningRules rules =
          CleaningRules.learn(words, sample.join(), cleaning, options.policy, options.synonyms);
      if (counts.has(CountTable.PICKS)) {
        rules.addPicks(
            sample.join(),
            PickLift.collect(
                counts.table(spark.session(), EventKind.PICK), options.policy.minUsers()));
      }
      return rules;
    }
  }

  private CleanQueries clean(Dataset<Row> allowed, @Nullable Broadcast<CleaningRules> rules) {
    return rules == null
        ? CleanQueries.unchanged(allowed)
        : CleanQueries.of(
            allowed, totals.get("").awake(), rules, options.policy.minUsers(), hasher);
  }

  /** The queries of the published contexts whose words may be shown, below the floor or not. */
  private Dataset<Row> allowed() {
    Dataset<Row> searches = counts.table(spark.session(), EventKind.SEARCH);
    Dataset<Row> allowed = searches.filter(PublishFilter.isAllowed().and(isInPublishedContext()));
    return totals.anyHider()
        ? allowed.filter(
            not(PublishFilter.isPublished())
                .or(BlockedTwins.isNoTwin(searches, options.policy, options.nearDuplicates)))
        : allowed;
  }

  private long published() {
    return contexts.stream().mapToLong(each -> totals.get(each.key()).published()).sum();
  }

  private Column isInPublishedContext() {
    return col("context").isin(contexts.stream().map(Context::key).toArray());
  }

  private Tiers tiers(Dataset<Row> entries, Analysis analysis, @Nullable Manifest live) {
    long size = published();
    ShardBoundaries boundaries = ShardBoundaries.plan(entries, size, options.shards, live);
    spark.say("Building " + Wording.count(boundaries.size(), "shard", "shards") + "...");
    Integer headSize = options.head;
    if (headSize == null
        || !Head.serves(options.kinds)
        || (boundaries.size() == 1 && size <= headSize)) {
      return new Tiers(write(entries, boundaries, options.kinds, "shard", analysis), null);
    }
    HeadSelection heaviest = HeadSelection.of(entries, headSize);
    try (BackgroundStep<List<ShardFile>> head =
        BackgroundStep.start(
            "head",
            () ->
                write(
                    heaviest.entries(),
                    new ShardBoundaries(List.of("")),
                    options.kinds,
                    Head.EXTENSION,
                    analysis))) {
      List<ShardFile> shards =
          write(
              entries,
              boundaries,
              Head.tailKinds(options.kinds, heaviest.floor()),
              "shard",
              Analysis.NONE);
      return new Tiers(shards, new Head(head.join().get(0), heaviest.floor()));
    }
  }

  private List<ShardFile> write(
      Dataset<Row> entries,
      ShardBoundaries boundaries,
      Set<MatchKind> kinds,
      String extension,
      Analysis analysis) {
    return new ShardBuilder(
            folder,
            boundaries,
            MatchKind.format(kinds),
            options.nearDuplicates.toString(),
            ShardLayout.SMALL,
            extension,
            analysis)
        .build(entries, draft);
  }

  private Phrases phrases(
      Dataset<Row> queries,
      @Nullable Dataset<Row> items,
      @Nullable Broadcast<CleaningRules> rules,
      Analysis analysis) {
    Dataset<Row> archived =
        counts.has(CountTable.DORMANT_PHRASES)
            ? counts.read(spark.session(), CountTable.DORMANT_PHRASES, Phrase.SCHEMA)
            : null;
    PhraseCounter.Dormant dormant =
        archived == null
            ? null
            : new PhraseCounter.Dormant(archived.filter(isInPublishedContext()), fading, rules);
    long size = contexts.stream().mapToLong(each -> totals.get(each.key()).awake()).sum();
    PhraseCounter counter =
        new PhraseCounter(options.policy, hasher, totals.get("").anyAnonymous());
    Dataset<Row> counted =
        counter.shown(
            spark.session(),
            counter.count(
                PhraseCounter.vouching(queries, published(), options.vouchingQueries()),
                size,
                items,
                dormant));
    try {
      return writePhrases(counted.persist(StorageLevel.DISK_ONLY()), archived, items, analysis);
    } finally {
      counted.unpersist();
    }
  }

  private Phrases writePhrases(
      Dataset<Row> counted,
      @Nullable Dataset<Row> archived,
      @Nullable Dataset<Row> items,
      Analysis analysis) {
    PhraseSelection kept = PhraseSelection.of(counted);
    if (kept.size() == 0) {
      return Phrases.NONE;
    }
    List<ShardFile> files =
        new ShardBuilder(
                folder,
                ShardBoundaries.plan(kept.phrases(), kept.size(), null, null),
                MatchKind.PREFIX.toString(),
                NearDuplicatePolicy.KEEP.toString(),
                ShardLayout.TIGHT,
                "phrases",
                analysis.forPhrases())
            .build(kept.phrases(), draft);
    return new Phrases(files, List.of(EvidenceFile.write(counted, archived, items, draft)));
  }
}
