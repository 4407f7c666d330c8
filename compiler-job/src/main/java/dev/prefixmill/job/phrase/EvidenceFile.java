package dev.prefixmill.job.phrase;

import static dev.prefixmill.job.runtime.InternalRowRelation.rowsOf;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;
import static org.apache.spark.sql.functions.xxhash64;

import dev.prefixmill.shard.pack.Container;
import dev.prefixmill.shard.words.WordEvidenceWriter;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.ShardFile;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Writes a base's {@link dev.prefixmill.shard.words.WordEvidence}. The driver gathers it and every
 * server maps it, so each of its parts has a limit, past which the rarest are left out.
 */
public final class EvidenceFile {
  private static final int MAX_WORDS = 1_000_000;
  private static final int MAX_PAIRS = 4_000_000;
  private static final int MAX_TITLES = 500_000;

  private EvidenceFile() {}

  /**
   * Adds the file to a draft.
   *
   * @param counted what {@link PhraseCounter#shown} gives
   * @param dormant the phrases of the dormant queries, if there are any. Their pairs need no
   *     shuffle, because the writer adds up a pair that comes twice
   * @param items the rows of a catalogue, if there is one
   */
  public static ShardFile write(
      Dataset<Row> counted,
      @Nullable Dataset<Row> dormant,
      @Nullable Dataset<Row> items,
      DraftVersion draft) {
    WordEvidenceWriter writer = new WordEvidenceWriter();
    forCommonest(
        counted.filter("context = '' and is_word"),
        MAX_WORDS,
        word -> writer.addWord(word.getString(0), word.getLong(1), word.getLong(2)));
    forCommonest(
        (dormant == null ? counted : counted.union(dormant)).filter(Phrase.isPair()),
        MAX_PAIRS,
        pair -> {
          String both = pair.getString(0);
          int space = both.indexOf(' ');
          writer.addPair(both.substring(0, space), both.substring(space + 1), pair.getLong(1));
        });
    if (items != null) {
      addTitles(
          items
              .filter(col("context").equalTo(""))
              .selectExpr("title_key", "substring_index(head, ' ', -1)", "brand_key", "vague"),
          writer);
    }
    String name = ShardFile.name(0, "evidence");
    byte[] file = writer.toBytes();
    draft.write(name, file);
    return new ShardFile(name, "", writer.words(), file.length, Container.crc32cOf(file));
  }

  /** Visits the rows with the most queries. Those with an equal number are all in or all out. */
  private static void forCommonest(Dataset<Row> table, int limit, Consumer<Row> visitor) {
    Dataset<Row> kept = table.select("key", "queries", "endings");
    if (rowsOf(kept).count() > limit) {
      long total = 0;
      long least = Long.MAX_VALUE;
      for (Row level :
          kept.groupBy("queries").count().orderBy(col("queries").desc()).collectAsList()) {
        total += level.getLong(1);
        least = total <= limit ? level.getLong(0) : least;
      }
      kept = kept.filter(col("queries").geq(least));
    }
    kept.toLocalIterator().forEachRemaining(visitor);
  }

  private static void addTitles(Dataset<Row> titles, WordEvidenceWriter writer) {
    long oneIn = (titles.javaRDD().count() - 1) / MAX_TITLES + 1;
    if (oneIn > 1) {
      writer.markTitlesAsSample();
    }
    titles
        .filter(pmod(xxhash64(col("title_key")), lit(oneIn)).equalTo(0))
        .toLocalIterator()
        .forEachRemaining(
            title -> {
              writer.addTitle(title.getString(0), title.getString(1), title.getString(2));
              if (title.getBoolean(3)) {
                writer.addVagueHead(title.getString(1));
              }
            });
  }
}
