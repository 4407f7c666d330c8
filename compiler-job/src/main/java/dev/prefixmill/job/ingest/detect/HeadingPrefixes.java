package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.detect.ColumnNames.RoleHint;
import dev.prefixmill.job.ingest.format.document.NestedFields;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Removes the words that an export puts before several headings, as in search_engine_keyword and
 * search_engine_clicks. Only a prefix of the query's heading counts: beside "query", product_count
 * counts something else.
 */
public final class HeadingPrefixes {
  private static final int MAX_HEADING = 80;
  private static final int MAX_PREFIXES = 10;

  private HeadingPrefixes() {}

  /** The headings in their order, with the prefix gone from each that then has a known name. */
  public static List<String> removed(List<String> headings, ReadOptions options) {
    if (options.catalog()) {
      return headings;
    }
    List<String> own =
        headings.stream()
            .filter(h -> h.length() <= MAX_HEADING && !h.contains("%"))
            .filter(h -> !CampaignFields.includes(h, headings))
            .toList();
    List<String> queries = own.stream().filter(HeadingPrefixes::namesQuery).toList();
    List<List<String>> prefixes =
        (queries.isEmpty() ? own : queries)
            .stream()
                .flatMap(Split::everywhere)
                .filter(split -> split.is(Role.QUERY))
                .limit(MAX_PREFIXES)
                .filter(query -> isCommon(query, own))
                .map(Split::prefix)
                .toList();
    if (prefixes.isEmpty()) {
      return headings;
    }
    List<RoleHint> plain = own.stream().map(ColumnNames::hint).filter(Objects::nonNull).toList();
    Map<String, String> shorter = new HashMap<>();
    for (String heading : own) {
      Split.everywhere(heading)
          .filter(split -> prefixes.contains(split.prefix) && split.outranks(plain))
          .filter(split -> queries.isEmpty() || split.isSureFigure())
          .findFirst()
          .ifPresent(split -> shorter.put(heading, split.rest));
    }
    return headings.stream().map(heading -> shorter.getOrDefault(heading, heading)).toList();
  }

  /** A heading cut in two, with what its second part suggests. */
  private record Split(List<String> prefix, String rest, @Nullable RoleHint hint) {
    static Stream<Split> everywhere(String heading) {
      List<String> words = ColumnNames.words(heading);
      return IntStream.range(1, words.size())
          .mapToObj(
              cut -> {
                String rest = String.join(" ", words.subList(cut, words.size()));
                return new Split(words.subList(0, cut), rest, ColumnNames.hint(rest));
              });
    }

    boolean is(Role role) {
      return hint != null && hint.role() == role;
    }

    boolean isSure(Role role, int weakRank) {
      return hint != null && hint.role() == role && hint.rank() < weakRank;
    }

    /** Where the query has a known name, the prefix may be chance, so less is read into it. */
    boolean isSureFigure() {
      return isSure(Role.COUNT, ColumnNames.WEAK_COUNT) || is(Role.CLICKS) || is(Role.RESULTS);
    }

    boolean outranks(List<RoleHint> others) {
      RoleHint own = hint;
      return own != null
          && others.stream()
              .noneMatch(other -> other.role() == own.role() && other.rank() <= own.rank());
    }
  }

  private static boolean namesQuery(String heading) {
    return ColumnNames.suggests(heading, Role.QUERY)
        || ColumnNames.suggests(NestedFields.lastPart(heading), Role.QUERY);
  }

  /** Sharing a prefix is not enough: payment_term and payment_date are not about searches. */
  private static boolean isCommon(Split query, List<String> headings) {
    List<Split> group =
        headings.stream()
            .flatMap(Split::everywhere)
            .filter(split -> split.prefix.equals(query.prefix))
            .toList();
    boolean sure = query.isSure(Role.QUERY, ColumnNames.WEAK_QUERY);
    if (query.prefix.contains("search")) {
      return group.size() > 1 && (sure || query.rest.equals("term"));
    }
    return sure
        && group.size() > 1
        && (group.size() * 2 > headings.size()
            || group.stream().anyMatch(split -> split.hint != null && !split.is(Role.QUERY)));
  }
}
