package dev.prefixmill.suggest.compose;

import dev.prefixmill.shard.search.LinkReader;
import dev.prefixmill.shard.search.Links;
import dev.prefixmill.shard.words.TitleWords;
import dev.prefixmill.shard.words.WordEvidence;
import dev.prefixmill.suggest.compose.Completion.Link;
import dev.prefixmill.suggest.compose.PhraseModel.Reach;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Above;
import dev.prefixmill.suggest.rank.Feature;
import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.suggest.rank.Model;
import dev.prefixmill.suggest.rank.RowKind;
import dev.prefixmill.suggest.source.ItemFinder;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes the completions that phrases, pairs of words and titles propose, and keeps those that the
 * {@link Model} finds likely enough. A row's weight is its likelihood. The less there is to show
 * that a row's words belong together, the likelier it has to be.
 */
final class RankedCompleter implements Completer {
  // The likelihood that a row needs. Each was chosen by reading lists beside their MRR.
  private static final double LEAST_IF_PRODUCT = 0.001;
  private static final double LEAST_IF_LINKED = 0.004;
  private static final double LEAST_IF_PARTLY_LINKED = 0.02;
  private static final double LEAST_IF_UNLINKED = 0.05;

  /** No title has all the words, and no query has them together. */
  private static final double LEAST_IF_DEAD_END = 0.1;

  /** A row this likely explains the typed letters, and rows with a weaker link are not shown. */
  private static final double CONVINCING = 0.05;

  /** Of the best row's likelihood. */
  private static final double LEAST_SHARE = 0.08;

  /** Typing a letter never makes the right row this many times less likely. */
  private static final double GREATEST_FALL = 100;

  private final PhraseModel phrases;
  private final ItemFinder items;
  private final LinkReader links = new LinkReader();
  private final TypedText otherText = new TypedText();
  private List<Completion> found = List.of();
  private @Nullable CompletionFeatures evidence;

  /**
   * Answers for the text with a letter less or a space more, and so leaves this one's buffers
   * alone.
   */
  private @Nullable RankedCompleter other;

  RankedCompleter(PhraseModel phrases, ItemFinder items) {
    this.phrases = phrases;
    this.items = items;
  }

  @Override
  public List<Completion> choose(Task task) {
    List<Completion> rows = likelyRows(task);
    for (Completion typed : found) {
      if (typed.suffix.isEmpty() && !rows.contains(typed) && staysInItsOwnList(task, typed)) {
        rows.subList(Math.min(rows.size(), MAX_ROWS - 1), rows.size()).clear();
        rows.add(typed);
      }
    }
    if (rows.isEmpty() && task.above() == Above.NOTHING && task.index().hasItems) {
      rows = namesAfter(task);
    }
    if (task.index().requiresItem) {
      String key = task.typed().keyText();
      rows.removeIf(row -> !items.anyHas(key + row.suffix + ' ', task.global().ofItems()));
    }
    return rows;
  }

  @Override
  public List<Completion> considered() {
    return found;
  }

  /**
   * A text that cannot end where it does, as "2x4" cannot, goes on to the products that it fits.
   */
  private List<Completion> namesAfter(Task task) {
    String key = task.typed().keyText();
    List<Completion> rows = new ArrayList<>();
    if (!key.isEmpty()
        && !key.endsWith(" ")
        && !PhraseModel.endsInRun(task.typed())
        && otherText.setFolded(key + ' ')) {
      for (Completion next : rowsOfOtherText(task)) {
        if (next.namesProduct) {
          rows.add(new Completion(' ' + next.suffix));
          rows.get(rows.size() - 1).weight = next.weight;
        }
      }
    }
    return rows;
  }

  private List<Completion> rowsOfOtherText(Task task) {
    other = other != null ? other : new RankedCompleter(new PhraseModel(), items);
    return other.likelyRows(
        new Task(task.index(), task.lists(), otherText, task.corrected(), task.above()));
  }

