package dev.prefixmill.job.clean;

import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.spelling.Capitals;
import dev.prefixmill.text.spelling.Corrections;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Applies what a compile has learned to one query. The trend job applies a base's in the same way.
 */
public final class QueryRewriter {
  /** What becomes of a query. */
  public enum Change {
    NONE,
    MISSPELLED,
    TWIN,
    HALF_TYPED,
    CAMPAIGN_TAG
  }

  /**
   * The outcome for one query.
   *
   * @param key the query that gets its votes; empty if it is left out
   */
  public record Rewrite(Change change, String key) {}

  /** Among the queries, a half-typed word is listed after this. No key starts with it. */
  static final String FRAGMENT = " ";

  private final Function<String, @Nullable String> corrections;
  private final Function<String, @Nullable String> queries;
  private final Function<String, @Nullable String> variety;
  private final Function<String, @Nullable String> forms;
  private final Function<String, @Nullable String> picks;
  private final boolean dropsTags;
  private final TextFilter filter;
  private final Folding folding;

  QueryRewriter(
      Function<Dictionary.Table, Function<String, @Nullable String>> tables,
      boolean dropsTags,
      TextFilter filter,
      Folding folding) {
    this.corrections = tables.apply(Dictionary.Table.CORRECTIONS);
    this.queries = tables.apply(Dictionary.Table.QUERIES);
    this.variety = tables.apply(Dictionary.Table.VARIETY);
    this.forms = tables.apply(Dictionary.Table.FORMS);
    this.picks = tables.apply(Dictionary.Table.PICKS);
    this.dropsTags = dropsTags;
    this.filter = filter;
    this.folding = folding;
  }

  /** The rewriter of a base, which changes nothing if the base has no dictionary. */
  public static QueryRewriter of(Version base) {

    Folding folding = base.manifest().folding();
    return new QueryRewriter(
        table -> base.table(table)::get,
        BuildInfo.of(base.manifest()).dropsCampaignTags(),
        new TextFilter(BuildInfo.listsOf(base), folding),
        folding);
  }

  public Rewrite rewrite(String key, String text) {
    if (dropsTags && CampaignTags.matches(text) && !filter.isAllowed(key)) {
      return new Rewrite(Change.CAMPAIGN_TAG, "");
    }
    String corrected = Corrections.apply(key, corrections);
    String twin = queries.apply(corrected);
    if ("".equals(twin) || queries.apply(fragmentOf(corrected)) != null) {
      return new Rewrite(Change.HALF_TYPED, "");
    }
    String last = twin == null ? corrected : twin;
    // An entry of the allowlist spares a phrase or a whole query, as well as a word.
    if (last.equals(key) || filter.isWhollyAllowed(key)) {
      return new Rewrite(Change.NONE, key);
    }
    return new Rewrite(corrected.equals(key) ? Change.TWIN : Change.MISSPELLED, last);
  }

  /** Whether some words have no misspelling, and do not end on a half-typed one. */
  public boolean keepsWordsOf(String key) {
    return Corrections.apply(key, corrections).equals(key)
        && queries.apply(fragmentOf(key)) == null;
  }

  /** The entry that says whether a key's last word is half typed. */
  static String fragmentOf(String key) {
    return FRAGMENT + key.substring(key.lastIndexOf(' ') + 1);
  }

  /** The verdict on a key that a rewrite made, by its words alone. */
  public Verdict judge(String key) {
    String text = spell(key);
    return SurfaceForm.fits(text, key)
            && folding.key(text).equals(key)
            && !filter.isPrivate(text, key)
        ? filter.judge(key)
        : Verdict.JUNK;
  }

  /** The text to show for a key that nobody typed. */
  public String spell(String key) {
    return Capitals.spell(key, forms);
  }

  /** A text with the capitals of its words' forms. */
  public String recase(String text, String key) {
    return Capitals.apply(text, key, forms);
  }

  /** The factor for a query that leads to the same item as a better one, or else 1. */
  public double variety(String key) {
    String factor = variety.apply(key);
    return factor == null ? 1 : Double.parseDouble(factor);
  }

  /** The factor for a query that people picked from the suggestions, or else 1. */
  public double pickLift(String key) {
    String factor = picks.apply(key);
    return factor == null ? 1 : Double.parseDouble(factor);
  }

  /** What a query's weight is multiplied by when it is published. */
  public double factor(String key) {
    return variety(key) * pickLift(key);
  }
}
