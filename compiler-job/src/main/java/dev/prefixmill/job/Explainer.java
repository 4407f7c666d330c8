package dev.prefixmill.job;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.clean.CleaningExplainer;
import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.privacy.PrivateText;
import dev.prefixmill.job.score.QueryScorer;
import dev.prefixmill.job.score.ScoredQuery;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.job.state.CountsDirectory;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.suggest.rank.Model;
import dev.prefixmill.suggest.source.ItemFinder;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.NearDuplicateDetector;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Says what a score is made of and why a text is absent, from the counts and without Spark. */
public final class Explainer {
  private static final String NO_COUNTS = "the base's counts are missing or cannot be read here";

  private static final int TERMS_SHOWN = 5;

  private final Store store;
  private final Version base;
  private final @Nullable Version overlay;
  private final Rules rules;
  private final String context;

  private final Folding folding;
  private @Nullable CountTables counts;
  private @Nullable Failure countsFault;

  /**
   * @param contextName as typed; empty for none
   */
  public Explainer(
      Store store, Version base, @Nullable Version overlay, Rules rules, String contextName) {
    this.store = store;
    this.base = base;
    this.overlay = overlay;
    this.rules = rules;
    this.context = Folding.WITHOUT_ACCENTS.key(contextName);

    this.folding = base.manifest().folding();
  }

  /** Where a suggestion's score comes from. */
  public String score(LookupResult result, int i) {
    if (result.pinned(i)) {
      return "pinned, so it leads whatever its score";
    }
    if (result.composed(i)) {
      boolean hasItem = result.weight(i) > 1;
      return "composed from phrases, with a probability of %s%s"
          .formatted(
              Wording.digits(result.weight(i) - (hasItem ? 1 : 0), 2),
              hasItem ? ", and one item has all its words" : "");
    }
    String contextKey = result.inContext(i) ? context : "";
    ScoredQuery query = result.trending(i) ? null : counted(contextKey, result.key(i));
    double score = result.score(i);
    String parts =
        result.trending(i)
            ? trend(contextKey, result.text(i))
            : breakdown(query, result.key(i), result.weight(i));
    boolean adjusted =
        query != null
            && !CleaningExplainer.of(base)
                .adjustments(query.key(), query.weight(), result.weight(i))
                .isEmpty();
    return "score %s = ln(1 + %s)%s: %s"
        .formatted(
            score < 0.1 ? Wording.digits(score, 2) : String.format(Locale.ROOT, "%.2f", score),
            // A shard's weight is rounded, and would not quite match its own breakdown.
            Wording.number(query == null || adjusted ? result.weight(i) : query.weight()),
            result.inContext(i) ? " in this context" : "",
            parts);
  }

  /** What a suggestion's likelihood is made of. */
  public static String likelihood(LookupResult result, int i) {
    double likelihood = result.likelihoods()[i];
    String figure = "likelihood " + Wording.digits(likelihood, 2);
    Features features = result.features(i);
    if (features == null) {
      return figure;
    }
    List<Model.Term> terms = Model.SHIPPED.terms(features);
    List<Model.Term> shown = new ArrayList<>(terms.subList(0, Math.min(TERMS_SHOWN, terms.size())));
    double rest = terms.stream().skip(shown.size()).mapToDouble(Model.Term::logOdds).sum();
    double logOdds = Math.log(likelihood / (1 - likelihood));
    shown.add(new Model.Term("its rivals", logOdds - Math.log(Model.SHIPPED.odds(features))));
    shown.add(new Model.Term("the rest", rest));
    return shown.stream()
        .filter(term -> Math.abs(term.logOdds()) >= 0.05)
        .map(term -> String.format(Locale.ROOT, "%+.1f for %s", term.logOdds(), term.description()))
        .collect(
            Collectors.joining(
                ", ",
                String.format(Locale.ROOT, "%s, or log odds of %.1f: ", figure, logOdds),
                ""));
  }

  /** Why the typed text is not itself in its result; null if it is, or if nothing was typed. */
  public @Nullable String absence(LookupRequest request, LookupResult result) {
    String text = SurfaceForm.clean(request.typed());
    String key = folding.key(text);
    for (int i = 0; i < result.size(); i++) {
      if (result.key(i).equals(key)) {
        return null;
      }
    }
    if (key.isEmpty()) {
      return null;
    }
    if (base.manifest().blocklist(rules.blocks()).blocks(key)) {
      return "blocked by a rule; 'prefixmill unblock' lifts one";
    }
    if (base.manifest().blocklist(base.streamLines(Attachment.BLOCKLIST)).blocks(key)) {
      return "blocked by the base's --blocklist";
    }
    Entry published = base.find("", key);
    if (published != null) {
      return "published, but %s; it has %s"
          .formatted(
              unlisted(published, request, result),
              breakdown(counted("", key), key, published.weight()));
    }
    Entry trending = trending(key);
    if (trending != null) {
      return "trending, but " + unlisted(trending, request, result);
    }
    PrivateText found = BuildInfo.codesOf(base).privateIn(text, key);
    if (found != null) {
      return "it seems to hold " + found.description() + ", and so is never counted or published";
    }
    return unpublished(key, text);
  }

