package dev.prefixmill.suggest.compose;

import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.search.Links;
import dev.prefixmill.shard.words.TitleSample;
import dev.prefixmill.shard.words.TitleWords;
import dev.prefixmill.shard.words.TitleWords.Ending;
import dev.prefixmill.shard.words.WordEvidence;
import dev.prefixmill.shard.words.WordIds;
import dev.prefixmill.suggest.compose.Completion.Link;
import dev.prefixmill.suggest.rank.Feature;
import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.suggest.rank.RowKind;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.FormRules;
import dev.prefixmill.text.spelling.Tokens;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Asks a base's {@link WordEvidence} about one typed text: which words could come next, and what
 * speaks for each completion. It is not thread-safe.
 */
final class CompletionFeatures {
  /** One or two letters are a word in some title or other, but seldom the one that is meant. */
  static final int LETTERS_OF_A_WORD = 3;

  private static final int MAX_PROPOSED = 5;

  /** A finished word proposes its partners only if no more than these could be meant. */
  private static final int PARTNER_BUDGET = 96;

  private WordEvidence evidence;
  private final TypedWords typed = new TypedWords();
  private @Nullable TitleEvidence titles;

  /** The last that {@link #titles} was, to be used again. */
  private @Nullable TitleEvidence spare;

  private final byte[] buffer = new byte[Lexicon.MAX_ENTRY_BYTES];

  /** The best proposals so far, each as its strength above the complement of its id, rising. */
  private final long[] best = new long[MAX_PROPOSED];

  private FormRules rules = FormRules.NONE;

  /** False for a catalogue of works, whose names end on any word. */
  private boolean hasKinds;

  private long usesOfStart;
  private double bestPairShare;

  CompletionFeatures(WordEvidence evidence) {
    this.evidence = evidence;
    use(evidence);
  }

  /** Turns to another base, as a server with several sites does for nearly every request. */
  void use(WordEvidence other) {
    evidence = other;
    TitleWords catalog = other.titles();
    if (catalog != null) {
      spare =
          spare == null
              ? new TitleEvidence(catalog, other.ids(), typed)
              : spare.use(catalog, other.ids());
    }
    titles = catalog == null ? null : spare;
  }

  boolean isOf(WordEvidence other) {
    return evidence == other;
  }

  /** Analyses a text, and notes the features that all its completions share. */
  TypedWords open(Completer.Task task, Features common) {
    rules = task.index().formRules;
    hasKinds = task.index().links.has(Links.Table.KINDS);
    typed.set(task.typed(), evidence.ids(), titles != null, rules);
    usesOfStart = Math.max(1, evidence.uses(typed.range.from, typed.range.to));
    bestPairShare = 0;
    common
        .set(Feature.LETTERS, typed.last.length())
        .set(Feature.FINISHED_WORDS, typed.before)
        .set(Feature.HAS_LOG, (double) evidence.uses(0, evidence.ids().size()));
    if (titles != null) {
      titles.open(common);
    }
    return typed;
  }

  /** False only if no completion can have a full link, which is all that is shown below a match. */
  boolean mayLinkFully() {
    if (titles != null) {
      return true;
    }
    if (typed.hasUnknownWord) {
      return false;
    }
    for (int i = 0; i < typed.finishedCount && !FunctionWords.anyStartsWith(typed.last); i++) {
      if (!evidence.hasPartner(typed.finished[i], typed.range)) {
        return false;
      }
    }
    return true;
  }

  /** Gives the endings of the words that occur most with the finished ones. */
  void propose(Consumer<String> suffixes) {
    for (TitleSample.Name name : titles == null ? List.<TitleSample.Name>of() : titles.names()) {
      String modifier =
          name.modifier() < 0 ? "" : evidence.ids().word(name.modifier(), buffer) + ' ';
      suffixes.accept(
          (modifier + evidence.ids().word(name.head(), buffer)).substring(typed.last.length()));
    }
    if (typed.last.isEmpty() || typed.range.size() == 0) {
      return;
    }
    if (evidence.ids().of(typed.last) != WordIds.UNKNOWN) {
      suffixes.accept("");
    }
    for (int i = 0; i < typed.finishedCount; i++) {
      if (typed.finished[i] != WordIds.UNKNOWN) {
        double scale = 0x1p20 / (double) (evidence.uses(typed.finished[i]) + 1);
        evidence.forEachPartner(
            typed.finished[i],
            typed.range,
            PARTNER_BUDGET,
            (word, count) -> keep(word, (int) (count * scale)));
      }
    }
    drain(suffixes);
    if (titles != null) {
      titles.forEachWord(this::keep);
      drain(suffixes);
    }
  }

