package dev.prefixmill.job.phrase;

import dev.prefixmill.job.analysis.Segmenter;
import dev.prefixmill.store.Supplement;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.analysis.Words;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * Lists the phrases of a text, which are its runs of one to three words that do not end on a
 * function word. Punctuation around a word is dropped. A phrase goes on over a comma or a colon,
 * which visitors seldom type, but not over a bracket or a dash. A run without spaces is split into
 * its words, and a phrase of them has no spaces either.
 *
 * <p>An instance is a cursor that is reused for each text, and is not thread-safe.
 */
final class PhraseSplitter {
  private static final String CLOSING = ")]}\"»";
  private static final int LONGEST_WORD = 40;

  /** Only so many of a text's words are paired, since the pairs grow with their square. */
  private static final int MAX_PAIRED = 8;

  /** Receives two words of a text, in sorted order. */
  interface PairVisitor {
    /**
     * Takes one pair.
     *
     * @param hash equal for equal pairs
     * @param lead as {@link #lead} gives it, for the word that comes first in the text
     */
    void visit(String word, String other, long hash, int lead);
  }

  private static final class Word {
    String key = "";
    String shown = "";
    long hash;
    boolean functional;
    boolean unspaced;

    /** Whether a phrase can go on from the word before. */
    boolean linked;

    /** Whether it follows the word before with no space. */
    boolean glued;

    /** Whether the text ends or pauses after it. */
    boolean closes;
  }

  private final Folding folding;
  private final Segmenter segmenter;
  private final List<Word> words = new ArrayList<>();
  private final int[] paired = new int[MAX_PAIRED];
  private int count;
  private int first;
  private int last;

  PhraseSplitter(Folding folding) {
    this.folding = folding;
    segmenter = new Segmenter(folding);
  }

  /** Moves to before the first phrase of a text. */
  void start(String key, String text) {
    count = 0;
    first = 0;
    last = -1;
    // Capitals depend on where a word stands in a title, so only its accents are kept.
    String lower = text.equals(key) ? key : text.replace('İ', 'i').toLowerCase(Locale.ROOT);
    String[] spellings = lower.equals(key) ? null : lower.split(" ", -1);
    boolean linked = false;
    for (int from = 0, to, token = 0; from < key.length(); from = to + 1, token++) {
      to = key.indexOf(' ', from);
      to = to < 0 ? key.length() : to;
      String spelling = spellings != null && token < spellings.length ? spellings[token] : null;
      String word = key.substring(from, to);
      linked =
          WordTokenizer.hasUnspaced(word)
              ? addRun(word, spelling, linked)
              : add(word, spelling, linked);
    }
    if (count > 0) {
      words.get(count - 1).closes = true;
    }
  }

  /** Moves to the next phrase, passing over one that the text has had already. */
  boolean next() {
    while (first < count) {
      last++;
      if (last == count
          || last - first == Supplement.MAX_PHRASE_WORDS
          || (last > first && !words.get(last).linked)) {
        last = first++;
      } else if (!words.get(last).functional && !comesAgain()) {
        return true;
      }
    }
    return false;
  }

  /** Visits each two different words of the text once. Small words and runs have no pairs. */
  void forEachPair(PairVisitor visitor) {
    int size = 0;
    for (int at = 0; at < count && size < MAX_PAIRED; at++) {
      Word word = words.get(at);
      boolean wanted = !word.functional && !word.unspaced;
      for (int i = 0; i < size && wanted; i++) {
        wanted = !words.get(paired[i]).key.equals(word.key);
      }
      for (int i = 0; i < size && wanted; i++) {
        Word earlier = words.get(paired[i]);
        Word low = earlier.key.compareTo(word.key) < 0 ? earlier : word;
        Word high = earlier.key.compareTo(word.key) < 0 ? word : earlier;
        visitor.visit(
            low.key,
            high.key,
            (Long.rotateLeft(low.hash, 31) + high.hash) * 0x9E3779B97F4A7C15L,
            paired[i] == 0 ? 0 : (int) words.get(paired[i] - 1).hash);
      }
      if (wanted) {
        paired[size++] = at;
      }
    }
  }

  /** Whether the phrase is the very end of the text. */
  boolean endsText() {
    return last == count - 1;
  }

  String key() {
    return join(false);
  }

  /** The phrase in lower case, with its accents. */
  String shown() {
    return join(true);
  }

  /** Whether {@link #shown} is the key. */
  boolean isShownAsKey() {
    for (int i = first; i <= last; i++) {
      if (!words.get(i).shown.equals(words.get(i).key)) {
        return false;
      }
    }
    return true;
  }

