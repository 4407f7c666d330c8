package dev.prefixmill.job.clean;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.analysis.Analyzer;
import dev.prefixmill.job.analysis.Compounds;
import dev.prefixmill.job.analysis.FormTables;
import dev.prefixmill.job.analysis.Synonyms;
import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.score.PickLift;
import dev.prefixmill.job.spelling.Finding;
import dev.prefixmill.job.spelling.LogSample;
import dev.prefixmill.job.spelling.Spelling;
import dev.prefixmill.job.spelling.WordForms;
import dev.prefixmill.job.spelling.WordStats;
import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.shard.dictionary.DictionaryWriter;
import dev.prefixmill.shard.pack.Container;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Wording;
import dev.prefixmill.text.analysis.Language;
import dev.prefixmill.text.spelling.Tokens;
import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a compile has learned, as the tables of a {@link Dictionary}. Executors get all of it.
 * The base gets only the part that has passed the user floor.
 */
public final class CleaningRules implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Map<Dictionary.Table, Map<String, String>> tables =
      new EnumMap<>(Dictionary.Table.class);
  private final transient Map<Dictionary.Table, Map<String, String>> published =
      new EnumMap<>(Dictionary.Table.class);
  private final transient Map<String, Double> vocabulary = new HashMap<>();
  private transient long searches;
  private boolean tidies;
  private final boolean dropsTags;
  private final TextFilter filter;
  private final Folding folding;
  private transient volatile @Nullable QueryRewriter rewriter;

  private CleaningRules(boolean dropsTags, TextFilter filter, Folding folding) {
    this.dropsTags = dropsTags;
    this.filter = filter;
    this.folding = folding;
  }

  /** Learns from all the words of a log, commonest first, and a sample of its queries. */
  public static CleaningRules learn(
      Map<String, WordStats> words,
      LogSample whole,
      CleaningPolicy cleaning,
      CountPolicy policy,
      List<Synonyms.Rule> synonyms) {
    TextFilter filter = new TextFilter(policy.lists(), policy.folding());
    boolean dropsTags = cleaning.tidies() && CampaignTags.areDebris(whole.queries());
    CleaningRules rules = new CleaningRules(dropsTags, filter, policy.folding());
    LogSample sample =
        dropsTags
            ? whole.keeping(query -> !CampaignTags.matches(query.text()), CampaignTags.isTag())
            : whole;
    Spelling spelling =
        cleaning.fixesSpelling() ? Spelling.learn(words, sample, filter::isAllowed) : Spelling.NONE;
    rules.tidies = cleaning.tidies();
    rules.addSpelling(spelling);
    rules.searches = Spelling.searches(words);
    rules.vocabulary.putAll(spelling.vocabulary(words));
    if (cleaning.fixesSpelling() || cleaning.tidies()) {
      Map<String, Finding> inWholeLog =
          RareQueries.compare(
              sample.rest(), rules.copy(), cleaning.mergesTwins(), cleaning.fixesSpelling());
      rules.addQueries(PopularQueries.of(sample, rules.newRewriter()), inWholeLog, cleaning);
    }
    if (cleaning.tidies()) {
      WordForms.learn(sample, policy.folding())
          .forEach(
              (word, form) ->
                  rules.put(
                      Dictionary.Table.FORMS, word, form, rules.vocabulary.containsKey(word)));
    }
    rules.addAnalysis(words, sample, synonyms);
    return rules;
  }

  public QueryRewriter rewriter() {
    QueryRewriter known = rewriter;
    if (known == null) {
      known = newRewriter();
      rewriter = known;
    }
    return known;
  }

  /** The tables so far. Spark's local executors share a broadcast value with the driver. */
  private CleaningRules copy() {
    CleaningRules copy = new CleaningRules(dropsTags, filter, folding);
    tables.forEach((table, entries) -> copy.tables.put(table, new HashMap<>(entries)));
    return copy;
  }

  private QueryRewriter newRewriter() {
    return new QueryRewriter(
        table -> tables.getOrDefault(table, Map.of())::get, dropsTags, filter, folding);
  }

  /** A new one, for one task. */
  public Analyzer analyzer() {
    return new Analyzer(table -> tables.getOrDefault(table, Map.of())::get, folding);
  }

  public boolean dropsCampaignTags() {
    return dropsTags;
  }

  /** Writes the dictionary into a base. */
  public ShardFile write(DraftVersion draft) {
    String name = ShardFile.name(0, "words");
    byte[] file = DictionaryWriter.write(vocabulary, searches, published);
    draft.write(name, file);
    return new ShardFile(name, "", vocabulary.size(), file.length, Container.crc32cOf(file));
  }

  /**
   * Lifts the published queries of a sample that have weighted picks. Call it before the rules are
   * used.
   */
  public void addPicks(LogSample sample, Map<String, Double> picks) {
    for (LogSample.Query query : sample.queries()) {
      Double picked = picks.get(query.key());
      if (picked != null && query.published()) {
        put(
            Dictionary.Table.PICKS,
            query.key(),
            Wording.digits(PickLift.factor(picked, query.weight()), 4),
            true);
      }
    }
  }

  boolean splitsHomographs() {
    return tidies && !folding.keepsAccents();
  }

  boolean has(Dictionary.Table table) {
    return tables.containsKey(table);
  }

  private void addAnalysis(
      Map<String, WordStats> words, LogSample sample, List<Synonyms.Rule> synonyms) {
    List<String> keys =
        Stream.concat(
                sample.queries().stream().map(LogSample.Query::key), sample.titleKeys().stream())
            .toList();
    List<LogSample.Query> queries = sample.queries();
    FormTables.learn(
            keys,
            Stream.concat(queries.stream().map(LogSample.Query::text), sample.titles().stream())
                .toList(),
            Stream.concat(
                    queries.stream().filter(LogSample.Query::published).map(LogSample.Query::key),
                    sample.titleKeys().stream())
                .toList(),
            folding)
        .forEach((table, entries) -> entries.forEach((key, value) -> put(table, key, value, true)));
    Set<Language> languages =
        Language.matching(tables.getOrDefault(Dictionary.Table.LANGUAGES, Map.of())::containsKey);
    Map<String, Long> texts = new HashMap<>();
    words.forEach(
        (word, stats) -> {
          if (vocabulary.containsKey(word)) {
            texts.put(word, stats.texts());
          }
        });
    Compounds.learn(texts, keys, languages)
        .forEach((word, parts) -> put(Dictionary.Table.COMPOUNDS, word, parts, true));
    // A slip in a synonym can then be corrected, although no query has that word.
    synonyms.stream()
        .flatMap(rule -> Arrays.stream(Tokens.words(folding.key(rule.typed()))))
        .filter(Tokens::isLearnable)
        .forEach(word -> vocabulary.putIfAbsent(word, 1.0 / (double) searches));
    Synonyms.table(synonyms, folding)
        .forEach((found, typed) -> put(Dictionary.Table.SYNONYMS, found, typed, true));
  }

  private void addSpelling(Spelling spelling) {
    spelling
        .corrections()
        .forEach(
            (wrong, finding) -> {
              add(Dictionary.Table.CORRECTIONS, wrong, finding);
              if (wrong.indexOf(' ') > 0) {
                put(
                    Dictionary.Table.CORRECTIONS,
                    wrong.substring(0, wrong.indexOf(' ') + 1),
                    "",
                    finding.isPublic());
              }
            });
    spelling
        .fragments()
        .forEach(
            (word, finding) ->
                add(Dictionary.Table.QUERIES, QueryRewriter.FRAGMENT + word, finding));
  }

  private void addQueries(
      PopularQueries popular, Map<String, Finding> inWholeLog, CleaningPolicy cleaning) {
    if (cleaning.fixesSpelling()) {
      popular.findUnfinished();
    }
    if (cleaning.mergesTwins()) {
      popular.findTwins();
    }
    if (cleaning.fixesSpelling()) {
      popular.findSlipsByItem();
      popular.findSlipsInside();
    }
    popular.addAll(inWholeLog);
    Map<String, Finding> findings = popular.findings();
    findings.forEach(
        (key, finding) -> {
          // The commoner twin may have been found to be a slip afterwards.
          Finding further = findings.get(finding.instead());
          if (!filter.isAllowed(key)) {
            add(
                Dictionary.Table.QUERIES,
                key,
                further == null
                    ? finding
                    : new Finding(further.instead(), finding.evidence(), finding.isPublic()));
          }
        });
    if (cleaning.tidies()) {
      popular
          .variety()
          .forEach(
              (key, factor) ->
                  put(Dictionary.Table.VARIETY, key, factor.instead(), factor.isPublic()));
    }
  }

  private void add(Dictionary.Table table, String key, Finding finding) {
    put(table, key, finding.instead(), finding.isPublic());
    if (finding.isPublic()) {
      published
          .computeIfAbsent(Dictionary.Table.EVIDENCE, unused -> new HashMap<>())
          .putIfAbsent(key, finding.evidence());
    }
  }

  private void put(Dictionary.Table table, String key, String value, boolean isPublic) {
    tables.computeIfAbsent(table, unused -> new HashMap<>()).put(key, value);
    if (isPublic) {
      published.computeIfAbsent(table, unused -> new HashMap<>()).put(key, value);
    }
  }
}
