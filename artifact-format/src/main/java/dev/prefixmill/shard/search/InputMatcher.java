package dev.prefixmill.shard.search;

import dev.prefixmill.shard.PrefixBloomFilter;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.token.EntryTokens;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.PhoneticEncoder;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Language;
import dev.prefixmill.text.analysis.Stemmer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Holds the folded typed text, and defines what matches it at each stage. A table's indexes only
 * propose candidates, and may propose too many. {@link #match} makes the decision, so results never
 * depend on how entries are divided into shards. An instance is not thread-safe.
 */
public final class InputMatcher {
  public static final int NO_MATCH = -1;

  private final byte[] key = new byte[Folding.BUFFER_BYTES];
  private final InfixMatcher infix = new InfixMatcher(key);
  private final FuzzyMatcher fuzzy = new FuzzyMatcher();
  private final int[] bounds = new int[2 * WordTokenizer.MAX_WORDS];
  private final int[] codePoints = new int[PrefixBloomFilter.MAX_PREFIX_LENGTH];
  private final EntryTokens tokens = new EntryTokens();
  private final AlternativeMatcher alternatives = new AlternativeMatcher(tokens);
  private final ReadingMatcher reading = new ReadingMatcher(tokens);
  private Stemmer stemmer = new Stemmer(Set.of());
  private boolean split;
  private boolean analyzed;
  private @Nullable PhoneticEncoder encoder;
  private List<String> phoneticPrefixes = List.of();
  private String text = "";
  private int length;
  private int utf16Length;
  private @Nullable String keyText;

  /** Folds the typed text. Returns false if the result would be longer than any key. */
  public boolean set(String text, Folding folding) {
    this.text = text;
    split = false;
    analyzed = false;
    length = folding.fold(text, key, null);
    utf16Length = -1;
    keyText = null;
    return length >= 0;
  }

  /** Sets the languages whose stemmers the typed words go through. */
  public void setLanguages(Set<Language> languages) {
    if (!languages.equals(stemmer.languages())) {
      stemmer = new Stemmer(languages);
    }
  }

  /** Takes the end of another matcher's text, for a prefix search. */
  public void setTail(InputMatcher whole, int from) {
    length = whole.length - from;
    System.arraycopy(whole.key, from, key, 0, length);
    utf16Length = -1;
    keyText = null;
  }

  /** Takes the first UTF-16 units of another matcher's folded text, likewise. */
  public void setHead(InputMatcher whole, int units) {
    keyText = whole.keyText().substring(0, units);
    length = Utf8.length(keyText);
    System.arraycopy(whole.key, 0, key, 0, length);
    utf16Length = units;
  }

  /** The folded text, with a trailing space if one was typed, and spare bytes after it. */
  public byte[] key() {
    return key;
  }

  public String keyText() {
    if (keyText == null) {
      keyText = Utf8.string(key, 0, length);
    }
    return keyText;
  }

  public int length() {
    return length;
  }

  /** The folded text's length in UTF-16 units. */
  public int utf16Length() {
    if (utf16Length < 0) {
      utf16Length = Utf8.utf16Length(key, 0, length);
    }
    return utf16Length;
  }

  /** Returns false only if no key in the filter starts with the typed text. */
  public boolean mayBePrefixIn(PrefixBloomFilter filter) {
    int count = 0;
    for (int at = 0; at < length && count < codePoints.length; at += Utf8.width(key[at])) {
      codePoints[count++] = Utf8.codePointAt(key, at);
    }
    return filter.mayContain(codePoints, count);
  }

  public InfixMatcher infix() {
    return infix;
  }

  /** Lets the prepared fuzzy stage edit nothing in the first code points. */
  public void keepStart(int characters) {
    fuzzy.keepStart(characters);
  }

  FuzzyMatcher fuzzy() {
    return fuzzy;
  }

  /** The typed text is analyzed only when a table has tokens to meet it. */
  AlternativeMatcher alternatives() {
    if (!analyzed) {
      alternatives.set(Clause.parse(keyText(), text, stemmer));
      analyzed = true;
    }
    return alternatives;
  }

  /** Lets some of the words match as others too, until the text is set again. */
  public void addSpellings(Map<String, List<String>> others) {
    for (Clause clause : alternatives().required()) {
      others
          .getOrDefault(clause.typed().text, List.of())
          .forEach(other -> clause.terms().add(new Clause.Term(other, clause.typed().isPrefix)));
    }
  }

  boolean prepareReading() {
    return reading.prepare(keyText());
  }

  ReadingMatcher reading() {
    return reading;
  }

  List<String> phoneticPrefixes() {
    return phoneticPrefixes;
  }

  /** Prepares for a stage, and returns whether that stage applies to the typed text. */
  public boolean prepare(MatchStage stage) {
    return switch (stage) {
      case PREFIX,
          CORRECTED_PREFIX,
          CORRECTED_WORD,
          CORRECTED_ALTERNATIVE,
          RUNNER_UP,
          LOOSE,
          ANY_PHRASE,
          CORRECTED_PHRASE,
          PHRASE ->
          true;
      case WORD, ALTERNATIVE, READING -> hasWords();
      case TYPO, TAIL_TYPO, FAR_TYPO, TAIL_FAR_TYPO ->
          fuzzy.prepare(key, length, text, stage.isFar());
      case LATER_TYPO ->
          hasWords()
              && infix.count() == 1
              && fuzzy.prepare(key, length, text, false)
              && fuzzy.allowsFirstLetterEdit();
      case SOUND -> {
        phoneticPrefixes = encoder().searchPrefixes(key, length);
        yield !phoneticPrefixes.isEmpty();
      }
    };
  }

  /**
   * Tests a key that a cursor proposed. The stage must have been prepared.
   *
   * @return how many of its leading bytes correspond to the typed text, or {@link #NO_MATCH}
   */
  public int match(MatchStage stage, byte[] candidate, int from, int to) {
    return switch (stage) {
      case PREFIX, CORRECTED_PREFIX, CORRECTED_WORD, LOOSE, ANY_PHRASE, CORRECTED_PHRASE, PHRASE ->
          length;
      case ALTERNATIVE, READING, CORRECTED_ALTERNATIVE, RUNNER_UP -> 0;
      case WORD -> infix.match(candidate, from, to) ? 0 : NO_MATCH;
      case TYPO, TAIL_TYPO, FAR_TYPO, TAIL_FAR_TYPO -> fuzzy.match(candidate, from, to);
      case LATER_TYPO -> findFuzzyLaterWord(candidate, from, to, bounds) ? 0 : NO_MATCH;
      case SOUND -> encoder().matches(phoneticPrefixes, candidate, from, to) ? 0 : NO_MATCH;
    };
  }

  /**
   * Tests an entry at a stage that {@link MatchStage#usesTokens}, and returns the ranges of its key
   * that match, or null.
   */
  public @Nullable List<Integer> matchTokens(
      MatchStage stage, TopKTable table, int entry, byte[] candidate, int from, int to) {
    tokens.setKey(candidate, from, to);
    Objects.requireNonNull(table.tokens()).read(entry, stage == MatchStage.READING, tokens);
    return stage == MatchStage.READING ? reading.match() : alternatives.match();
  }

  /**
   * Tests a key for {@link MatchStage#LATER_TYPO}, and writes the start and end of the matching
   * part.
   */
  public boolean findFuzzyLaterWord(byte[] candidate, int from, int to, int[] part) {
    int count = WordTokenizer.split(candidate, from, to, bounds);
    for (int word = 0; word < count; word++) {
      int start = bounds[2 * word];
      int matched = start > from ? fuzzy.match(candidate, start, bounds[2 * word + 1]) : NO_MATCH;
      if (matched != NO_MATCH) {
        part[0] = start - from;
        part[1] = start - from + matched;
        return true;
      }
    }
    return false;
  }

  private boolean hasWords() {
    if (!split) {
      infix.split(length);
      split = true;
    }
    return infix.count() > 0;
  }

  private PhoneticEncoder encoder() {
    if (encoder == null) {
      encoder = new PhoneticEncoder();
    }
    return encoder;
  }
}
