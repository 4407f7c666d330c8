package dev.prefixmill.job.build;

import static dev.prefixmill.job.runtime.Columns.nullIf;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.Partitions;
import dev.prefixmill.shard.ShardLayout;
import dev.prefixmill.shard.ShardSummary;
import dev.prefixmill.shard.ShardWriter;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.storage.Parallel;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/**
 * Writes the shards of a base on the executors. Each task streams one range of keys, in order, into
 * a {@link ShardWriter}.
 *
 * @param kinds like {@code nearDuplicates}, as the options spell them
 * @param extension of the files, which says what they hold
 */
public record ShardBuilder(
    HadoopFolder folder,
    ShardBoundaries boundaries,
    String kinds,
    String nearDuplicates,
    ShardLayout layout,
    String extension,
    Analysis analysis)
    implements Serializable {
  /**
   * This is below every character of a key, so that one string sorts by context and then by key.
   * Spark sorts one column much faster than two.
   */
  private static final char SEPARATOR = '\0';

  /**
   * Builds the shards, and returns them under their final names in the draft.
   *
   * @param entries rows with a {@code context}, {@code key}, {@code text} and {@code weight}. The
   *     text may be null where it equals the key
   */
  public List<ShardFile> build(Dataset<Row> entries, DraftVersion draft) {
    ShardBoundaries starts = boundaries;
    Column shardOfKey =
        udf((UDF1<String, Integer>) starts::shardOf, DataTypes.IntegerType)
            .withName("shard_of")
            .apply(col("key"));
    List<ShardFile> attempts =
        entries
            .repartition(boundaries.size(), Partitions.hashingTo(shardOfKey, boundaries.size()))
            .select(
                concat(col("context"), lit(String.valueOf(SEPARATOR)), col("key")).as("position"),
                nullIf(col("text"), col("key")),
                col("weight"))
            .sortWithinPartitions("position")
            .javaRDD()
            .mapPartitionsWithIndex(
                (shard, rows) ->
                    List.of(
                            ShardOutput.write(
                                folder,
                                extension,
                                starts.starts().get(shard),
                                out -> write(rows, out),
                                ShardSummary::queries))
                        .iterator(),
                false)
            .collect();
    return Parallel.map(
        IntStream.range(0, attempts.size()).boxed().toList(),
        shard -> ShardOutput.commit(attempts.get(shard), shard, draft));
  }

  private ShardSummary write(Iterator<Row> rows, OutputStream out) throws IOException {
    ShardWriter writer =
        analysis.addTo(
            new ShardWriter(
                out, MatchKind.parse(kinds), NearDuplicatePolicy.parse(nearDuplicates), layout));
    while (rows.hasNext()) {
      Row row = rows.next();
      String position = row.getString(0);
      int separator = position.indexOf(SEPARATOR);
      String key = position.substring(separator + 1);
      String text = row.isNullAt(1) ? key : row.getString(1);
      writer.add(position.substring(0, separator), key, text, row.getDouble(2));
    }
    return writer.finish();
  }
}
