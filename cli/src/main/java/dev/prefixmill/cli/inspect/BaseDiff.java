package dev.prefixmill.cli.inspect;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.store.BaseSettings;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.HeaviestEntries;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Homographs;
import dev.prefixmill.text.MatchKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How a base differs from the live one, as visitors would notice under today's trends and rules.
 *
 * @param compared how many of the commonest typed texts were tried
 * @param changed how many of those get another list
 * @param changedShare the same as a share of the typing, from 0 to 1
 * @param lists the commonest of them, with each pair of lists once
 */
public record BaseDiff(
    String live,
    String base,
    List<BaseSettings.Change> settings,
    HeaviestEntries added,
    HeaviestEntries removed,
    int compared,
    int changed,
    double changedShare,
    List<ListChange> lists) {
  private static final int MAX_TYPED = 20_000;
  private static final int MAX_KEPT = 1000;
  private static final int ITEMS = 3;

  /** A row of a list. Its kind is "query", "composed" or "item". */
  public record Row(String text, String kind) {
    @Override
    public String toString() {
      return kind.equals("query") ? text : text + " (" + kind + ")";
    }
  }

  /** A typed text in a context, which is "" for none. */
  public record Typed(String text, String context) {}

  /** The share is that of the searches which start with the text. */
  public record ListChange(Typed typed, double share, List<Row> before, List<Row> after) {}

  public static BaseDiff of(Version live, Version base, @Nullable Version overlay, Rules rules) {
    SuggestIndex before = SuggestIndex.of(live, overlay, rules);
    SuggestIndex after = SuggestIndex.of(base, overlay, rules);
    Lookup lookup = new Lookup();
    long now = System.currentTimeMillis();
    List<Map.Entry<Typed, Double>> typed = commonest(live, base);
    List<ListChange> lists = new ArrayList<>();
    Set<List<List<Row>>> seen = new HashSet<>();
    int changed = 0;
    double changedWeight = 0;
    double weight = 0;
    for (Map.Entry<Typed, Double> each : typed) {
      LookupRequest request =
          new LookupRequest(
              each.getKey().text,
              LookupRequest.DEFAULT_LIMIT,
              MatchKind.ALL,
              each.getKey().context,
              ITEMS,
              0);
      List<Row> old = rows(lookup, before, request, now);
      List<Row> next = rows(lookup, after, request, now);
      weight += each.getValue();
      if (!old.equals(next)) {
        changed++;
        changedWeight += each.getValue();
        if (lists.size() < MAX_KEPT && seen.add(List.of(old, next))) {
          lists.add(new ListChange(each.getKey(), each.getValue(), old, next));
        }
      }
    }
    return new BaseDiff(
        live.manifest().version(),
        base.manifest().version(),
        BaseSettings.changes(live.manifest(), base.manifest()),
        new HeaviestEntries(MAX_KEPT).addOnlyIn(base, live, isShownBy(after)),
        new HeaviestEntries(MAX_KEPT).addOnlyIn(live, base, isShownBy(before)),
        typed.size(),
        changed,
        changedWeight / weight,
        lists);
  }

  private static Predicate<Entry> isShownBy(SuggestIndex index) {
    return entry -> !index.rules.blocks().blocks(Homographs.plain(entry.key()));
  }

  /**
   * The starts of queries, and after them those of phrases, which alone bring up some composed
   * rows.
   */
  private static List<Map.Entry<Typed, Double>> commonest(Version live, Version base) {
    Map<Typed, Double> shares = new LinkedHashMap<>(Map.of(new Typed("", ""), 1.0));
    for (Version version : List.of(live, base)) {
      for (Context context : version.manifest().contexts()) {
        add(
            shares,
            version,
            version.shards(),
            context,
            version.manifest().contexts().get(0).weight());
      }
    }
    for (Version version : List.of(live, base)) {
      if (shares.size() < MAX_TYPED) {
        add(shares, version, version.phrases(), version.manifest().contexts().get(0), 0);
      }
    }
    return shares.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(MAX_TYPED)
        .toList();
  }

  private static void add(
      Map<Typed, Double> shares,
      Version version,
      List<Shard> files,
      Context context,
      double total) {
    int wanted =
        context.key().isEmpty() ? MAX_TYPED : MAX_TYPED / version.manifest().contexts().size() + 1;
    for (HotPrefixes.WeightedPrefix prefix :
        HotPrefixes.of(files, context.key(), version.manifest().folding(), wanted)) {
      shares.merge(
          new Typed(prefix.typed(), context.name()),
          total > 0 ? Math.min(1, prefix.weight() / total) : 0,
          Math::max);
    }
  }

  private static List<Row> rows(
      Lookup lookup, SuggestIndex index, LookupRequest request, long now) {
    List<Row> rows = new ArrayList<>();
    LookupResult list = lookup.suggest(index, request, now);
    for (int i = 0; i < list.size(); i++) {
      rows.add(new Row(list.text(i), list.composed(i) ? "composed" : "query"));
    }
    lookup.items(index, request, now).forEach(item -> rows.add(new Row(item.title(), "item")));
    return rows;
  }
}
