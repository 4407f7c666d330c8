package dev.prefixmill.job.filter;

import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.safety.Allowlist;
import dev.prefixmill.text.safety.Junk;
import dev.prefixmill.text.safety.OffensiveText;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Judges a query by its words alone: the blocklists, the junk rules, the offensive list and the
 * demotions. It travels as its lists, and is compiled once on each executor.
 */
public final class TextFilter implements Serializable {
  private static final long serialVersionUID = 1L;

  private record Compiled(
      Blocklist blocked, Blocklist demoted, Allowlist allowed, @Nullable OffensiveText offensive) {}

  private final WordLists lists;
  private final Folding folding;
  private transient volatile @Nullable Compiled compiled;

  public TextFilter(WordLists lists, Folding folding) {
    this.lists = lists;
    this.folding = folding;
  }

  /** Any verdict but {@link Verdict#TOO_FEW_USERS}. */
  public Verdict judge(String key) {
    Compiled rules = compiled();
    if (rules.blocked().blocks(key)) {
      return Verdict.BLOCKED;
    }
    if (Junk.matches(key, rules.allowed())) {
      return Verdict.JUNK;
    }
    // The list is written once for every store, so accents never tell its words apart.
    String plain = folding.keepsAccents() ? Folding.WITHOUT_ACCENTS.key(key) : key;
    if (rules.offensive() != null && rules.offensive().matches(plain)) {
      return Verdict.OFFENSIVE;
    }
    return rules.demoted().blocks(key) ? Verdict.DEMOTED : Verdict.PUBLISHED;
  }

  /** Whether a text that was not checked as a query event, such as a title, passes every guard. */
  public boolean allows(String text, String key) {
    return judge(key).isPublished() && !isPrivate(text, key);
  }

  /** Whether a text holds personal data or a secret. */
  public boolean isPrivate(String text, String key) {
    return lists.codes().privateIn(text, key) != null;
  }

  /** Whether the allowlist names a key or any of its words. */
  public boolean isAllowed(String key) {
    return !compiled().allowed().remainder(key).equals(key);
  }

  /** Whether the allowlist names all the words of a key. */
  public boolean isWhollyAllowed(String key) {
    return !lists.allowed().isEmpty() && compiled().allowed().coversAll(key);
  }

  private Compiled compiled() {
    Compiled rules = compiled;
    if (rules == null) {
      rules =
          new Compiled(
              Blocklist.of(lists.blocked(), folding),
              Blocklist.of(lists.demoted(), folding),
              Allowlist.of(lists.allowed(), folding),
              lists.hidesOffensive() ? OffensiveText.load(lists.allowed()) : null);
      compiled = rules;
    }
    return rules;
  }
}
