package dev.prefixmill.shard.token;

import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Token;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The terms under which an entry's readings are found. They share one index with its words. */
public final class TokenTerms {
  /** Starts the term of a reading, as it can start no word. */
  public static final char READING = '~';

  /** A reading is indexed by this many characters. The stored tokens confirm the rest. */
  private static final int READING_LENGTH = 10;

  /** Characters with several readings multiply, so each span has at most this many. */
  private static final int MAX_READINGS = 8;

  private final String key;
  private final List<Token> tokens;
  private final Set<String> terms = new LinkedHashSet<>();

  private TokenTerms(String key, List<Token> tokens) {
    this.key = key;
    this.tokens = tokens;
  }

  public static Set<String> readings(String key, List<Token> tokens) {
    TokenTerms all = new TokenTerms(key, tokens);
    if (tokens.stream().anyMatch(token -> token.kind().isReading())) {
      all.addReadings();
    }
    return all.terms;
  }

  /** How many characters say enough, by the first of them. */
  public static int gramLength(int first) {
    return Character.isIdeographic(first) ? 2 : 3;
  }

  public static String indexedPart(String reading) {
    return reading.codePointCount(0, reading.length()) <= READING_LENGTH
        ? reading
        : reading.substring(0, reading.offsetByCodePoints(0, READING_LENGTH));
  }

  /**
   * Whether a syllable that starts with a character may be typed as that alone, as in pinyin and
   * Hangul.
   */
  public static boolean isInitial(int first) {
    return first < 0x80 || (first >= 'ㄱ' && first <= 'ㅎ');
  }

  /** The whole key in full and by its initials, and each later word of some length. */
  private void addReadings() {
    for (boolean latin : new boolean[] {true, false}) {
      List<Token> units =
          tokens.stream()
              .filter(token -> token.kind().isReading() && (token.term().charAt(0) < 0x80) == latin)
              .toList();
      if (units.isEmpty()) {
        continue;
      }
      boolean hangul = !latin && isInitial(units.get(0).term().charAt(0));
      spell(units, 0, key.length(), hangul);
      if (latin) {
        spell(units, 0, key.length(), true);
      }
      for (int first = 0, last; first < units.size(); first = last + 1) {
        last = first;
        while (last + 1 < units.size()
            && (units.get(last + 1).kind() == Token.Kind.NEXT_READING
                || units.get(last + 1).from() == units.get(first).from())) {
          last++;
        }
        int from = units.get(first).from();
        if (from > 0 && (units.get(last).from() > from || !(latin || hangul))) {
          spell(units, from, latin ? withSuffix(units, last) : units.get(last).to(), hangul);
        }
      }
    }
  }

  /**
   * Where a word ends, or the word of one character after it, as in 手机壳. People take the two for
   * one.
   */
  private static int withSuffix(List<Token> units, int last) {
    int end = units.get(last).to();
    int next =
        last + 1 < units.size() && units.get(last + 1).from() == end
            ? units.get(last + 1).to()
            : end;
    return units.stream()
            .anyMatch(unit -> unit.from() == next && unit.kind() == Token.Kind.NEXT_READING)
        ? end
        : next;
  }

  private void spell(List<Token> units, int from, int to, boolean initials) {
    extend(units, "", from, to, initials, terms.size() + MAX_READINGS);
  }

  private void extend(
      List<Token> units, String spelled, int at, int to, boolean initials, int most) {
    if (at >= to || spelled.codePointCount(0, spelled.length()) >= READING_LENGTH) {
      terms.add(READING + indexedPart(spelled));
      return;
    }
    String previous = null;
    for (Token unit : units) {
      if (unit.from() == at && (previous == null || terms.size() < most)) {
        String next = initials ? unit.term().substring(0, 1) : unit.term();
        if (!next.equals(previous)) {
          extend(units, spelled + next, unit.to(), to, initials, most);
        }
        previous = next;
      }
    }
    if (previous == null) {
      int c = key.codePointAt(at);
      extend(
          units,
          WordTokenizer.isLetterOrDigit(c) ? spelled + Character.toString(c) : spelled,
          at + Character.charCount(c),
          to,
          initials,
          most);
    }
  }
}
