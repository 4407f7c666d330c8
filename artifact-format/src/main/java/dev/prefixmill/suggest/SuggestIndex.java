package dev.prefixmill.suggest;

import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A base, an overlay and rules that answer together. Immutable. It owns neither version: whoever
 * made it keeps them open for as long as lookups use it.
 */
public final class SuggestIndex {
  /** One context's list in both layers. */
  record Lists(ContextTables base, ContextTables overlay, boolean isContext) {
    Lists withoutBase() {
      return new Lists(ContextTables.NONE, overlay, isContext);
    }
  }

  /** A context's list and then the global one, or the global one alone; with and without trends. */
  private static final class Order {
    final Lists[] withOverlay;
    final Lists[] withoutOverlay;

    Order(Lists... lists) {
      withOverlay = lists;
      withoutOverlay =
          Arrays.stream(lists)
              .map(both -> new Lists(both.base(), ContextTables.NONE, both.isContext()))
              .toArray(Lists[]::new);
    }
  }

  final Folding folding;
  final NearDuplicatePolicy nearDuplicates;
  final Set<MatchKind> kinds = EnumSet.noneOf(MatchKind.class);
  final Blocklist blocks;

  /** The base's blocklist, if the overlay was made under another one. */
  final Blocklist overlayBlocks;

  final Pins pins;

  private final Order global;
  private final Map<String, Order> contexts = new HashMap<>();
  private final Map<List<String>, Blocklist> blocklists = new HashMap<>();
  private final long overlayEnds;
  private final String withOverlay;
  private final String withoutOverlay;

  public SuggestIndex(Version base, @Nullable Version overlay, Rules rules) {
    this(base, overlay, rules, null);
  }

  /** Takes over what it can from the index that it replaces: a long blocklist is slow to build. */
  public SuggestIndex(
      Version base, @Nullable Version overlay, Rules rules, @Nullable SuggestIndex previous) {
    Manifest manifest = base.manifest();
    folding = manifest.folding();
    nearDuplicates = manifest.nearDuplicates();
    kinds.addAll(manifest.kinds());

    // Keys that were folded another way could not be told from the base's, or matched.
    Version trends = overlay != null && overlay.manifest().folding() == folding ? overlay : null;
    Map<String, Double> totals = totals(base);
    Map<String, Double> assumed = totals(trends);
    Lists everywhere = lists(base, trends, "", totals, assumed);
    global = new Order(everywhere);
    for (Map<String, Double> layer : List.of(totals, assumed)) {
      for (String key : layer.keySet()) {
        if (!key.isEmpty()) {
          contexts.computeIfAbsent(
              key, unused -> new Order(lists(base, trends, key, totals, assumed), everywhere));
        }
      }
    }

    blocks = blocklist(rules.blocks(), previous);
    boolean filtered =
        trends == null
            || Arrays.equals(
                base.attachment(Attachment.BLOCKLIST), trends.attachment(Attachment.BLOCKLIST));
    Blocklist banned =
        blocklist(
            filtered && rules.pins().isEmpty() ? List.of() : base.lines(Attachment.BLOCKLIST),
            previous);
    overlayBlocks = filtered ? blocklist(List.of(), previous) : banned;
    pins = new Pins(rules.pins(), base, key -> blocks.blocks(key) || banned.blocks(key));

    Instant expiry = trends == null ? Instant.EPOCH : trends.manifest().expiresAt();
    overlayEnds =
        trends == null ? Long.MIN_VALUE : expiry == null ? Long.MAX_VALUE : expiry.toEpochMilli();
    String last = rules.version() == null ? "" : ", rules=" + rules.version();
    withoutOverlay = "base=" + manifest.version() + last;
    withOverlay =
        trends == null
            ? withoutOverlay
            : "base=" + manifest.version() + ", overlay=" + trends.manifest().version() + last;
  }

  /** Names the versions that answer at a time, as in {@code base=V, overlay=V, rules=V}. */
  public String versions(long nowMillis) {
    return hasOverlay(nowMillis) ? withOverlay : withoutOverlay;
  }

  /** The lists to read in turn. An unknown context is the same as none. */
  Lists[] lists(String context, long nowMillis) {
    Order order =
        context.isEmpty() || contexts.isEmpty()
            ? global
            : contexts.getOrDefault(Folding.WITHOUT_ACCENTS.key(context), global);
    return hasOverlay(nowMillis) ? order.withOverlay : order.withoutOverlay;
  }

  private Blocklist blocklist(List<String> lines, @Nullable SuggestIndex previous) {
    Blocklist built =
        previous != null && previous.folding == folding ? previous.blocklists.get(lines) : null;
    return blocklists.computeIfAbsent(
        lines, unused -> built != null ? built : Blocklist.of(lines, folding));
  }

  private boolean hasOverlay(long nowMillis) {
    return nowMillis < overlayEnds;
  }

  /** An overlay's weights are shares of a base's total, so they follow the live base's. */
  private static Lists lists(
      Version base,
      @Nullable Version overlay,
      String context,
      Map<String, Double> totals,
      Map<String, Double> assumed) {
    double total = totals.getOrDefault(context, 0.0);
    double before = assumed.getOrDefault(context, 0.0);
    double scale = total > 0 && before > 0 ? total / before : 1;
    return new Lists(
        ContextTables.of(base, context, 1),
        ContextTables.of(overlay, context, scale),
        !context.isEmpty());
  }

  private static Map<String, Double> totals(@Nullable Version version) {
    Map<String, Double> totals = new HashMap<>();
    if (version != null) {
      for (Context context : version.manifest().contexts()) {
        totals.put(context.key(), context.weight());
      }
    }
    return totals;
  }
}
