package dev.prefixmill.suggest.query;

import dev.prefixmill.shard.token.EntryTokens;
import dev.prefixmill.shard.token.TokenTerms;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Token;
import java.text.Normalizer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Matching by readings: the typed text spells the key from the start of one of its words on. Each
 * character of the key may be typed as itself or by its reading, and a syllable of pinyin or Hangul
 * by its initial. An instance is not thread-safe.
 */
public final class ReadingMatcher {
  private static final int MAX_STEPS = 2000;
  private static final int NONE = -1;
  private static final int MAX_CONSONANTS = 3;

  /**
   * Each row is a letter, and the kana whose romaji starts with it. A small tsu doubles any letter.
   */
  private static final List<String> KANA_ROWS =
      List.of(
          "kかきくけこ", "gがぎぐげご", "sさしすせそ", "zざじずぜぞ", "jじ", "tたちつてと", "cち", "dだぢづでど", "nなにぬねのん",
          "hはひふへほ", "fふ", "bばびぶべぼ", "pぱぴぷぺぽ", "mまみむめも", "yやゆよ", "rらりるれろ", "wわを", "vゔ");

  private final EntryTokens tokens;

  /** The typed letters and digits. */
  private byte[] typed = {};

  private String keyPrefix = "";
  private String readingPrefix = "";
  private int steps;

  ReadingMatcher(EntryTokens tokens) {
    this.tokens = tokens;
  }

  /** Takes the text after and before folding, and returns false if it cannot be a reading. */
  boolean prepare(String key, String text) {
    if (Character.isIdeographic(key.codePointBefore(key.length()))) {
      return false;
    }
    StringBuilder letters = new StringBuilder();
    int afterHan = 0;
    int afterKana = 0;
    boolean hasSigns = false;
    boolean hasHangul = false;
    for (int at = 0; at < key.length(); ) {
      int c = key.codePointAt(at);
      at += Character.charCount(c);
      if (WordTokenizer.isLetterOrDigit(c)) {
        letters.appendCodePoint(c);
        afterHan = c > 0x7F && Character.isIdeographic(c) ? at : afterHan;
        hasHangul |= c >= 'ㄱ' && c <= 'ㅣ';
        afterKana = c >= 'ぁ' && c <= 'ー' ? at : afterKana;
      } else {
        hasSigns |= c != ' ' && c != '\'';
      }
    }
    if (letters.length() <= (hasSigns ? MAX_CONSONANTS : 1)
        || afterHan == key.stripTrailing().length()) {
      return false;
    }
    typed = Utf8.bytes(letters.toString());
    if (hasHangul && afterHan == 0) {
      keyPrefix = "";
      readingPrefix = TokenTerms.indexedPart(initialsOf(text));
      // The infix search has found what has the typed spaces, and two initials start too many keys.
      return readingPrefix.length() == letters.length()
          || (readingPrefix.length() > 2 && key.strip().indexOf(' ') < 0);
    }
    int composing = afterKana == 0 ? 0 : key.length() - afterKana;
    boolean halfSyllable =
        composing > 0 && composing <= MAX_CONSONANTS && key.substring(afterKana).matches("[a-z]+");
    keyPrefix = key.substring(0, afterHan > 0 ? afterHan : halfSyllable ? afterKana : 0);
    readingPrefix =
        afterHan > 0
            ? ""
            : TokenTerms.indexedPart(
                letters.substring(0, letters.length() - (halfSyllable ? composing : 0)));
    return true;
  }

  /** Korean is indexed by its initials, which also lead to a key whose spaces were left out. */
  private static String initialsOf(String text) {
    StringBuilder initials = new StringBuilder();
    for (int c : Normalizer.normalize(text, Normalizer.Form.NFC).codePoints().toArray()) {
      if (WordTokenizer.isLetterOrDigit(c)) {
        String folded = Folding.WITHOUT_ACCENTS.key(Character.toString(c));
        initials.append(folded, 0, c >= '가' && c <= '힣' ? 1 : folded.length());
      }
    }
    return initials.toString();
  }

  /** What the keys of some matches start with, or "" if none does. */
  public String keyPrefix() {
    return keyPrefix;
  }

  /** What an indexed reading of every other match starts with, or "" likewise. */
  public String readingPrefix() {
    return readingPrefix;
  }

  /** Tests the decoded entry, and returns the range of its key that was spelled, or null. */
  @Nullable List<Integer> match() {
    steps = 0;
    int from = 0;
    int end = spell(0, 0);
    for (int token = 0; token < tokens.size() && end == NONE && !readingPrefix.isEmpty(); token++) {
      if (tokens.kind(token) == Token.Kind.READING && tokens.from(token) > 0) {
        from = tokens.from(token);
        end = spell(from, 0);
      }
    }
    return end == NONE ? null : List.of(from, end);
  }

  /**
   * Returns where the rest of the typed text ends in the key, if it spells the key from an offset
   * on.
   */
  private int spell(int at, int done) {
    if (done == typed.length) {
      return at;
    }
    if (at == tokens.keyLength() || steps++ > MAX_STEPS) {
      return NONE;
    }
    int c = Utf8.codePointAt(tokens.bytes(), at);
    int next = at + Utf8.widthOf(c);
    if (!WordTokenizer.isLetterOrDigit(c)) {
      return spell(next, done);
    }
    if (startsKana(done, c)) {
      return at;
    }
    int end = c == Utf8.codePointAt(typed, done) ? spell(next, done + next - at) : NONE;
    for (int token = 0; token < tokens.size() && end == NONE; token++) {
      if (tokens.from(token) == at && tokens.kind(token).isReading()) {
        end = spellByReading(token, done);
      }
    }
    return end;
  }

  private int spellByReading(int token, int done) {
    int shared = tokens.shared(token, typed, done);
    int length = tokens.termLength(token);
    int first = Utf8.codePointAt(tokens.bytes(), tokens.termFrom(token));
    if (done + shared == typed.length) {
      return tokens.to(token);
    }
    if (shared < length
        && !Utf8.isContinuation(typed[done + shared])
        && startsKana(
            done + shared, Utf8.codePointAt(tokens.bytes(), tokens.termFrom(token) + shared))) {
      return tokens.to(token);
    }
    int end = shared == length ? spell(tokens.to(token), done + length) : NONE;
    return end == NONE && shared >= Utf8.widthOf(first) && TokenTerms.isInitial(first)
        ? spell(tokens.to(token), done + Utf8.widthOf(first))
        : end;
  }

  /** Whether what is left of the typed text is romaji that may become a kana. */
  private boolean startsKana(int done, int kana) {
    if (done == 0
        || typed.length - done > MAX_CONSONANTS
        || typed[done] < 'a'
        || kana < 'ぁ'
        || kana > 'ゖ') {
      return false;
    }
    return kana == 'っ'
        || KANA_ROWS.stream()
            .anyMatch(row -> row.charAt(0) == typed[done] && row.indexOf(kana) > 0);
  }
}
