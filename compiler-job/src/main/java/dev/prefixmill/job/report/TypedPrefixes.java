package dev.prefixmill.job.report;

import static org.apache.spark.sql.functions.col;

import dev.prefixmill.job.aggregate.KeyHash;
import dev.prefixmill.job.clean.CampaignTags;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.report.CountedFacts.Counted;
import dev.prefixmill.job.runtime.Saturating;
import dev.prefixmill.text.Homographs;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Finds what many people began to type, whether or not their queries were published. */
final class TypedPrefixes {
  private static final int SAMPLED_QUERIES = 100_000;
  private static final int MAX_LOOKUPS = 20_000;
  private static final int SHORTEST = 2;
  private static final int LONGEST = 16;

  /**
   * The searches that start with one prefix. One person may have made them all, so people are told
   * apart.
   */
  private static final class Demand {
    final Set<Long> visitors = new HashSet<>();
    long anonymous;
    long mostForOneQuery;
    long votes;

    long people() {
      return Math.max(mostForOneQuery, Saturating.add(anonymous, visitors.size()));
    }
  }

  private TypedPrefixes() {}

  /**
   * Returns such prefixes, commonest first. In a large log their votes are estimated from a sample.
   *
   * @param rare the {@code size} queries below the floor
   * @param common queries that have passed the floor
   * @param hasher null if people cannot be told apart across queries
   */
  static List<Counted> find(
      Dataset<Row> rare, long size, List<Counted> common, @Nullable UserHasher hasher, int floor) {
    double share = Math.min(1, (double) SAMPLED_QUERIES / (double) Math.max(1, size));
    Map<String, Demand> demands = new HashMap<>();
    for (Row query :
        rare.filter(col("hash").lt((long) (share * KeyHash.END)))
            .select("key", "votes", "people", "anonymous", "visitors", "text")
            .collectAsList()) {
      if (CampaignTags.matches(query.getString(5))) {
        continue;
      }
      long[] visitors =
          hasher == null || query.isNullAt(4)
              ? new long[0]
              : hasher.unmasked(
                  query.<Long>getList(4).stream().mapToLong(Long::longValue).toArray());
      for (Demand demand : of(query.getString(0), demands)) {
        demand.votes += Math.round((double) query.getLong(1) / share);
        demand.mostForOneQuery = Math.max(demand.mostForOneQuery, query.getLong(2));
        demand.anonymous += query.isNullAt(3) ? 0 : query.getLong(3);
        LongStream.of(visitors)
            .takeWhile(visitor -> demand.visitors.size() < floor)
            .forEach(demand.visitors::add);
      }
    }
    for (Counted query : common) {
      for (Demand demand : of(Homographs.plain(query.key()), demands)) {
        demand.votes += query.votes();
        demand.mostForOneQuery = floor;
      }
    }
    return demands.entrySet().stream()
        .filter(prefix -> prefix.getValue().people() >= floor)
        .map(prefix -> new Counted(prefix.getKey(), prefix.getKey(), prefix.getValue().votes))
        .sorted(Counted.COMMONEST_FIRST)
        .limit(MAX_LOOKUPS)
        .toList();
  }

  private static List<Demand> of(String key, Map<String, Demand> demands) {
    return IntStream.rangeClosed(SHORTEST, Math.min(LONGEST, key.length()))
        .filter(end -> !Character.isHighSurrogate(key.charAt(end - 1)))
        .mapToObj(end -> demands.computeIfAbsent(key.substring(0, end), prefix -> new Demand()))
        .toList();
  }
}
