package dev.prefixmill.job.link;

import dev.prefixmill.job.aggregate.People;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.shard.search.Links;
import dev.prefixmill.suggest.query.LookupRequest;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/**
 * Chooses the items and categories of one published query. Each needs as many people as the floor
 * asks, or else half of them and half the query's votes, since the two texts are public already.
 *
 * @param names the number of each public category, by its key
 */
record QueryLinker(int floor, UserHasher hasher, Map<String, Integer> names)
    implements Serializable {
  /** Of the most clicked item's votes. People click a bestseller after any search. */
  private static final double LEAST_ITEM_SHARE = 0.1;

  /** Of all the votes. */
  private static final double LEAST_CATEGORY_SHARE = 0.25;

  /**
   * What people did after one way of typing a query.
   *
   * @param item the number of the one that they clicked, or -1 if the log named the category itself
   * @param category its key, or ""
   * @param votes in fixed point, so that the order of the terms cannot change a sum
   */
  record Evidence(
      int item,
      boolean inStock,
      String category,
      long votes,
      long people,
      long anonymous,
      List<Long> visitors)
      implements Serializable {}

  private record Target<T>(T target, long votes, long people) {}

  /** Rows of {@link LinkFile#SCHEMA}. */
  List<Row> link(String key, boolean isDebris, List<Evidence> evidence) {
    List<Row> rows = new ArrayList<>();
    List<Evidence> clicks = evidence.stream().filter(each -> each.item >= 0).toList();
    long votes = evidence.stream().mapToLong(Evidence::votes).sum();
    List<Target<Integer>> clicked = sum(clicks, Evidence::item);
    List<Integer> items =
        clear(clicked, clicked.isEmpty() ? 0 : LEAST_ITEM_SHARE * (double) clicked.get(0).votes)
            .stream()
            .limit(LookupRequest.MAX_ITEMS)
            .toList();
    if (!items.isEmpty()) {
      boolean anyInStock =
          clicks.stream().anyMatch(click -> click.inStock && items.contains(click.item));
      rows.add(
          row(
              Links.Table.CLICKS,
              key,
              isDebris ? Links.ONLY_IF_WHOLE : (double) votes,
              items,
              anyInStock));
    }
    for (List<Evidence> source :
        List.of(evidence.stream().filter(each -> each.item < 0).toList(), clicks)) {
      List<Target<String>> all = sum(source, Evidence::category);
      List<Integer> categories =
          clear(all, LEAST_CATEGORY_SHARE * votesOf(all)).stream()
              .filter(names::containsKey)
              .map(names::get)
              .limit(LookupRequest.MAX_CATEGORIES)
              .toList();
      boolean isScattered =
          all.stream()
                  .filter(each -> names.containsKey(each.target) && each.people >= floor)
                  .count()
              > 1;
      if (!categories.isEmpty() || isScattered) {
        rows.add(row(Links.Table.CATEGORIES, key, 1, categories, false));
        break;
      }
    }
    return rows;
  }

  private <T> List<T> clear(List<Target<T>> targets, double leastVotes) {
    double votes = votesOf(targets);
    return targets.stream()
        .filter(
            each ->
                each.people >= floor
                    ? (double) each.votes >= leastVotes
                    : each.people >= Math.max(2, (floor + 1) / 2)
                        && 2.0 * (double) each.votes >= votes)
        .map(Target::target)
        .toList();
  }

  private static <T> double votesOf(List<Target<T>> targets) {
    return (double) targets.stream().mapToLong(Target::votes).sum();
  }

  /** The targets with the most votes first. A person who is in several of its rows counts once. */
  private <T extends Comparable<T>> List<Target<T>> sum(
      List<Evidence> evidence, Function<Evidence, T> targetOf) {
    Map<T, List<Evidence>> groups = new TreeMap<>();
    evidence.forEach(
        each ->
            groups.computeIfAbsent(targetOf.apply(each), unused -> new ArrayList<>()).add(each));
    List<Target<T>> targets = new ArrayList<>();
    groups.forEach(
        (target, group) -> {
          People people = new People(floor);
          long most = 0;
          for (Evidence each : group) {
            people.add(
                each.anonymous,
                hasher.unmasked(each.visitors.stream().mapToLong(Long::longValue).toArray()),
                0);
            most = Math.max(most, each.people);
          }
          targets.add(
              new Target<>(
                  target,
                  group.stream().mapToLong(Evidence::votes).sum(),
                  Math.max(most, people.count(false))));
        });
    targets.sort(Comparator.comparingLong(each -> -each.votes));
    return targets;
  }

  private static Row row(
      Links.Table table, String key, double weight, List<Integer> targets, boolean inStock) {
    return RowFactory.create(
        table.context(), key, key, weight, targets.toArray(Integer[]::new), inStock);
  }
}
