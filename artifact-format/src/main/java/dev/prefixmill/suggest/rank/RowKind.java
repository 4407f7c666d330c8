package dev.prefixmill.suggest.rank;

import static dev.prefixmill.suggest.rank.Feature.ADDED_LETTERS;
import static dev.prefixmill.suggest.rank.Feature.KIND;
import static dev.prefixmill.suggest.rank.Feature.LETTERS;
import static dev.prefixmill.suggest.rank.Feature.LIST_SHARE;
import static dev.prefixmill.suggest.rank.Feature.LIST_SIZE;
import static dev.prefixmill.suggest.rank.Feature.MISSING_PAIR;
import static dev.prefixmill.suggest.rank.Feature.ROWS_ABOVE;
import static dev.prefixmill.suggest.rank.Feature.SHAPE;
import static dev.prefixmill.suggest.rank.Feature.TYPED_LENGTH;
import static dev.prefixmill.suggest.rank.Feature.WEIGHT;
import static dev.prefixmill.suggest.rank.Feature.WHOLE_PHRASE;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The same evidence means different things for these kinds of row, so each has its own curves. */
public enum RowKind {
  /** A published query that starts with the typed text. */
  PREFIX(EnumSet.of(LIST_SHARE, WEIGHT, TYPED_LENGTH, LIST_SIZE, ADDED_LETTERS)),
  /** A published query that matches in another way. */
  OTHER_MATCH(
      EnumSet.of(LIST_SHARE, WEIGHT, TYPED_LENGTH, LIST_SIZE, ADDED_LETTERS, KIND, ROWS_ABOVE)),

  /** The typed text itself. */
  TYPED(EnumSet.range(LETTERS, MISSING_PAIR)),
  /** A phrase with only small words before it, or none. */
  FIRST_WORDS(EnumSet.range(LETTERS, MISSING_PAIR)),
  /** A text whose added words each occur with a typed one. */
  LINKED(EnumSet.range(LETTERS, MISSING_PAIR)),
  /** A text whose last word is finished with no such evidence. */
  UNLINKED(EnumSet.range(LETTERS, MISSING_PAIR)),

  // The same four in a base with a catalogue.
  TYPED_WITH_TITLES(EnumSet.range(LETTERS, SHAPE)),
  FIRST_WORDS_WITH_TITLES(EnumSet.range(LETTERS, SHAPE)),
  LINKED_WITH_TITLES(EnumSet.range(LETTERS, SHAPE)),
  UNLINKED_WITH_TITLES(EnumSet.range(LETTERS, SHAPE)),

  /** A text that ends in a script without spaces, of which only the phrases say anything. */
  RUN(EnumSet.range(LETTERS, WHOLE_PHRASE));

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<Feature> features;

  RowKind(Set<Feature> features) {
    this.features = List.copyOf(features);
  }

  public List<Feature> features() {
    return features;
  }

  public RowKind withTitles() {
    return switch (this) {
      case TYPED -> TYPED_WITH_TITLES;
      case FIRST_WORDS -> FIRST_WORDS_WITH_TITLES;
      case LINKED -> LINKED_WITH_TITLES;
      case UNLINKED -> UNLINKED_WITH_TITLES;
      default -> this;
    };
  }
}
