package dev.prefixmill.text.analysis;

import dev.prefixmill.text.WordTokenizer;

/**
 * A term under which a span of a key can be found, beside the key's own words.
 *
 * @param from like {@code to}, an offset in the key, in UTF-16 units
 * @param term folded, with no space
 */
public record Token(Kind kind, int from, int to, String term) {
  /** What a term is to its span. */
  public enum Kind {
    /** The span is a word within a longer one, as "4070" is in "rtx4070". */
    PART(0),
    /** Another way to write the span, such as its singular or a synonym. */
    FORM(1),
    /** A further word of the form in the token before. */
    NEXT_FORM(2),
    /** How a word, or its first syllable, is spelled on a keyboard. */
    READING(3),
    /** The same for a later syllable. */
    NEXT_READING(4);

    private final int code;

    Kind(int code) {
      this.code = code;
    }

    /** How a shard stores it, which is its place in this list. */
    public int code() {
      return code;
    }

    public boolean isReading() {
      return this == READING || this == NEXT_READING;
    }
  }

  public static Token part(String key, int from, int to) {
    return new Token(Kind.PART, from, to, key.substring(from, to));
  }

  /** Another form of this token's span. */
  public Token form(String other) {
    return new Token(Kind.FORM, from, to, other);
  }

  /** Whether its term is of a script that puts no spaces between words. */
  public boolean isUnspaced() {
    return WordTokenizer.isUnspaced(term.codePointAt(0));
  }
}
