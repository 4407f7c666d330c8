package dev.prefixmill.job.spelling;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.spark.sql.Column;

/**
 * The bounded part of the counts that the driver learns from. Each list has its heaviest entries
 * first, and does not depend on the partitioning.
 *
 * @param queries of the global list
 * @param inContexts the queries of the other lists
 * @param clicks how many votes each query gave each item, which is the pair's {@code other}
 * @param retypes how often each query was followed at once by a close one
 */
public record LogSample(
    List<Query> queries,
    List<Query> inContexts,
    List<String> titles,
    List<String> titleKeys,
    List<Pair> clicks,
    List<Pair> retypes,
    RestOfLog rest) {
  /**
   * A query whose words may be shown.
   *
   * @param votes below the floor, its people, so that one person's repeats teach nothing
   * @param spellings the votes of each text that it was typed as
   * @param anonymous whether it has votes from logs without users
   * @param voters below the floor, those of its people or their visits that can be told apart
   * @param clickShare the share of its votes that led to a click
   */
  public record Query(
      String context,
      String key,
      String text,
      long votes,
      double weight,
      boolean published,
      Map<String, Long> spellings,
      boolean anonymous,
      List<Long> voters,
      double clickShare)
      implements Serializable {}

  /** A count that belongs to a query and something else. */
  public record Pair(String key, String other, long votes) implements Serializable {}

  /**
   * Leaves out some queries, beyond the sample too.
   *
   * @param isUnwanted the same test as {@code wanted}, the other way round, of the column {@code
   *     text}
   */
  public LogSample keeping(Predicate<Query> wanted, Column isUnwanted) {
    return new LogSample(
        queries.stream().filter(wanted).toList(),
        inContexts,
        titles,
        titleKeys,
        clicks,
        retypes,
        rest.without(isUnwanted));
  }
}
