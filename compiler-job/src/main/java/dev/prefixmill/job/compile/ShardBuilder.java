package dev.prefixmill.job.compile;

import static org.apache.spark.sql.functions.col;

import dev.prefixmill.job.count.Counts;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.shard.ShardSummary;
import dev.prefixmill.shard.ShardWriter;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FSError;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/**
 * Builds a draft's shards on the executors, each from one sorted partition.
 *
 * @param kinds and {@code nearDuplicates}: as the options spell them
 */
record ShardBuilder(HadoopFolder folder, Boundaries boundaries, String kinds, String nearDuplicates)
    implements Serializable {
  /** Below every character of a key, so that one string sorts by context and then by key. */
  private static final char SEPARATOR = '\0';

  static List<ShardFile> build(
      SparkRuntime cluster,
      Counts counts,
      Set<String> contexts,
      Boundaries boundaries,
      CompileOptions options,
      DraftVersion draft) {
    ShardBuilder builder =
        new ShardBuilder(
            HadoopFolder.at(draft.location(), cluster.hadoop()),
            boundaries,
            MatchKind.format(options.kinds()),
            options.nearDuplicates().toString());
    List<Integer> parts = IntStream.range(0, counts.parts().size()).boxed().toList();
    JavaRDD<Row> entries =
        cluster
            .context()
            .parallelize(parts, parts.size())
            .flatMap(part -> counts.published(part, contexts::contains))
            .map(builder::row);
    List<ShardFile> attempts =
        cluster
            .session()
            .createDataFrame(
                entries, StructType.fromDDL("shard int, place string, text string, weight double"))
            .repartitionById(boundaries.size(), col("shard"))
            .sortWithinPartitions("place")
            .javaRDD()
            .mapPartitionsWithIndex(
                (index, rows) -> List.of(builder.write(index, rows)).iterator(), false)
            .collect();
    List<ShardFile> shards = new ArrayList<>();
    for (ShardFile won : attempts) {
      String name = ShardFile.name(shards.size());
      draft.rename(won.file(), name);
      shards.add(new ShardFile(name, won.from(), won.queries(), won.bytes(), won.crc32c()));
    }
    return shards;
  }

  private Row row(Counts.Entry entry) {
    return RowFactory.create(
        boundaries.shardOf(entry.key()),
        entry.context() + SEPARATOR + entry.key(),
        entry.text().equals(entry.key()) ? null : entry.text(),
        entry.weight());
  }

  private ShardFile write(int index, Iterator<Row> rows) {
    String name = HadoopFolder.attemptName("attempt", ".shard");
    try (OutputStream out = folder.create(name)) {
      ShardWriter writer =
          new ShardWriter(out, MatchKind.parse(kinds), NearDuplicatePolicy.parse(nearDuplicates));
      while (rows.hasNext()) {
        Row row = rows.next();
        String place = row.getString(1);
        int separator = place.indexOf(SEPARATOR);
        String key = place.substring(separator + 1);
        writer.add(
            place.substring(0, separator),
            key,
            row.isNullAt(2) ? key : row.getString(2),
            row.getDouble(3));
      }
      ShardSummary shard = writer.finish();
      String from = boundaries.starts().get(index);
      return new ShardFile(name, from, shard.queries(), shard.bytes(), shard.crc32c());
    } catch (IOException | FSError e) {
      throw folder.cannotWrite(name, e);
    }
  }
}
