package dev.prefixmill.job.compile;

import dev.prefixmill.job.count.Census;
import dev.prefixmill.job.count.Policy;
import dev.prefixmill.job.count.Totals;
import dev.prefixmill.store.Context;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Chooses the contexts that a base publishes, and the name that each is shown by. */
final class Contexts {
  private static final int MOST = 1000;

  private Contexts() {}

  /** The global list, then the busiest contexts that have a query to publish, in key order. */
  static List<Context> choose(Totals totals, Census census, Policy policy, Consumer<String> warn) {
    Map<String, String> names = new HashMap<>();
    census.contextNames().entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .forEach(
            name -> names.putIfAbsent(Folding.WITHOUT_ACCENTS.key(name.getKey()), name.getKey()));
    List<Context> contexts = new ArrayList<>();
    names.forEach(
        (key, name) -> {
          if (totals.published(key) > 0) {
            contexts.add(new Context(key, name, totals.traffic(key)));
          }
        });
    if (!contexts.isEmpty()) {
      Blocklist blocked = Blocklist.of(policy.blocked(), policy.folding());
      contexts.removeIf(context -> blocked.blocks(policy.folding().key(context.name())));
    }
    if (contexts.size() > MOST) {
      warn.accept(
          "Warning: only the busiest 1,000 of "
              + Wording.count(contexts.size(), "context", "contexts")
              + " get lists of their own.");
      contexts.sort(
          Comparator.comparingDouble(Context::weight).reversed().thenComparing(Context::key));
      contexts.subList(MOST, contexts.size()).clear();
    }
    contexts.add(new Context("", "", totals.traffic("")));
    contexts.sort(Comparator.comparing(Context::key, Utf8.ORDER));
    return contexts;
  }
}
