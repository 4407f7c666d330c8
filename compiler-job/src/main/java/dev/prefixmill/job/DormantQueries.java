package dev.prefixmill.job;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;

import dev.prefixmill.job.clean.CampaignTags;
import dev.prefixmill.job.count.Counted;
import dev.prefixmill.job.filter.PublishFilter;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.phrase.Phrase;
import dev.prefixmill.job.phrase.PhraseCounter;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.runtime.StepTimes;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.job.spelling.WordCounter;
import dev.prefixmill.job.spelling.WordStats;
import dev.prefixmill.job.state.CountTable;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.job.state.TableFiles;
import dev.prefixmill.job.state.TableWriter;
import dev.prefixmill.text.MatchKind;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Sums the words, phrases and pairs of an archive's dormant queries into tables of their own. That
 * is done once for each archive, and each night adds those sums to what it counts in the other
 * queries.
 */
record DormantQueries(SparkRuntime spark, CompileOptions options, UserHasher hasher) {
  /** Adds the tables that this compile needs and that the counts lack. */
  Counted summed(Counted counted, StepTimes steps) {
    CountTables tables = counted.tables();
    Map<CountTable, TableFiles> added = new EnumMap<>(CountTable.class);
    if (lacks(tables, CountTable.DORMANT_WORDS) && options.cleaning().learnsAnything()) {
      added.put(CountTable.DORMANT_WORDS, steps.run("archive", () -> words(tables)));
    }
    if (lacks(tables, CountTable.DORMANT_PHRASES) && options.kinds.contains(MatchKind.PHRASE)) {
      added.put(
          CountTable.DORMANT_PHRASES,
          steps.run("archive", () -> phrases(tables, counted.totals().get(""))));
    }
    return counted.in(tables.plus(added));
  }

  private static boolean lacks(CountTables tables, CountTable table) {
    return tables.has(CountTable.ARCHIVE) && !tables.has(table);
  }

  private TableFiles words(CountTables tables) {
    spark.say("Counting the words of the archive...");
    Map<String, WordStats> words =
        WordCounter.count(
            queries(tables).filter(col("context").equalTo("")),
            null,
            options.policy.minUsers(),
            hasher);
    return new TableWriter(tables.folder(), "part")
        .writeAll(
            CountTable.DORMANT_WORDS,
            WordStats.SCHEMA,
            words.entrySet().stream().map(word -> word.getValue().toRow(word.getKey())).iterator());
  }

  private TableFiles phrases(CountTables tables, ContextTotals.Totals totals) {
    spark.say("Counting the phrases of the archive...");
    HadoopFolder folder = tables.folder();
    return new PhraseCounter(options.policy, hasher, totals.anyAnonymous())
        .count(queries(tables).withColumn("vouches", lit(false)), totals.dormant(), null, null)
        .map(Phrase::toRow)
        .mapPartitions(
            rows ->
                List.of(
                        new TableWriter(folder, "part")
                            .writeAll(CountTable.DORMANT_PHRASES, Phrase.SCHEMA, rows))
                    .iterator())
        .reduce(TableFiles::plus);
  }

  /** A campaign's tag is one word that nobody types, so it has nothing to teach. */
  private Dataset<Row> queries(CountTables tables) {
    return tables
        .dormant(spark.session(), EventKind.SEARCH)
        .filter(PublishFilter.isAllowed().and(not(CampaignTags.isTag())));
  }
}
