package dev.prefixmill.job.ingest.event;

import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Folding;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How a suggestion was chosen. The typed text is not kept, only how the suggestion followed from
 * it.
 *
 * @param position its row, from 1
 */
public record Pick(int position, Kind kind) implements Serializable {
  public static final int MAX_POSITION = LookupRequest.MAX_LIMIT;

  /** How the chosen text relates to the typed one. */
  public enum Kind {
    UNTYPED,
    PREFIX,
    WORD,
    GUESS
  }

  /**
   * Returns null unless the position is a row's. A client that counts from 0 gets 1 for its first.
   */
  static @Nullable Pick of(String typed, String text, String position) {
    if (!position.matches("\\d\\d?") || Integer.parseInt(position) > MAX_POSITION) {
      return null;
    }
    String start = Folding.WITHOUT_ACCENTS.key(typed);
    String key = Folding.WITHOUT_ACCENTS.key(text);
    Kind kind =
        start.isEmpty()
            ? Kind.UNTYPED
            : key.startsWith(start)
                ? Kind.PREFIX
                : Arrays.stream(start.split(" ", -1)).allMatch(key::contains)
                    ? Kind.WORD
                    : Kind.GUESS;
    return new Pick(Math.max(1, Integer.parseInt(position)), kind);
  }

  /** Reads {@link #toString}, which is the spelling that a pick is counted under. */
  public static Pick parse(String spelling) {
    int space = spelling.indexOf(' ');
    return new Pick(
        Integer.parseInt(spelling.substring(0, space)),
        Kind.valueOf(spelling.substring(space + 1)));
  }

  @Override
  public String toString() {
    return position + " " + kind;
  }
}