  private List<Completion> likelyRows(Task task) {
    weigh(task, Objects.requireNonNull(task.index().evidence));
    boolean alone = task.above() == Above.NOTHING;
    Link weakest = alone ? Link.NONE : Link.FULL;
    double best = 0;
    for (Completion row : found) {
      if (!row.suffix.isEmpty() && !row.isCutOff) {
        best = Math.max(best, row.weight);
        weakest = row.weight >= CONVINCING && row.link.compareTo(weakest) < 0 ? row.link : weakest;
      }
    }
    List<Completion> rows = new ArrayList<>();
    for (Completion row : found) {
      // The model learns from unfinished searches, and so does not expect a corrected one to be
      // whole.
      if (task.corrected() && row.suffix.isEmpty() && row.isPhrase) {
        row.weight = Math.max(row.weight, best);
      }
      // A first word is seldom the whole search, but a stored phrase is no nonsense.
      double least =
          alone && row.isPhrase && (task.corrected() || !row.suffix.isEmpty())
              ? 0
              : alone && row.namesProduct ? LEAST_IF_PRODUCT : least(task, row.link);
      if ((offersKinds(task) || row.weight >= Math.max(least, best * LEAST_SHARE))
          && (row.link.compareTo(weakest) <= 0 || (alone && row.finishesTitleWord))
          && !row.isCutOff) {
        rows.add(row);
      }
    }
    if (task.typed().endsWithSpace() && task.typed().hasDigit()) {
      // The evidence knows only that a title has a 2, an x and a 4 somewhere.
      String key = task.typed().keyText();
      rows.removeIf(
          row ->
              row.namesProduct
                  && !row.isPhrase
                  && !items.anyHas(key + row.suffix + ' ', task.global().ofItems()));
    }
    rows.sort(Completion.HEAVIEST_FIRST);
    rows.subList(Math.min(MAX_ROWS, rows.size()), rows.size()).clear();
    return rows;
  }

  private static double least(Task task, Link link) {
    TitleWords titles = Objects.requireNonNull(task.index().evidence).titles();
    return switch (link) {
      case FULL -> LEAST_IF_LINKED;
      case PARTIAL -> LEAST_IF_PARTLY_LINKED;
      case NONE -> titles == null || titles.isSample() ? LEAST_IF_UNLINKED : LEAST_IF_DEAD_END;
    };
  }

  /** Fills {@link #found}, and gives each completion its likelihood. */
  @SuppressWarnings("EnumOrdinal")
  private void weigh(Task task, WordEvidence words) {
    Features common =
        new Features(RowKind.RUN)
            .set(Feature.ROWS_ABOVE, task.above().ordinal())
            .set(Feature.CORRECTED, task.corrected() ? 1 : 0);
    if (PhraseModel.endsInRun(task.typed())) {
      describeRun(task, common);
    } else {
      if (evidence == null) {
        evidence = new CompletionFeatures(words);
      } else if (!evidence.isOf(words)) {
        evidence.use(words);
      }
      describeWords(task, evidence, common);
    }
    double all = 1;
    for (Completion row : found) {
      row.weight = Model.SHIPPED.odds(Objects.requireNonNull(row.features));
      all += row.weight;
    }
    for (Completion row : found) {
      row.weight /= all;
      row.isCutOff &= row.weight < CONVINCING && row.kindWeight == 0;
    }
    if (offersKinds(task)) {
      // Too few searches are that short for the model to tell the kinds apart.
      double likelihood = 1 - 1 / all;
      double titles = found.stream().mapToDouble(row -> row.kindWeight).sum();
      found.forEach(row -> row.weight = likelihood * row.kindWeight / titles);
    }
  }

  private void describeRun(Task task, Features common) {
    found = readPhrases(task, task.above() == Above.NOTHING ? Reach.ALL : Reach.WHOLE, common);
    String key = task.typed().keyText();
    found.removeIf(row -> row.repeats(key, true));
    common.set(Feature.LETTERS, task.typed().utf16Length());
    for (Completion row : found) {
      describePhrase(row, common);
      row.link = row.isPhrase ? Link.FULL : row.followsHead ? Link.PARTIAL : Link.NONE;
    }
  }