  /** Fills in a completion's features and its kind. {@link #rivalShare} is the only one left. */
  Link describe(Completion row, Features features) {
    String suffix = row.suffix;
    String[] added = Tokens.split(typed.last + suffix);
    int first = evidence.ids().of(added[0]);
    String lastWord = added[added.length - 1];
    int last = added.length == 1 ? first : evidence.ids().of(lastWord);
    features
        .set(Feature.WORD_USES, (double) evidence.uses(first))
        .set(Feature.WORD_SHARE, (double) evidence.uses(first) / (double) usesOfStart)
        .set(
            Feature.ENDINGS,
            ((double) evidence.endings(last) + 0.3) / ((double) evidence.uses(last) + 1));
    Link link = typed.finishedCount == 0 ? Link.FULL : describePairs(added, first, features);
    if (titles != null) {
      features.set(Feature.SHAPE, shapeOf(lastWord));
      Link inTitles = titles.describe(added, features);
      Ending ending = evidence.ending(last);
      row.dangles =
          ending == Ending.DANGLES
              || ((added.length == 1
                      ? typed.afterNumber
                      : TypedWords.endsInDigit(added[added.length - 2]))
                  && isUnit(lastWord, last))
              || (ending == Ending.MODIFIES && added.length > 1);
      row.isCutOff =
          (ending == Ending.MODIFIES && isGuessed(added))
              || (evidence.endings(last) == 0
                  && addsBareWord(added)
                  && (inTitles == Link.PARTIAL
                      || (hasKinds
                          && typed.finishedCount == 0
                          && !titles.isHeadNoun(last)
                          && ending != Ending.CLOSES_BRAND)));
      row.dangles |=
          hasKinds
              && typed.before == 0
              && evidence.endings(last) == 0
              && FunctionWords.followsName(added[0]);
      row.dangles |= link == Link.NONE && titles.mayBeChance() && isGuessed(added);

      row.namesProduct = inTitles == Link.FULL;
      row.finishesTitleWord = inTitles != Link.NONE && !isGuessed(added);
      link =
          inTitles == Link.NONE || link == Link.FULL
              ? link
              : row.followsHead ? Link.FULL : inTitles;
    }
    RowKind kind =
        suffix.isEmpty()
            ? RowKind.TYPED
            : typed.finishedCount == 0
                ? RowKind.FIRST_WORDS
                : link == Link.NONE ? RowKind.UNLINKED : RowKind.LINKED;
    features.as(titles == null ? kind : kind.withTitles());
    return link;
  }

  /** The greatest {@link Feature#PAIR_SHARE} among the completions so far. */
  double rivalShare() {
    return bestPairShare;
  }

  private boolean isUnit(String word, int id) {
    return evidence.endings(id) == 0 && rules.unit(word) != null;
  }

  /** Whether the last word is new, or is finished from too few letters to show that it is meant. */
  private boolean isGuessed(String[] added) {
    int missing = added[0].length() - typed.last.length();
    return added.length > 1
        || (missing > 0
            && Tokens.isAlphabetic(typed.last)
            && (typed.last.length() < LETTERS_OF_A_WORD
                || added[0].indexOf('-', typed.last.length()) >= 0));
  }

  /** A new word has to name the product, unless a word such as "with" leads to it. */
  private boolean addsBareWord(String[] added) {
    return added.length > 1
        ? !FunctionWords.contains(added[added.length - 2])
        : typed.last.isEmpty() && typed.smallBefore == 0;
  }

  private Link describePairs(String[] added, int first, Features features) {
    double share = 0;
    int most = 0;
    long missing = 0;
    boolean withAll = true;
    for (int at = 0; at < added.length; at++) {
      if (FunctionWords.contains(added[at])) {
        continue;
      }
      int word = at == 0 ? first : evidence.ids().of(added[at]);
      share = 0;
      most = 0;
      for (int i = 0; i < typed.finishedCount; i++) {
        int together = evidence.together(typed.finished[i], word);
        long uses = evidence.uses(typed.finished[i]);
        share += together / ((double) uses + 1);
        most = Math.max(most, together);
        missing = together == 0 ? Math.max(missing, uses) : missing;
        withAll &= together > 0;
      }
      if (most == 0) {
        break;
      }
    }
    bestPairShare = Math.max(bestPairShare, share);
    features
        .set(Feature.PAIR_USES, most)
        .set(Feature.PAIR_SHARE, share)
        .set(Feature.MISSING_PAIR, (double) missing);
    return most == 0 ? Link.NONE : withAll ? Link.FULL : Link.PARTIAL;
  }

  private void keep(int word, int strength) {
    long entry = (strength + 1L) << Integer.SIZE | (Integer.MAX_VALUE - word);
    int at = 0;
    for (; at < best.length && best[at] < entry; at++) {
      if (at > 0) {
        best[at - 1] = best[at];
      }
    }
    if (at > 0) {
      best[at - 1] = entry;
    }
  }

  private void drain(Consumer<String> suffixes) {
    for (long entry : best) {
      if (entry != 0) {
        String word = evidence.ids().word(Integer.MAX_VALUE - (int) entry, buffer);
        suffixes.accept(word.substring(Math.min(word.length(), typed.last.length())));
      }
    }
    Arrays.fill(best, 0);
  }

  private static int shapeOf(String word) {
    for (int i = 0; i < word.length(); i++) {
      if (WordTokenizer.isDigit(word.charAt(i))) {
        return 2;
      }
    }
    return Plurals.looksPlural(word) ? 1 : 0;
  }
}