  /** Equal for equal keys, and cheaper than making the key. */
  long hash() {
    // Another text may have the same run split at other places.
    if (isUnspaced()) {
      return key().hashCode() * 0x9E3779B97F4A7C15L;
    }
    long hash = 0;
    for (int i = first; i <= last; i++) {
      hash = (Long.rotateLeft(hash, 29) + words.get(i).hash) * 0x9E3779B97F4A7C15L;
    }
    return hash;
  }

  /** A hash of the word before the phrase, which is 0 at the start of the text. */
  int lead() {
    return first == 0 ? 0 : (int) words.get(first - 1).hash;
  }

  int words() {
    return last - first + 1;
  }

  /** Whether the text, or a clause of it, ends with the phrase. */
  boolean closes() {
    return words.get(last).closes;
  }

  boolean startsOnFunctionWord() {
    return words.get(first).functional;
  }

  /** Whether a function word comes next, which makes the phrase likely to be whole. */
  boolean precedesFunctionWord() {
    return last + 1 < count && words.get(last + 1).functional;
  }

  /** Whether it is one word, which every text splits off alike. */
  boolean isSpacedWord() {
    return first == last && !words.get(first).unspaced;
  }

  /** Whether it has a script without spaces. */
  boolean isUnspaced() {
    for (int i = first; i <= last; i++) {
      if (words.get(i).unspaced) {
        return true;
      }
    }
    return false;
  }

  /**
   * Like {@link #add}, for a token that has a script without spaces. A phrase ends at its
   * punctuation.
   */
  private boolean addRun(String token, @Nullable String spelling, boolean linked) {
    String text = spelling != null && folding.key(spelling).equals(token) ? spelling : token;
    int[] offsets = segmenter.keyOffsets(token, text);
    int end = 0;
    boolean links = linked;
    for (Token segment : segmenter.segment(token, text, Words.of(token))) {
      boolean touches = segment.from() == end;
      if (!touches && count > 0) {
        words.get(count - 1).closes = true;
      }
      int from = Math.max(0, ArrayUtils.indexOf(offsets, segment.from()));
      int to = Math.max(from, ArrayUtils.indexOf(offsets, segment.to()));
      links = add(segment.term(), text.substring(from, to), links && touches);
      if (links) {
        words.get(count - 1).glued = end > 0;
      }
      end = segment.to();
    }
    return links && end == token.length();
  }

  /** Adds the word in a token if it has one, and returns whether the next may be linked to it. */
  private boolean add(String token, @Nullable String spelling, boolean linked) {
    String key = Tokens.word(token);
    boolean usable = key.length() <= LONGEST_WORD && (key.equals("&") || hasLetterOrDigit(key));
    int start = token.indexOf(key);
    if (count > 0 && (!usable || start > 0)) {
      words.get(count - 1).closes = true;
    }
    if (!usable) {
      return false;
    }
    if (count == words.size()) {
      words.add(new Word());
    }
    Word word = words.get(count++);
    String shown = spelling == null ? key : Tokens.word(spelling);
    String after = token.substring(start + key.length());
    word.key = key;
    word.shown = shown.equals(key) || !folding.key(shown).equals(key) ? key : shown;
    word.hash = key.hashCode();
    word.functional = FunctionWords.contains(key);
    word.unspaced = WordTokenizer.hasUnspaced(key);
    word.linked = linked && start == 0;
    word.glued = false;
    // A full stop within a text mostly marks an abbreviation, as in "3 ft. pipe".
    word.closes = !after.isEmpty() && !after.equals(".");
    return after.isEmpty() || CLOSING.indexOf(after.charAt(0)) < 0;
  }

  /** A repeated phrase counts where it comes last, since it may end the text there. */
  private boolean comesAgain() {
    for (int start = first + 1; start + last - first < count; start++) {
      int same = 0;
      while (same < words()
          && words.get(start + same).hash == words.get(first + same).hash
          && words.get(start + same).key.equals(words.get(first + same).key)
          && (same == 0 || words.get(start + same).linked)) {
        same++;
      }
      if (same == words()) {
        return true;
      }
    }
    return false;
  }

  private String join(boolean shown) {
    String phrase = shown ? words.get(first).shown : words.get(first).key;
    for (int i = first + 1; i <= last; i++) {
      phrase =
          phrase
              + (words.get(i).glued ? "" : " ")
              + (shown ? words.get(i).shown : words.get(i).key);
    }
    return phrase;
  }

  private static boolean hasLetterOrDigit(String word) {
    return !word.isEmpty()
        && (WordTokenizer.isLetterOrDigit(word.codePointAt(0))
            || word.codePoints().anyMatch(WordTokenizer::isLetterOrDigit));
  }
}