  private void describeWords(Task task, CompletionFeatures words, Features common) {
    TypedWords typed = words.open(task, common);
    if (typed.range.size() == 0 || (task.above() != Above.NOTHING && !words.mayLinkFully())) {
      found = List.of();
      return;
    }
    // With rows above, or from one letter, nothing is likely without a link to the words before.
    // Nearly any word can follow a small one, so that is no link and needs a letter more.
    boolean mayGuess =
        task.above() == Above.NOTHING && typed.last.length() > (typed.smallBefore > 0 ? 2 : 1);
    boolean anyWord = mayGuess || typed.finishedCount == 0 || task.index().hasItems;
    found = readPhrases(task, anyWord ? Reach.ALL : Reach.LINKED, common);
    words.propose(phrases::completion);
    proposeKinds(task, typed);
    String key = task.typed().keyText();
    found.removeIf(row -> row.repeats(key, false));
    for (Completion row : found) {
      Link link = words.describe(row, describePhrase(row, common));
      row.link = row.isPhrase ? Link.FULL : link;
    }
    found.removeIf(
        row ->
            row.dangles
                || (row.suffix.isEmpty()
                    ? FunctionWords.contains(typed.last)
                    : row.link == Link.NONE
                        && !(addsOneWord(row, typed)
                            && (mayGuess || row.reachesOver(typed.smallBefore)))));
    if (offersKinds(task)) {
      found.removeIf(row -> row.kindWeight == 0);
    }
    for (Completion row : found) {
      Objects.requireNonNull(row.features).set(Feature.RIVAL_PAIR, words.rivalShare());
    }
  }

  private boolean offersKinds(Task task) {
    return task.typed().utf16Length() <= 1 && found.stream().anyMatch(row -> row.kindWeight > 0);
  }

  private void proposeKinds(Task task, TypedWords typed) {
    String key = task.typed().keyText();
    for (Links.Link kind :
        typed.before > 1
            ? List.<Links.Link>of()
            : links.startingWith(task.index().links, Links.Table.KINDS, key, MAX_ROWS)) {
      Completion row = phrases.completion(kind.entry().key().substring(key.length()));
      row.kindWeight = kind.entry().weight();
      row.isPhrase = true;
    }
  }

  /** It either finishes the last word, or leaves that as it is and adds another. */
  private static boolean addsOneWord(Completion row, TypedWords typed) {
    return row.suffix.lastIndexOf(' ') <= 0 && !typed.last.isEmpty();
  }

  private List<Completion> readPhrases(Task task, Reach reach, Features common) {
    List<Completion> read =
        phrases.complete(task.typed(), task.lists(), 0, reach, PhraseModel.Typed.ALWAYS);
    common.set(Feature.PHRASE_WEIGHT, phrases.linkedWeight());
    return read;
  }

  private Features describePhrase(Completion row, Features common) {
    int space = row.suffix.indexOf(' ');
    row.features =
        common
            .copy()
            .set(Feature.ADDED_LETTERS, space < 0 ? row.suffix.length() : space)
            .set(Feature.ADDED_WORDS, space < 0 ? 0 : space == row.suffix.lastIndexOf(' ') ? 1 : 2)
            .set(Feature.PHRASE_MIXTURE, row.weight)
            .set(Feature.WORD_PHRASE, row.shares[0])
            .set(Feature.PAIR_PHRASE, row.shares[1])
            .set(Feature.TRIPLE_PHRASE, row.shares[2])
            .set(Feature.MISSED_WEIGHT, phrases.weightWithout(row))
            .set(Feature.KIND_TITLES, row.kindWeight)
            .set(Feature.WHOLE_PHRASE, row.isPhrase ? 1 : 0);
    return row.features;
  }

  /** A known phrase is a row of its own list, and no row vanishes when its last letter is typed. */
  private boolean staysInItsOwnList(Task task, Completion typed) {
    String key = task.typed().keyText();
    int letters = key.length() - key.lastIndexOf(' ') - 1;
    if (typed.isPhrase
        && (letters >= CompletionFeatures.LETTERS_OF_A_WORD || letters < key.length())) {
      return true;
    }
    if (typed.weight * GREATEST_FALL < least(task, typed.link)
        || (typed.link != Link.FULL && task.above() != Above.NOTHING)) {
      return false;
    }
    int lastLetter = key.offsetByCodePoints(key.length(), -1);
    otherText.setPart(task.typed(), 0, Utf8.length(key.substring(0, lastLetter)));
    return lastLetter > 0
        && rowsOfOtherText(task).stream()
            .anyMatch(row -> row.suffix.equals(key.substring(lastLetter)));
  }
}
