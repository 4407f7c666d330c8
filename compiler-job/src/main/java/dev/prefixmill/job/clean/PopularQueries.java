package dev.prefixmill.job.clean;

import dev.prefixmill.job.runtime.Saturating;
import dev.prefixmill.job.spelling.Finding;
import dev.prefixmill.job.spelling.LogSample;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.NearDuplicateDetector;
import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.QueryVariants;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.Wording;
import dev.prefixmill.text.spelling.Slips;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Compares some queries with each other, once their spelling is corrected. It finds rarer twins,
 * queries that break off, and queries that lead to the same item as a better one.
 */
final class PopularQueries {
  /** How many times commoner a twin must be, if it differs in more than spacing. */
  private static final int DOMINANCE = 10;

  private static final double DOMINANCE_IN_SPACING = 1.5;
  private static final int DOMINANCE_WITH_SAME_ITEM = 3;
  private static final double MAX_SLIP_COST_WITH_SAME_ITEM = 10;
  private static final int LEAST_LENGTH_FOR_SLIP = 8;
  private static final int DOMINANCE_INSIDE = 50;
  private static final double MAX_SLIP_COST_INSIDE = 5.3;
  private static final int MAX_WORDS_BEFORE_SLIP = 4;

  /** A query is compared with this many better ones at most, which keeps the work linear. */
  private static final int MAX_RIVALS = 32;

  private static final double VOTE = 1 << 20;
  private static final double REPEATED_ITEM = 0.2;
  private static final int SHARED_START = 3;

  private static final class Query {
    final String key;
    long votes;
    double weight;
    boolean published;
    final Map<String, Long> clicks = new TreeMap<>();
    @Nullable String item;

    Query(String key) {
      this.key = key;
    }

    void add(long moreVotes, double moreWeight, boolean isPublished) {
      votes = Saturating.add(votes, moreVotes);
      weight += moreWeight;
      published |= isPublished;
    }
  }

  /** Commonest first. */
  private final List<Query> queries;

  private final Map<String, Finding> findings = new HashMap<>();

  private PopularQueries(List<Query> queries) {
    this.queries = queries;
  }

  static PopularQueries of(LogSample sample, QueryRewriter spelling) {
    Map<String, Query> byKey = new HashMap<>();
    Map<String, Query> byTypedKey = new HashMap<>();
    for (LogSample.Query typed : sample.queries()) {
      Query query =
          byKey.computeIfAbsent(spelling.rewrite(typed.key(), typed.text()).key(), Query::new);
      query.add(typed.votes(), typed.weight(), typed.published());
      byTypedKey.put(typed.key(), query);
    }
    for (LogSample.Pair click : sample.clicks()) {
      Query query = byTypedKey.get(click.key());
      if (query != null) {
        query.clicks.merge(click.other(), click.votes(), Saturating::add);
      }
    }
    return new PopularQueries(inOrder(byKey.values()));
  }

  /** Takes queries whose keys are corrected already, in any order. Their clicks are not known. */
  static PopularQueries ofCorrected(List<RareQueries.Corrected> corrected) {
    Map<String, Query> byKey = new HashMap<>();
    // A sum of doubles depends on its order, unless its terms are as coarse as these.
    corrected.forEach(
        each ->
            byKey
                .computeIfAbsent(each.key(), Query::new)
                .add(each.votes(), Math.ceil(each.weight() * VOTE) / VOTE, each.published()));
    return new PopularQueries(inOrder(byKey.values()));
  }

  private static List<Query> inOrder(Collection<Query> queries) {
    List<Query> all = new ArrayList<>(queries);
    all.removeIf(query -> query.key.isEmpty() || (!query.published && query.votes < 2));
    all.sort(
        (a, b) -> a.votes != b.votes ? Long.compare(b.votes, a.votes) : a.key.compareTo(b.key));
    all.forEach(query -> query.item = usualItem(query.clicks));
    return all;
  }

  /**
   * Adds what was found in the whole log. Only here are items known, so a query that has one keeps
   * its own twin.
   */
  void addAll(Map<String, Finding> others) {
    Set<String> clicked = new HashSet<>();
    queries.stream().filter(query -> query.item != null).forEach(query -> clicked.add(query.key));
    others.forEach(
        (key, finding) -> {
          if (finding.instead().isEmpty() || !clicked.contains(key)) {
            findings.putIfAbsent(key, finding);
          }
        });
  }

  /** What the methods that have been called have found, by key. */
  Map<String, Finding> findings() {
    return findings;
  }

  /** Finds queries such as "gears of", which end on a function word where most people went on. */
  void findUnfinished() {
    Map<String, Long> wentOn = new HashMap<>();
    for (Query query : queries) {
      for (int from = query.key.indexOf(' ') + 1, to;
          from > 0 && (to = query.key.indexOf(' ', from)) > 0;
          from = to + 1) {
        if (FunctionWords.contains(query.key.substring(from, to))) {
          wentOn.merge(query.key.substring(0, to), query.votes, Saturating::add);
        }
      }
    }
    for (Query query : queries) {
      long longer = wentOn.getOrDefault(query.key, 0L);
      if (longer / DOMINANCE >= query.votes) {
        findings.put(
            query.key,
            new Finding(
                "",
                against(query.votes, longer) + " for the queries that go on from it",
                query.published));
      }
    }
  }

