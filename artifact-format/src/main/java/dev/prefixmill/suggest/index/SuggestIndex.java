package dev.prefixmill.suggest.index;

import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.shard.search.Links;
import dev.prefixmill.shard.words.WordEvidence;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.analysis.FormRules;
import java.time.Instant;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a lookup reads: a base, an optional overlay of trends, and the rules. It is
 * immutable. It does not own the two versions, so its creator must keep them open for as long as
 * lookups use it.
 */
public final class SuggestIndex {
  /**
   * The lists to read, and the names of the versions that they come from.
   *
   * @param versions for example {@code base=V, overlay=V, rules=V}
   */
  private record View(ContextSelector contexts, String versions) {
    static View of(Version base, BaseTiers tiers, @Nullable Version overlay, Rules rules) {
      return new View(
          ContextSelector.of(base, tiers, overlay),
          ("base=" + base.manifest().version())
              + (overlay == null ? "" : ", overlay=" + overlay.manifest().version())
              + (rules.version() == null ? "" : ", rules=" + rules.version()));
    }
  }

  public final Folding folding;
  public final NearDuplicatePolicy nearDuplicates;
  private final EnumSet<MatchKind> kinds = EnumSet.noneOf(MatchKind.class);
  public final CompiledRules rules;
  public final CompositionGuard guard;
  public final @Nullable Dictionary dictionary;
  public final @Nullable WordEvidence evidence;
  public final Links links;
  public final FormRules formRules;
  public final boolean hasWideBlocks;
  public final boolean hasQueries;
  public final BaseTiers tiers;
  public final boolean hasItems;
  public final boolean requiresItem;

  private final View withOverlay;
  private final View withoutOverlay;
  private final long overlayExpiryMillis;

  private SuggestIndex(
      Version version,
      BaseTiers tiers,
      CompiledRules rules,
      CompositionGuard guard,
      View withOverlay,
      View withoutOverlay,
      long overlayExpiryMillis) {
    Manifest base = version.manifest();
    this.folding = base.folding();
    this.nearDuplicates = base.nearDuplicates();
    this.kinds.addAll(base.kinds());
    this.rules = rules;
    this.tiers = tiers;
    this.guard = guard;
    this.dictionary = version.dictionary();
    this.evidence = version.evidence();
    this.links = version.links();
    this.formRules = dictionary == null ? FormRules.NONE : dictionary.formRules();
    this.hasQueries = base.queries() > 0;
    this.hasItems = !base.supplement().items().isEmpty();
    this.requiresItem = base.supplement().requiresItem();
    this.hasWideBlocks = base.hasWideBlocks();
    this.withOverlay = withOverlay;
    this.withoutOverlay = withoutOverlay;
    this.overlayExpiryMillis = overlayExpiryMillis;
  }

  public static SuggestIndex of(Version base, @Nullable Version overlay, Rules rules) {
    return of(base, overlay, rules, null);
  }

  /** Builds an index that replaces {@code previous}, and reuses its unchanged blocklists. */
  public static SuggestIndex of(
      Version base, @Nullable Version overlay, Rules rules, @Nullable SuggestIndex previous) {
    Folding folding = base.manifest().folding();
    // An overlay with another folding is ignored, because its keys cannot be compared with ours.
    Version trends = overlay != null && overlay.manifest().folding() == folding ? overlay : null;
    CompiledRules reusable =
        previous != null
                && previous.folding == folding
                && previous.hasWideBlocks == base.manifest().hasWideBlocks()
            ? previous.rules
            : null;
    BaseTiers tiers = new BaseTiers(base);
    View withoutOverlay = View.of(base, tiers, null, rules);
    Instant expiry = trends == null ? null : trends.manifest().expiresAt();
    CompiledRules compiled = CompiledRules.compile(rules, base, trends, reusable);
    return new SuggestIndex(
        base,
        tiers,
        compiled,
        CompositionGuard.of(base, compiled, previous == null ? null : previous.guard),
        trends == null ? withoutOverlay : View.of(base, tiers, trends, rules),
        withoutOverlay,
        expiry == null ? Long.MAX_VALUE : expiry.toEpochMilli());
  }

  /** Names the versions that answer at a given time, as in {@code base=V, overlay=V, rules=V}. */
  public String versions(long nowMillis) {
    return viewAt(nowMillis).versions();
  }

  /** Whether a request may get a kind of match from this base. */
  public boolean allows(MatchKind kind, LookupRequest request) {
    return kinds.contains(kind) && request.kinds().contains(kind);
  }

  /** Returns the lists to read for a context, in order. */
  public ContextLayers[] lists(String context, long nowMillis) {
    return viewAt(nowMillis).contexts().select(context);
  }

  private View viewAt(long nowMillis) {
    return nowMillis < overlayExpiryMillis ? withOverlay : withoutOverlay;
  }
}
