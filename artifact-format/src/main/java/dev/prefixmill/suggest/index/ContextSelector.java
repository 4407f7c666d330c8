package dev.prefixmill.suggest.index;

import dev.prefixmill.store.Context;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Folding;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the lists that a request reads: its context's list and then the global one, or the global
 * one alone. The arrays are built in advance, so that a lookup allocates none.
 */
final class ContextSelector {
  private final ContextLayers[] global;
  private final Map<String, ContextLayers[]> byContextKey;

  private ContextSelector(ContextLayers[] global, Map<String, ContextLayers[]> byContextKey) {
    this.global = global;
    this.byContextKey = byContextKey;
  }

  static ContextSelector of(Version base, BaseTiers tiers, @Nullable Version overlay) {
    Map<String, Double> baseTotals = totalWeights(base);
    Map<String, Double> overlayTotals = totalWeights(overlay);
    ContextLayers global = layers(base, tiers, overlay, "", baseTotals, overlayTotals);
    Set<String> keys = new HashSet<>(baseTotals.keySet());
    keys.addAll(overlayTotals.keySet());
    keys.remove("");
    Map<String, ContextLayers[]> byContextKey = new HashMap<>();
    for (String key : keys) {
      ContextLayers own = layers(base, tiers, overlay, key, baseTotals, overlayTotals);
      byContextKey.put(key, new ContextLayers[] {own, global});
    }
    return new ContextSelector(new ContextLayers[] {global}, byContextKey);
  }

  /** Returns the lists to read, in order. An unknown context is treated as no context. */
  ContextLayers[] select(String context) {
    return context.isEmpty() || byContextKey.isEmpty()
        ? global
        : byContextKey.getOrDefault(Folding.WITHOUT_ACCENTS.key(context), global);
  }

  /**
   * An overlay's weights are relative to the total of the base that was live when it was built, so
   * they are rescaled to the total of the base that is live now.
   */
  private static ContextLayers layers(
      Version base,
      BaseTiers tiers,
      @Nullable Version overlay,
      String contextKey,
      Map<String, Double> baseTotals,
      Map<String, Double> overlayTotals) {
    double now = baseTotals.getOrDefault(contextKey, 0.0);
    double then = overlayTotals.getOrDefault(contextKey, 0.0);
    double scale = now > 0 && then > 0 ? now / then : 1;
    ContextTables shards = ContextTables.of(base, contextKey, 1);
    return new ContextLayers(
        shards,
        tiers.hasHead
            ? ContextTables.of(base.head(), base.manifest().supplement().headFiles(), contextKey, 1)
            : shards,
        tiers,
        ContextTables.of(overlay, contextKey, scale),
        ContextTables.of(base.phrases(), base.manifest().supplement().phrases(), contextKey, 1),
        ContextTables.of(base.items(), base.manifest().supplement().items(), contextKey, 1),
        now,
        tiers.budget,
        !contextKey.isEmpty());
  }

  private static Map<String, Double> totalWeights(@Nullable Version version) {
    Map<String, Double> totals = new HashMap<>();
    if (version != null) {
      for (Context context : version.manifest().contexts()) {
        totals.put(context.key(), context.weight());
      }
    }
    return totals;
  }
}
