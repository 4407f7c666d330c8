package dev.prefixmill.job.build;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.privacy.PrivateText;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.store.Context;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses the contexts that a base publishes, and the name that each is shown by. */
public final class PublishedContexts {
  private static final int MAX_CONTEXTS = 1000;

  private PublishedContexts() {}

  /**
   * The global list, then the busiest contexts that have a query or an item to publish, in key
   * order.
   */
  public static List<Context> select(
      ContextTotals totals,
      InputStats stats,
      Map<String, Long> inCatalog,
      CountPolicy policy,
      Consumer<String> warn) {
    Map<String, String> names = new HashMap<>();
    Set<String> withItems =
        inCatalog.keySet().stream().map(Folding.WITHOUT_ACCENTS::key).collect(Collectors.toSet());
    Stream.concat(stats.contextNames().entrySet().stream(), inCatalog.entrySet().stream())
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .forEach(
            name -> names.putIfAbsent(Folding.WITHOUT_ACCENTS.key(name.getKey()), name.getKey()));
    List<Context> contexts = new ArrayList<>();
    names.forEach(
        (key, name) -> {
          if (totals.get(key).published() > 0 || withItems.contains(key)) {
            contexts.add(new Context(key, name, totals.get(key).traffic()));
          }
        });
    TextFilter filter = new TextFilter(policy.lists(), policy.folding());
    contexts.removeIf(
        context ->
            PrivateText.in(context.name()) != null
                || !filter.judge(policy.folding().key(context.name())).isPublished());
    if (contexts.size() > MAX_CONTEXTS) {
      warn.accept(
          "Warning: only the busiest 1,000 of "
              + Wording.count(contexts.size(), "context", "contexts")
              + " get lists of their own.");
      contexts.sort(
          Comparator.comparingDouble(Context::weight).reversed().thenComparing(Context::key));
      contexts.subList(MAX_CONTEXTS, contexts.size()).clear();
    }
    contexts.add(new Context("", "", totals.get("").traffic()));
    contexts.sort(Comparator.comparing(Context::key, Utf8.ORDER));
    return contexts;
  }
}
