package dev.prefixmill.job;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.clean.QueryRewriter;
import dev.prefixmill.job.filter.BlockedTwins;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.ingest.Exclusion;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Says what was read but not published. It gives numbers only, because the texts may be private.
 *
 * @param stats of all the logs in the counts
 * @param totals of the global list
 * @param twins how many of its queries are {@link BlockedTwins}
 * @param withoutItem how many {@code --require-item} left out
 * @param cleaned how many would have been published, but for each change
 * @param extended rows that {@code --as-you-type} dropped
 * @param waiting rows at or after {@code until}
 * @param until the first moment that is not counted, in epoch milliseconds
 */
record FilterSummary(
    InputStats stats,
    int minUsers,
    ContextTotals.Totals totals,
    long twins,
    long withoutItem,
    Map<QueryRewriter.Change, Long> cleaned,
    long extended,
    long waiting,
    long until) {
  /** A guard that takes more of a log than this is probably mistaken. */
  private static final double SUSPECT_SHARE = 0.02;

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    if (!parts().isEmpty()) {
      lines.add("Left out " + String.join(", ", parts()) + ".");
    }
    if (minUsers < CountPolicy.DEFAULT_MIN_USERS && totals.allowed() > 0) {
      lines.add(
          "The floor is weaker than three people: with --min-users %d, %s can publish a search."
              .formatted(minUsers, minUsers == 1 ? "one person" : "two people"));
    } else if (totals.anyAnonymous()) {
      lines.add(
          "The floor is weaker than three people: %s no users, so one visitor who searches %d times can pass it."
              .formatted(stats.hasUsers() ? "some logs name" : "the logs name", minUsers));
    }
    return lines;
  }

  /** A warning for each built-in guard that took a suspiciously large part of the logs. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    String vouch = "If they are part numbers, give a --catalog that has them.";
    double rows = (double) stats.rows();
    warn(
        warnings,
        (double) stats.excluded(Exclusion.PERSONAL_DATA) / rows,
        "rows were left out as personal data. " + vouch);
    warn(
        warnings,
        (double) stats.excluded(Exclusion.SECRET) / rows,
        "rows were left out as secrets. " + vouch);
    double votes = Arrays.stream(Verdict.values()).mapToDouble(totals::votes).sum();
    String review = "'prefixmill report' lists the commonest, and --allowlist excuses them.";
    warn(
        warnings,
        (double) totals.votes(Verdict.OFFENSIVE) / votes,
        "searches were left out as offensive. " + review);
    warn(
        warnings,
        (double) totals.votes(Verdict.JUNK) / votes,
        "searches were left out as junk. " + review);
    return warnings;
  }

  private static void warn(List<String> warnings, double share, String what) {
    if (share > SUSPECT_SHARE) {
      warnings.add(String.format(Locale.ROOT, "Warning: %.1f%% of the %s", 100 * share, what));
    }
  }

  /** A phrase for each reason, which starts with a number. */
  List<String> parts() {
    List<String> parts = new ArrayList<>();
    addQueries(
        parts,
        count(Verdict.TOO_FEW_USERS),
        "with fewer than " + minUsers + " users (--min-users)");
    addQueries(parts, count(Verdict.BLOCKED), "on the blocklist");
    addQueries(parts, count(Verdict.OFFENSIVE), "with offensive words (--offensive)");
    addQueries(parts, twins, "nearly the same as a blocked or offensive one");
    addQueries(parts, count(Verdict.JUNK), "of junk, such as probes and placeholders");
    addQueries(
        parts,
        cleaned.getOrDefault(QueryRewriter.Change.MISSPELLED, 0L),
        "with a misspelling (--misspellings)");
    addQueries(
        parts,
        cleaned.getOrDefault(QueryRewriter.Change.TWIN, 0L),
        "nearly the same as a commoner one");
    addQueries(parts, cleaned.getOrDefault(QueryRewriter.Change.HALF_TYPED, 0L), "half typed");
    addQueries(
        parts, cleaned.getOrDefault(QueryRewriter.Change.CAMPAIGN_TAG, 0L), "from campaign links");
    addQueries(parts, withoutItem, "matching no item (--require-item)");
    addRows(parts, stats.excluded(Exclusion.PERSONAL_DATA), "with personal data");
    addRows(parts, stats.excluded(Exclusion.SECRET), "with a secret");
    addRows(parts, stats.excluded(Exclusion.NO_RESULTS), "that found nothing");
    addRows(parts, extended, "extended by further typing");
    addRows(parts, waiting, "at or after --as-of");
    return parts;
  }

  /** The error for a compile that has no query to publish. */
  public Failure nothingLeft() {
    return new Failure("there is nothing to publish, because " + cause());
  }

  private String cause() {
    if (count(Verdict.TOO_FEW_USERS) > 0) {
      return "no query was searched for by "
          + minUsers
          + " different people; give more logs, or lower --min-users";
    }
    if (count(Verdict.BLOCKED) > 0) {
      return "every query is blocked; shorten the --blocklist";
    }
    if (count(Verdict.OFFENSIVE) + count(Verdict.JUNK) > 0) {
      return "every query is offensive or junk; see --offensive and --allowlist";
    }
    if (stats.searchRows() == 0 && stats.excluded(Exclusion.NO_RESULTS) > 0) {
      return "no search found a result; if that column is wrong, pass --column results=none";
    }
    if (stats.excluded(Exclusion.PERSONAL_DATA) + stats.excluded(Exclusion.SECRET)
        >= stats.searchRows()) {
      return "no row holds a query that may be shown; check the column, or name it with"
          + " --column query=NAME";
    }
    return stats.days().stream().anyMatch(day -> day.newest() < until)
        ? "every search has decayed to nothing; give an earlier --as-of or a longer --half-life"
        : "every row is at or after --as-of; give a later time";
  }

  private long count(Verdict verdict) {
    return totals.queries(verdict);
  }

  private static void addQueries(List<String> parts, long count, String why) {
    if (count > 0) {
      parts.add(Wording.count(count, "query", "queries") + " " + why);
    }
  }

  private static void addRows(List<String> parts, long count, String why) {
    if (count > 0) {
      parts.add(Wording.count(count, "row", "rows") + " " + why);
    }
  }
}
