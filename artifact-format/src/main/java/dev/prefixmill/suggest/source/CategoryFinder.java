package dev.prefixmill.suggest.source;

import dev.prefixmill.shard.search.LinkReader;
import dev.prefixmill.shard.search.Links;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.text.Homographs;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the categories of a suggestion. The job has stored those that the log shows. Any other
 * text, which may be composed or trending, gets those of its items. It is not thread-safe.
 */
public final class CategoryFinder {
  private static final int SAMPLED_ITEMS = 12;

  /** Of the items. The best titles are a small sample, and so must agree more than searches. */
  private static final double LEAST_SHARE = 0.35;

  /** A brand or a colour matches titles of many kinds, and the best of them are often alike. */
  private static final double LEAST_SHARE_OF_MANY = 0.8;

  private final LinkReader links = new LinkReader();
  private final ItemFinder items;

  public CategoryFinder(ItemFinder items) {
    this.items = items;
  }

  /** The names, best first. */
  public List<String> find(String key, int limit, SuggestIndex index, ContextLayers global) {
    String plain = Homographs.plain(key);
    Links.Link stored = links.find(index.links, Links.Table.CATEGORIES, plain);
    List<String> names =
        stored != null
            ? stored.targets().stream()
                .map(number -> links.categoryName(index.links, number))
                .toList()
            : index.links.has(Links.Table.NAMES) ? ofItems(plain, index, global) : List.of();
    return names.stream()
        .filter(name -> index.guard.allowsPhrase(index.folding.key(name)))
        .limit(limit)
        .toList();
  }

  private List<String> ofItems(String key, SuggestIndex index, ContextLayers global) {
    ContextLayers[] lists = {global};
    List<ItemMatch> named = items.findFor(key, true, SAMPLED_ITEMS, index, lists);
    List<ItemMatch> found =
        named.isEmpty() ? items.findFor(key, false, SAMPLED_ITEMS, index, lists) : named;
    double least =
        named.isEmpty() && found.size() == SAMPLED_ITEMS ? LEAST_SHARE_OF_MANY : LEAST_SHARE;
    Map<String, Integer> counts = new LinkedHashMap<>();
    found.forEach(match -> counts.merge(match.item().category(), 1, Integer::sum));
    counts.remove("");
    return counts.entrySet().stream()
        .filter(each -> each.getValue() >= least * found.size())
        .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }
}
