package dev.prefixmill.suggest.compose;

import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.words.TitleSample;
import dev.prefixmill.shard.words.TitleWords;
import dev.prefixmill.shard.words.WordIds;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.FormRules;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Typed text as word ids: one for each finished word, and a range for the word that is being typed.
 * Small words are left out, because they say nothing about the others. It is not thread-safe.
 */
final class TypedWords {
  /** Only so many of the last finished words are looked at. */
  static final int MAX_FINISHED = 6;

  /** The finished words as queries have them, last first. Any may be unknown. */
  final int[] finished = new int[MAX_FINISHED];

  int finishedCount;
  boolean hasUnknownWord;

  /** How many small words stand directly before the one that is being typed. */
  int smallBefore;

  /** The same as titles have them, with room to add those of a completion. */
  final int[] inTitles = new int[TitleSample.MAX_WORDS];

  int inTitlesCount;

  /** How many finished words there are, small ones included. */
  int before;

  /** What has been typed of the last word. It is empty after a space. */
  String last = "";

  boolean afterNumber;

  final EntryRange range = new EntryRange();

  void set(TypedText typed, WordIds ids, boolean withTitles, FormRules rules) {
    String[] tokens = Tokens.split(typed.keyText());
    before = tokens.length - 1;
    last = tokens[before];
    afterNumber = before > 0 && endsInDigit(tokens[before - 1]);
    ids.startingWith(typed.key(), typed.length() - Utf8.length(last), typed.length(), range);
    smallBefore = 0;
    while (smallBefore < before && FunctionWords.contains(tokens[before - smallBefore - 1])) {
      smallBefore++;
    }
    boolean isUnit =
        smallBefore > 0
            && smallBefore < before
            && endsInDigit(tokens[before - smallBefore - 1])
            && rules.unit(tokens[before - smallBefore]) != null;
    smallBefore -= isUnit ? 1 : 0;
    finishedCount = 0;
    hasUnknownWord = false;
    inTitlesCount = 0;
    for (int i = before - 1; i >= 0 && finishedCount < MAX_FINISHED; i--) {
      String word = Tokens.word(tokens[i]);
      if (!word.isEmpty() && !FunctionWords.contains(word)) {
        finished[finishedCount] = ids.of(word);
        hasUnknownWord |= finished[finishedCount++] == WordIds.UNKNOWN;
        if (withTitles) {
          addInTitles(word, i > 0 && endsInDigit(tokens[i - 1]), ids, rules);
        }
      }
    }
  }

  /** Gives the id of each word that a title would have for a typed one. */
  static void asInTitles(String word, WordIds ids, IntConsumer each) {
    if (isPlain(word)) {
      each.accept(withEitherEnding(word, ids));
    } else {
      TitleWords.split(word, part -> each.accept(withEitherEnding(part, ids)));
    }
  }

  /** A unit after its number is passed over, since a title may write it in any way. */
  private void addInTitles(String word, boolean followsNumber, WordIds ids, FormRules rules) {
    List<String> parts = new ArrayList<>(1);
    if (isPlain(word)) {
      parts.add(word);
    } else {
      TitleWords.split(word, parts::add);
    }
    for (int i = 0; i < parts.size() && inTitlesCount < MAX_FINISHED; i++) {
      if (!(i == 0 ? followsNumber : endsInDigit(parts.get(i - 1)))
          || rules.unit(parts.get(i)) == null) {
        inTitles[inTitlesCount++] = withEitherEnding(parts.get(i), ids);
      }
    }
  }

  static boolean endsInDigit(String word) {
    return !word.isEmpty() && WordTokenizer.isDigit(word.charAt(word.length() - 1));
  }

  private static int withEitherEnding(String word, WordIds ids) {
    int id = ids.of(word);
    return id != WordIds.UNKNOWN ? id : ids.of(Plurals.twinOf(word));
  }

  private static boolean isPlain(String word) {
    for (int i = 0; i < word.length(); i++) {
      if (word.charAt(i) < 'a' || word.charAt(i) > 'z') {
        return false;
      }
    }
    return true;
  }
}
