package dev.prefixmill.text.analysis;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a base has learned about the other forms of words, so far as typed text needs it too. The
 * job and the lookup both bring a word to its usual form, and so only unusual words need a token.
 */
public final class FormRules {
  public static final FormRules NONE = new FormRules(key -> null, key -> null, key -> null);

  private final Set<Language> languages;
  private final Function<String, @Nullable String> units;
  private final RunVariants variants;

  /** Takes the tables of those names from a dictionary. */
  public FormRules(
      Function<String, @Nullable String> languages,
      Function<String, @Nullable String> units,
      Function<String, @Nullable String> variants) {
    this.languages = Language.matching(key -> languages.apply(key) != null);
    this.units = units;
    this.variants = new RunVariants(variants.apply(RunVariants.KEY));
  }

  public Set<Language> languages() {
    return languages;
  }

  public RunVariants variants() {
    return variants;
  }

  /** The log's usual name for the unit that a word after a number names, or null if it is none. */
  public @Nullable String unit(String word) {
    return units.apply(word + ' ');
  }

  /** The usual names of the units that have another name with a start. */
  public List<String> unitsStartingWith(String start) {
    String names = units.apply(start);
    return names == null ? List.of() : List.of(names.split(" ", -1));
  }
}
