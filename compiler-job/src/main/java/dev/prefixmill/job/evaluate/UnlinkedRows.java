package dev.prefixmill.job.evaluate;

import static org.apache.spark.sql.functions.col;

import dev.prefixmill.job.filter.PublishFilter;
import dev.prefixmill.shard.words.TitleWords;
import dev.prefixmill.suggest.LookupResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Counts the composed rows that add a word which no query of the log has together with any finished
 * typed word, small words aside. It judges by all the counted queries, however rare, and so knows
 * more than the base does. The rows are noted first, and one pass over the counts then settles
 * them.
 */
final class UnlinkedRows {
  /** Later lists are not judged, so that the driver's memory is bounded. */
  private static final int MAX_NOTED = 300_000;

  private record Joint(List<String> finished, List<String> added) {}

  private final Map<Joint, Double> noted = new HashMap<>();
  private double lists;

  /** Takes the folded typed text. */
  void add(String typed, LookupResult list, long count) {
    lists += (double) count;
    int unfinished = typed.lastIndexOf(' ') + 1;
    for (int i = 0; i < list.size() && unfinished > 0; i++) {
      if (list.composed(i) && !list.key(i).equals(typed) && list.key(i).startsWith(typed)) {
        Joint joint =
            new Joint(
                words(typed.substring(0, unfinished)), words(list.key(i).substring(unfinished)));
        if (!joint.finished.isEmpty()) {
          noted.merge(joint, (double) count, Double::sum);
        }
      }
    }
  }

  void addAll(UnlinkedRows other) {
    if (noted.size() < MAX_NOTED) {
      lists += other.lists;
      other.noted.forEach((joint, count) -> noted.merge(joint, count, Double::sum));
    }
  }

  /** The mean number in a list, given the rows of the counts. */
  double perList(Dataset<Row> counts) {
    Set<String> wanted = new HashSet<>();
    noted.keySet().forEach(joint -> wanted.addAll(pairs(joint.finished, joint.added)));
    Set<String> seen = wanted.isEmpty() ? wanted : occurring(wanted, counts);
    double unlinked = 0;
    for (Map.Entry<Joint, Double> row : noted.entrySet()) {
      Joint joint = row.getKey();
      if (joint.added.stream()
          .anyMatch(
              word -> pairs(joint.finished, List.of(word)).stream().noneMatch(seen::contains))) {
        unlinked += row.getValue();
      }
    }
    return unlinked / Math.max(1, lists);
  }

  private static Set<String> occurring(Set<String> wanted, Dataset<Row> counts) {
    Broadcast<Set<String>> shared =
        JavaSparkContext.fromSparkContext(counts.sparkSession().sparkContext()).broadcast(wanted);
    return new HashSet<>(
        counts
            .filter(col("context").equalTo("").and(PublishFilter.isAllowed()))
            .select("key")
            .javaRDD()
            .flatMap(
                query -> {
                  List<String> words = words(query.getString(0));
                  return pairs(words, words).stream().filter(shared.value()::contains).iterator();
                })
            .distinct()
            .collect());
  }

  private static List<String> pairs(List<String> some, List<String> others) {
    return some.stream().flatMap(word -> others.stream().map(other -> word + ' ' + other)).toList();
  }

  private static List<String> words(String key) {
    List<String> words = new ArrayList<>();
    TitleWords.split(key, words::add);
    return words;
  }
}
