package dev.prefixmill.job.report;

import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Blocklist;

/** Decides which texts a report may show, whatever their numbers. */
final class ShownTexts {
  private final Blocklist rules;
  private final TextFilter filter;

  ShownTexts(Version base, Rules rules) {
    this.rules = base.manifest().blocklist(rules.blocks());
    this.filter = new TextFilter(BuildInfo.listsOf(base), base.manifest().folding());
  }

  /** Whether a text could be suggested. */
  boolean isClean(String key, String text) {
    return !rules.blocks(key) && filter.allows(text, key);
  }

  /** Whether a text that a built-in rule left out may be shown, so that the owner can allow it. */
  boolean mayReview(String key, String text) {
    return !rules.blocks(key) && !filter.isPrivate(text, key);
  }
}
