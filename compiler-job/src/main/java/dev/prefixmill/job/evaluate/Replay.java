package dev.prefixmill.job.evaluate;

import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupRequest;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.SuggestIndex;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Types searches into a store a character at a time, and notes where each is suggested. */
public final class Replay {
  private static final int LIMIT = 10;

  private final Version base;
  private final @Nullable Version overlay;
  private final Set<String> pinned;
  private final Set<MatchKind> kinds;
  private final Folding folding;
  private final SuggestIndex index;
  private final Lookup lookup = new Lookup();
  private final Scorecard scorecard = new Scorecard();

  /** Fixed, so that an overlay cannot expire halfway through. */
  private final long now = System.currentTimeMillis();

  private Replay(
      Version base,
      @Nullable Version overlay,
      Set<String> pinned,
      SuggestIndex index,
      Set<MatchKind> kinds) {
    this.base = base;
    this.overlay = overlay;
    this.pinned = pinned;
    this.index = index;
    this.kinds = kinds;
    this.folding = base.manifest().folding();
  }

  /** The versions must stay open while searches are added. */
  public static Replay of(
      Version base, @Nullable Version overlay, Rules rules, Set<MatchKind> kinds) {
    Folding folding = base.manifest().folding();
    Set<String> pinned = rules.pins().stream().map(folding::key).collect(Collectors.toSet());
    return new Replay(base, overlay, pinned, SuggestIndex.of(base, overlay, rules), kinds);
  }

  /**
   * Replays a search that was made some number of times.
   *
   * @param context its name; empty for none
   */
  public void add(String text, String context, long count) {
    String key = folding.key(text);
    int length = text.codePointCount(0, text.length());
    boolean known = isKnown("", key) || isKnown(Folding.WITHOUT_ACCENTS.key(context), key);
    int needed = length;
    for (int typed = 1; typed <= length; typed++) {
      boolean scored = typed <= Scorecard.LONGEST_PREFIX;
      if (!scored && (!known || needed < length)) {
        break;
      }
      String prefix = text.substring(0, text.offsetByCodePoints(0, typed));
      int rank = known ? rank(prefix, context, key) : 0;
      if (scored) {
        scorecard.addPrefix(typed, rank, count);
      }
      needed = rank > 0 ? Math.min(needed, typed) : needed;
    }
    scorecard.addSearch(length, needed, count);
  }

  Folding folding() {
    return folding;
  }

  public Scorecard scorecard() {
    return scorecard;
  }

  /** What no layer holds is never suggested, which spares the slowest lookups. */
  private boolean isKnown(String contextKey, String key) {
    return base.find(contextKey, key) != null
        || (overlay != null && overlay.find(contextKey, key) != null)
        || pinned.contains(key);
  }

  /** From 1; 0 if it is not listed. */
  private int rank(String prefix, String context, String key) {
    LookupResult result =
        lookup.suggest(index, new LookupRequest(prefix, LIMIT, kinds, context), now);
    for (int i = 0; i < result.size(); i++) {
      if (result.key(i).equals(key)) {
        return i + 1;
      }
    }
    return 0;
  }
}
