package dev.prefixmill.text;

import dev.prefixmill.error.Failure;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;

/** The ways in which typed text can match a query. */
public enum MatchKind {
  PREFIX,
  WORD,
  TYPO,
  SOUND,
  /** The typed text is completed from phrases. A reply shows it as a prefix match, with a mark. */
  PHRASE;

  public static final Set<MatchKind> ALL =
      Collections.unmodifiableSet(EnumSet.allOf(MatchKind.class));

  private final String label = name().toLowerCase(Locale.ROOT);

  /** Reads a list such as {@code prefix,typo}. */
  public static Set<MatchKind> parse(String list) {
    Set<MatchKind> kinds = EnumSet.noneOf(MatchKind.class);
    for (String name : list.split(",", -1)) {
      kinds.add(named(name.strip()));
    }
    return kinds;
  }

  /** The inverse of {@link #parse}. */
  public static String format(Set<MatchKind> kinds) {
    StringJoiner list = new StringJoiner(",");
    for (MatchKind kind : ALL) {
      if (kinds.contains(kind)) {
        list.add(kind.label);
      }
    }
    return list.toString();
  }

  private static MatchKind named(String name) {
    for (MatchKind kind : ALL) {
      if (kind.label.equalsIgnoreCase(name)) {
        return kind;
      }
    }
    throw Failure.usage(
        "'"
            + SurfaceForm.clean(name)
            + "' is not a kind of match; list some of prefix, word, typo, sound and phrase, with commas between");
  }

  @Override
  public String toString() {
    return label;
  }
}
