package dev.prefixmill.suggest.index;

import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.safety.Allowlist;
import dev.prefixmill.text.safety.Junk;
import dev.prefixmill.text.safety.OffensiveText;
import dev.prefixmill.text.safety.PrivacySign;
import dev.prefixmill.text.safety.SensitiveWords;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Applies to a composed text the guards that the job applies to a query. Each phrase has passed
 * them, but two innocent parts can make a banned whole, and the head is whatever was typed. It is
 * immutable.
 */
public final class CompositionGuard {
  /** The built-in rules under one allowlist. They take milliseconds to load, and so are reused. */
  private record BuiltIn(
      @Nullable Attachment file,
      Folding folding,
      Allowlist allowed,
      @Nullable OffensiveText offensive) {}

  private final CompiledRules rules;
  private final BuiltIn builtIn;

  private CompositionGuard(CompiledRules rules, BuiltIn builtIn) {
    this.rules = rules;
    this.builtIn = builtIn;
  }

  static CompositionGuard of(
      Version base, CompiledRules rules, @Nullable CompositionGuard previous) {
    Attachment file = base.manifest().attachment(Attachment.ALLOWLIST);
    Folding folding = base.manifest().folding();
    boolean hides = base.manifest().supplement().hidesOffensive() && !base.phrases().isEmpty();
    if (previous != null
        && Objects.equals(previous.builtIn.file(), file)
        && previous.builtIn.folding() == folding
        && (previous.builtIn.offensive() != null) == hides) {
      return new CompositionGuard(rules, previous.builtIn);
    }
    OffensiveText offensive =
        hides ? OffensiveText.load(base.streamLines(Attachment.ALLOWLIST)) : null;
    Allowlist allowed = Allowlist.of(base.streamLines(Attachment.ALLOWLIST), folding);
    return new CompositionGuard(rules, new BuiltIn(file, folding, allowed, offensive));
  }

  /** Whether a text that is one stored phrase may be shown. Only a block can be newer than it. */
  public boolean allowsPhrase(String key) {
    return !rules.blocks().blocks(key);
  }

  /**
   * Whether a text that has not passed the floor as a whole is free of {@link SensitiveWords}.
   *
   * @param added where its unfinished word starts
   */
  public boolean mayWrite(String key, int added) {
    boolean accents = builtIn.folding().keepsAccents();
    return SensitiveWords.builtIn()
        .allows(
            accents ? Folding.WITHOUT_ACCENTS.key(key) : key,
            accents ? Folding.WITHOUT_ACCENTS.key(key.substring(0, added)).length() : added,
            builtIn.allowed());
  }

  /** Whether any other text may be shown, or be the head of one. */
  public boolean allows(String text, String key) {
    OffensiveText offensive = builtIn.offensive();
    return allowsPhrase(key)
        && !rules.baseBlocks().blocks(key)
        && key.indexOf('@') < 0 // It may be an address that is still being typed.
        && PrivacySign.in(text, key) == PrivacySign.NONE
        && !Junk.matches(key, builtIn.allowed())
        && (offensive == null
            || !offensive.matches(
                builtIn.folding().keepsAccents() ? Folding.WITHOUT_ACCENTS.key(key) : key));
  }
}