  /** Why the counts could not be read, if an explanation so far has needed them in vain. */
  public @Nullable String countsFault() {
    return countsFault == null ? null : countsFault.getMessage();
  }

  /** Why a query that may be shown is not in this result. */
  private String unlisted(Entry query, LookupRequest request, LookupResult result) {
    // Folding trims a trailing space, so a letter is added to see whether one was typed.
    if (folding.key(request.typed() + "x").equals(query.key() + " x")) {
      return "a trailing space asks for another word";
    }
    NearDuplicateDetector detector = new NearDuplicateDetector(base.manifest().nearDuplicates());
    for (int i = 0; i < result.size(); i++) {
      if (detector.hides(result.key(i), result.weight(i), query.key(), query.weight())) {
        return "hidden by its near-duplicate '" + result.text(i) + "'";
      }
    }
    return result.size() == request.limit()
        ? "below the limit of " + request.limit()
        : "hidden by a near-duplicate, which may be blocked, or not found by these kinds of match";
  }

  private @Nullable Entry trending(String key) {
    return overlay == null || overlay.manifest().isExpired(System.currentTimeMillis())
        ? null
        : overlay.find("", key);
  }

  private String unpublished(String key, String text) {
    Verdict byWords = new TextFilter(BuildInfo.listsOf(base), folding).judge(key);
    if (byWords == Verdict.OFFENSIVE) {
      return "it has offensive words; --allowlist or --offensive keep would let it through";
    }
    if (byWords == Verdict.JUNK) {
      return "it looks like junk, such as a scanner's probe or a template's placeholder; --allowlist would let it through";
    }
    ScoredQuery query = counted("", key);
    String cleaned = CleaningExplainer.of(base).absence(key, query == null ? text : query.text());
    if (cleaned != null) {
      return cleaned;
    }
    if (base.manifest().supplement().requiresItem() && !ItemFinder.leadingToAnyIn(base).test(key)) {
      return "no item in stock has all its words or its clicks, and the base was compiled with --require-item";
    }
    if (query != null && query.verdict().isPublished()) {
      return "it is a near-duplicate of a blocked or offensive query; --allowlist would let it through";
    }
    if (query != null) {
      return "too few users: %s searched for it, and --min-users was %s"
          .formatted(
              Wording.count(query.people(), "person", "people"),
              BuildInfo.of(base.manifest()).minUsers());
    }
    return countsFault == null
        ? "nobody searched for it, or no search for it counts as a vote"
        : "either too few users searched for it or nobody did, and " + NO_COUNTS;
  }

  /** Null if the counts lack the query or cannot be read. */
  private @Nullable ScoredQuery counted(String contextKey, String key) {
    try {
      if (counts == null) {
        counts =
            CountsDirectory.of(store, null, null, new Configuration())
                .checkpointOf(base.manifest())
                .tables();
      }
      return counts.find(contextKey, key);
    } catch (Failure fault) {
      countsFault = fault;
      return null;
    }
  }

  private String breakdown(@Nullable ScoredQuery query, String key, double published) {
    String adjustments =
        CleaningExplainer.of(base).adjustments(key, query == null ? 0 : query.weight(), published);
    if (query == null) {
      return countsFault == null && base.dictionary() != null
          ? adjustments
          : "a weight with no breakdown, as " + NO_COUNTS;
    }
    StringBuilder parts = new StringBuilder(Wording.count(query.votes(), "vote", "votes"));
    if (query.decayed() != (double) query.votes()) {
      parts.append(", worth ").append(Wording.number(query.decayed()));
      parts
          .append(" after decay (half-life ")
          .append(BuildInfo.of(base.manifest()).halfLife())
          .append(')');
    }
    if (query.lift() > 1) {
      parts.append(", times ").append(Wording.number(query.lift())).append(" for clicks");
    }
    if (query.verdict() == Verdict.DEMOTED) {
      parts.append(", times ").append(Wording.number(QueryScorer.DEMOTION)).append(" as demoted");
    }
    return parts + adjustments;
  }

  private String trend(String contextKey, String text) {
    byte[] figures = overlay == null ? null : overlay.attachment(Attachment.TRENDS);
    for (JsonObject trend :
        figures == null ? List.<JsonObject>of() : JsonObject.parse(figures).objects("trends")) {
      if (trend.string("text").equals(text)
          && Folding.WITHOUT_ACCENTS.key(trend.string("context")).equals(contextKey)) {
        return "trending, with %s in the window where %s were expected, a lift of %s"
            .formatted(
                Wording.count(trend.integer("count"), "vote", "votes"),
                Wording.number(trend.number("expected")),
                Wording.number(trend.number("lift")));
      }
    }
    return "trending";
  }
}
