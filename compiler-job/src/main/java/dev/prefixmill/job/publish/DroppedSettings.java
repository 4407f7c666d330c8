package dev.prefixmill.job.publish;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.store.BaseSettings;
import dev.prefixmill.store.HeaviestEntries;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Warns when a base lacks a list or a setting that the live one has, which is usually an oversight.
 */
final class DroppedSettings {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "match", MatchKind.format(MatchKind.ALL),
          "near-duplicates", NearDuplicatePolicy.FOLD.toString(),
          "min-users", Integer.toString(CountPolicy.DEFAULT_MIN_USERS),
          "offensive", "hide");

  /** A query that the live base's lists leave out can come back only if one of these changes. */
  private static final Set<String> LISTS = Set.of("blocklist", "allowlist", "offensive");

  /** These leave out queries by more than their words. */
  private static final Set<String> FLOORS =
      Set.of("min-users", "require-item", "as-you-type", "trusted-proxy");

  private DroppedSettings() {}

  static List<String> warnings(Version live, Version built) {
    List<BaseSettings.Change> changes = BaseSettings.changes(live.manifest(), built.manifest());
    List<BaseSettings.Change> dropped =
        changes.stream()
            .filter(
                change ->
                    change.before() != null
                        && Objects.equals(change.after(), DEFAULTS.get(change.name())))
            // Release 1.0.0 had fewer kinds of match.
            .filter(change -> live.manifest().format() > 1 || !change.name().equals("match"))
            .toList();
    List<String> warnings = new ArrayList<>();
    for (BaseSettings.Change change : dropped) {
      String value = "true".equals(change.before()) ? "" : " (" + change.before() + ")";
      warnings.add(
          "Warning: the live base was compiled with --"
              + change.name()
              + value
              + ", and this one without.");
    }
    if (changes.stream().anyMatch(change -> LISTS.contains(change.name()))) {
      Folding folding = live.manifest().folding();
      TextFilter filter = new TextFilter(BuildInfo.listsOf(live), folding);
      HeaviestEntries back =
          new HeaviestEntries()
              .addOnlyIn(built, live, entry -> isListed(filter.judge(folding.key(entry.text()))));
      if (back.count() > 0) {
        warnings.add(
            "Warning: this brings back what the live base's lists leave out, which is "
                + back.describe("query", "queries")
                + ".");
      }
    }
    if (dropped.stream().anyMatch(change -> FLOORS.contains(change.name()))) {
      HeaviestEntries added = new HeaviestEntries().addOnlyIn(built, live, entry -> true);
      if (added.count() > 0) {
        warnings.add(
            "Warning: that may be why it adds " + added.describe("query", "queries") + ".");
      }
    }
    return warnings;
  }

  private static boolean isListed(Verdict verdict) {
    return verdict == Verdict.BLOCKED || verdict == Verdict.OFFENSIVE;
  }
}
