package dev.prefixmill.job.clean;

import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.shard.dictionary.TextMap;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Wording;
import dev.prefixmill.text.spelling.Corrections;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says what cleaning did to a query, from a base's dictionary. */
public final class CleaningExplainer {
  private final QueryRewriter rewriter;
  private final TextMap corrections;
  private final TextMap evidence;

  private CleaningExplainer(QueryRewriter rewriter, TextMap corrections, TextMap evidence) {
    this.rewriter = rewriter;
    this.corrections = corrections;
    this.evidence = evidence;
  }

  public static CleaningExplainer of(Version base) {
    return new CleaningExplainer(
        QueryRewriter.of(base),
        base.table(Dictionary.Table.CORRECTIONS),
        base.table(Dictionary.Table.EVIDENCE));
  }

  /** Why a query was left out or gave its votes away; null if neither. */
  public @Nullable String absence(String key, String text) {
    QueryRewriter.Rewrite rewrite = rewriter.rewrite(key, text);
    List<String> reasons = new ArrayList<>();
    String corrected =
        Corrections.apply(
            key,
            words -> {
              String right = corrections.get(words);
              if (right != null && !right.isEmpty()) {
                reasons.add(
                    "'%s' is taken for '%s' (%s)".formatted(words, right, evidence.get(words)));
              }
              return right;
            });
    String ofQuery = evidence.get(corrected);
    if (ofQuery != null) {
      reasons.add("it has " + ofQuery);
    }
    String ofFragment = evidence.get(QueryRewriter.fragmentOf(corrected));
    String because = String.join(", and ", reasons);
    return switch (rewrite.change()) {
      case NONE -> null;
      case CAMPAIGN_TAG ->
          "it looks like the tag of a campaign's link; --allowlist would let it through";
      case HALF_TYPED ->
          "it seems half typed, as %s; --allowlist would spare it"
              .formatted(ofFragment != null ? ofFragment : because);
      case MISSPELLED, TWIN ->
          "its votes went to '%s', as %s; --allowlist would spare it"
              .formatted(rewrite.key(), because);
    };
  }

  /**
   * The end of a breakdown, which takes a query's own weight to the one that it is published with.
   *
   * @param own 0 if nobody typed it
   */
  public String adjustments(String key, double own, double published) {
    double variety = rewriter.variety(key);
    double lift = rewriter.pickLift(key);
    double received = published / (variety * lift) - own;
    // A shard's weights are rounded.
    return (received > own / 100
            ? (own > 0 ? ", plus " : "")
                + Wording.digits(received, 3)
                + " from its misspellings and twins"
            : "")
        + (lift > 1 ? ", times " + Wording.number(lift) + " for picks" : "")
        + (variety < 1
            ? ", times " + Wording.number(variety) + " as a better query leads to the same item"
            : "");
  }
}
