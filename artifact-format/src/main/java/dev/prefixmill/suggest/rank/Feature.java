package dev.prefixmill.suggest.rank;

/**
 * Something that is known about a row. The model has a curve for each, which is drawn through
 * evenly spaced knots and is flat beyond the last. Counts and shares enter as their logarithms.
 */
public enum Feature {
  LETTERS(Scale.PLAIN, 0, 9, "the letters typed"),
  ADDED_LETTERS(Scale.COUNT, 0, 7, "the letters added"),
  ADDED_WORDS(Scale.PLAIN, 0, 3, "the words added"),
  FINISHED_WORDS(Scale.PLAIN, 0, 6, "the words before"),
  /** 0 for nothing, 1 for prefix matches and 2 for other matches. */
  ROWS_ABOVE(Scale.PLAIN, 0, 3, "the rows above"),
  CORRECTED(Scale.PLAIN, 0, 2, "whether it was corrected"),

  PHRASE_MIXTURE(Scale.SHARE, 0, 12, "its share of the phrases"),
  WORD_PHRASE(Scale.SHARE, 0, 8, "its phrase alone"),
  PAIR_PHRASE(Scale.SHARE, 0, 8, "its phrase after the word before"),
  TRIPLE_PHRASE(Scale.SHARE, 0, 8, "its phrase after the two words before"),
  PHRASE_WEIGHT(Scale.COUNT, 0, 8, "the weight of the phrases after the word before"),
  MISSED_WEIGHT(Scale.COUNT, 0, 10, "the weight of the phrases that go on otherwise"),
  WHOLE_PHRASE(Scale.PLAIN, 0, 2, "whether all of it is a phrase"),

  WORD_SHARE(Scale.SHARE, 0, 11, "the word's share of its start in queries"),
  WORD_USES(Scale.COUNT, 0, 11, "how many queries have the word"),
  ENDINGS(Scale.SHARE, 0, 8, "how often its last word ends a query"),
  PAIR_USES(Scale.COUNT, 0, 8, "how many queries have it with a typed word"),
  PAIR_SHARE(Scale.SHARE, 0, 10, "its share of the queries with a typed word"),
  RIVAL_PAIR(Scale.SHARE, 0, 10, "the same for its best rival"),
  MISSING_PAIR(Scale.COUNT, 0, 11, "a typed word that it never occurs with"),
  HAS_LOG(Scale.COUNT, 0, 2, "whether there is a log"),

  TITLE_WORD_SHARE(Scale.SHARE, 0, 11, "the word's share of its start in titles"),
  TITLE_WORD_USES(Scale.COUNT, 0, 12, "how many titles have the word"),
  HEAD_NOUN(Scale.SHARE, 0, 9, "how often its last word names a product"),
  TYPED_TITLES(Scale.COUNT, 0, 10, "how many titles have the typed words"),
  TITLES(Scale.COUNT, 0, 9, "how many titles have all its words"),
  TITLE_SHARE(Scale.SHARE, 0, 9, "its share of the titles that match"),
  HEADED_SHARE(Scale.SHARE, 0, 8, "the share of those that it names"),
  KIND_TITLES(Scale.COUNT, 0, 10, "how many titles are of its kind of product"),
  /** 0 for a word, 1 for a plural and 2 for anything with a digit. */
  SHAPE(Scale.PLAIN, 0, 3, "the form of its last word"),

  LIST_SHARE(Scale.SHARE, 0, 13, "its share of the list's weight"),
  WEIGHT(Scale.COUNT, 0, 12, "its weight"),
  TYPED_LENGTH(Scale.COUNT, 0, 7, "the length of the typed text"),
  LIST_SIZE(Scale.PLAIN, 1, 10, "the length of the list"),
  /** 0 for words, 1 for a typo and 2 for a sound. */
  KIND(Scale.PLAIN, 0, 3, "the kind of match");

  private enum Scale {
    PLAIN,
    /** The first knot is for 0, and each further one doubles. */
    COUNT,
    /** The last knot is for 1 and each one before halves, but the first is for 0. */
    SHARE
  }

  private final Scale scale;
  private final int first;
  private final int knots;
  private final String description;

  Feature(Scale scale, int first, int knots, String description) {
    this.scale = scale;
    this.first = first;
    this.knots = knots;
    this.description = description;
  }

  public int knots() {
    return knots;
  }

  /** Whether the first knot stands for having no such evidence, and so is apart from the curve. */
  public boolean startsWithAbsence() {
    return scale == Scale.SHARE;
  }

  String description() {
    return description;
  }

  /** Where a value lies among the knots, from 0. */
  float position(double value) {
    float position =
        switch (scale) {
          case PLAIN -> (float) value - first;
          case COUNT -> log2((float) value + 1) - first;
          case SHARE -> value > 0 ? Math.max(1, knots - 1 + log2((float) value)) : 0;
        };
    return position > 0 ? Math.min(position, knots - 1) : 0;
  }

  /** Exact at the powers of two and straight between them, which is cheap and the same anywhere. */
  private static float log2(float value) {
    return (Float.floatToRawIntBits(value) - 0x3F80_0000) * 0x1p-23f;
  }
}