  /** Twins have the same one. */
  static int sketchOf(String key) {
    byte[] bytes = Utf8.bytes(key);
    return NearDuplicateDetector.sketch(bytes, 0, bytes.length);
  }

  void findTwins() {
    forEachRival(
        query -> sketchOf(query.key),
        (query, rival) -> {
          double needed =
              switch (QueryVariants.between(rival.key, query.key)) {
                case SPACING -> DOMINANCE_IN_SPACING;
                case PLURAL, ORDER -> DOMINANCE;
                case DIRECTION, WORDS -> Double.POSITIVE_INFINITY;
              };
          return (query.item == null || rival.item == null || query.item.equals(rival.item))
              && merge(query, rival, needed, "");
        });
  }

  /** Finds slips that make another real word, as in "mortal combat". Only the item shows those. */
  void findSlipsByItem() {
    forEachRival(
        query -> query.item,
        (query, rival) ->
            query.key.length() >= LEAST_LENGTH_FOR_SLIP
                && Math.abs(query.key.length() - rival.key.length()) <= 2
                && differsInOneWord(query.key, rival.key)
                && Slips.cost(query.key, rival.key) <= MAX_SLIP_COST_WITH_SAME_ITEM
                && merge(query, rival, DOMINANCE_WITH_SAME_ITEM, ", the same item clicked"));
  }

  /** Finds such slips between two other words, as in "gears if war". They need no item. */
  void findSlipsInside() {
    for (int word = 1; word < MAX_WORDS_BEFORE_SLIP; word++) {
      int at = word;
      forEachRival(
          query -> withoutInnerWord(query.key, at),
          (query, rival) ->
              (double) rival.votes >= DOMINANCE_INSIDE * (double) query.votes
                  && differsInOneWord(query.key, rival.key)
                  && Slips.cost(query.key, rival.key) <= MAX_SLIP_COST_INSIDE
                  && merge(query, rival, DOMINANCE_INSIDE, ", between the same words"));
    }
  }

  private static @Nullable String withoutInnerWord(String key, int word) {
    int from = StringUtils.ordinalIndexOf(key, " ", word);
    int to = from < 0 ? -1 : key.indexOf(' ', from + 1);
    return to < 0 ? null : key.substring(0, from + 1) + key.substring(to);
  }

  /** The factor for each query that starts like a better one and leads to the same item. */
  Map<String, Finding> variety() {
    Map<String, Finding> factors = new HashMap<>();
    queries.sort(
        Comparator.<Query>comparingDouble(query -> -query.weight)
            .thenComparing(query -> query.key));
    forEachRival(
        query -> query.item == null ? null : StringUtils.left(query.key, SHARED_START) + query.item,
        (query, rival) -> {
          factors.put(query.key, new Finding(Double.toString(REPEATED_ITEM), "", query.published));
          return true;
        });
    return factors;
  }

  /** Offers each query the better ones of its group in turn, until the test takes one. */
  private void forEachRival(
      Function<Query, @Nullable Object> groupOf, BiPredicate<Query, Query> takes) {
    Map<Object, List<Query>> groups = new HashMap<>();
    for (Query query : queries) {
      Object group = findings.containsKey(query.key) ? null : groupOf.apply(query);
      if (group != null) {
        List<Query> rivals = groups.computeIfAbsent(group, unused -> new ArrayList<>(1));
        if (rivals.stream().noneMatch(rival -> takes.test(query, rival))
            && rivals.size() < MAX_RIVALS) {
          rivals.add(query);
        }
      }
    }
  }

  private boolean merge(Query query, Query rival, double dominance, String more) {
    if (!rival.published
        || (double) rival.votes < dominance * (double) query.votes
        || rival.weight < query.weight) {
      return false;
    }
    findings.put(
        query.key,
        new Finding(rival.key, against(query.votes, rival.votes) + more, query.published));
    rival.weight += query.weight;
    return true;
  }

  private static boolean differsInOneWord(String key, String other) {
    String[] a = Tokens.words(key);
    String[] b = Tokens.words(other);
    int[] differing =
        IntStream.range(0, Math.min(a.length, b.length)).filter(i -> !a[i].equals(b[i])).toArray();
    if (a.length != b.length || differing.length != 1) {
      return false;
    }
    String word = a[differing[0]];
    String right = b[differing[0]];
    return word.length() > 1
        && Tokens.isLearnable(word)
        && Tokens.isAlphabetic(word + right)
        && !Plurals.areAlike(word, right)
        && (word.length() > 3 || word.length() == right.length());
  }

  private static String against(long votes, long others) {
    return Wording.count(votes, "vote", "votes") + " against " + Wording.number((double) others);
  }

  /** The item with the most clicks, if it has two or more. */
  private static @Nullable String usualItem(Map<String, Long> clicks) {
    return clicks.entrySet().stream()
        .filter(item -> item.getValue() >= 2)
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(null);
  }
}
