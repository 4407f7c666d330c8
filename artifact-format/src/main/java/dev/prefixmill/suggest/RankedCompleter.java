package dev.prefixmill.suggest;

import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.words.TitleWords;
import dev.prefixmill.shard.words.WordEvidence;
import dev.prefixmill.suggest.CompletionFeatures.Link;
import dev.prefixmill.suggest.rank.Feature;
import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.suggest.rank.Model;
import dev.prefixmill.suggest.rank.RowKind;
import dev.prefixmill.text.FunctionWords;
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
  private static final double LEAST_IF_LINKED =
      Double.parseDouble(System.getProperty("t.full", "0.004"));
  private static final double LEAST_IF_PARTLY_LINKED =
      Double.parseDouble(System.getProperty("t.part", "0.03"));
  private static final double LEAST_IF_UNLINKED =
      Double.parseDouble(System.getProperty("t.none", "0.06"));

  /** No title has all the words, and no query has them together. */
  private static final double LEAST_IF_DEAD_END =
      Double.parseDouble(System.getProperty("t.dead", "0.12"));

  /** One or two letters are a word in some title or other, but seldom the one that is meant. */
  private static final int LETTERS_OF_A_WORD = 3;

  /** Typing a letter never makes the right row this many times less likely. */
  private static final double GREATEST_FALL = 30;

  private final PhraseModel phrases;
  private final ItemFinder items;
  private final InputMatcher shorter = new InputMatcher();
  private final List<Link> links = new ArrayList<>();
  private List<Completion> found = List.of();
  private @Nullable CompletionFeatures evidence;

  /** Answers for the text without its last letter, and so leaves this one's buffers alone. */
  private @Nullable RankedCompleter earlier;

  RankedCompleter(PhraseModel phrases, ItemFinder items) {
    this.phrases = phrases;
    this.items = items;
  }

  @Override
  public List<Completion> choose(Task task) {
    List<Completion> rows = likelyRows(task);
    for (Completion typed : found) {
      if (typed.suffix.isEmpty() && !rows.contains(typed) && staysInItsOwnList(task, typed)) {
        rows.add(Math.min(rows.size(), MAX_ROWS - 1), typed);
      }
    }
    if (task.index().requiresItem) {
      String key = task.typed().keyText();
      rows.removeIf(row -> !items.anyHas(key + row.suffix, task.global().items()));
    }
    return rows;
  }

  @Override
  public List<Completion> considered() {
    return found;
  }

  private List<Completion> likelyRows(Task task) {
    WordEvidence words = Objects.requireNonNull(task.index().evidence);
    weigh(task, words);
    TitleWords titles = words.titles();
    double leastIfUnlinked =
        titles == null || titles.isSample() ? LEAST_IF_UNLINKED : LEAST_IF_DEAD_END;
    List<Completion> rows = new ArrayList<>();
    for (int i = 0; i < found.size(); i++) {
      Completion row = found.get(i);
      double least =
          switch (links.get(i)) {
            case FULL -> LEAST_IF_LINKED;
            case PARTIAL -> LEAST_IF_PARTLY_LINKED;
            case NONE -> leastIfUnlinked;
          };
      if (row.weight >= least) {
        rows.add(row);
      }
    }
    rows.sort(Completion.HEAVIEST_FIRST);
    rows.subList(Math.min(MAX_ROWS, rows.size()), rows.size()).clear();
    return rows;
  }

  /** Fills {@link #found} and {@link #links}, and gives each completion its likelihood. */
  @SuppressWarnings("EnumOrdinal")
  private void weigh(Task task, WordEvidence words) {
    Features common =
        new Features(RowKind.RUN)
            .set(Feature.ROWS_ABOVE, task.above().ordinal())
            .set(Feature.CORRECTED, task.corrected() ? 1 : 0);
    links.clear();
    if (PhraseModel.endsInRun(task.typed())) {
      describeRun(task, common);
    } else {
      if (evidence == null || !evidence.isOf(words)) {
        evidence = new CompletionFeatures(words);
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
    }
  }

  private void describeRun(Task task, Features common) {
    found = readPhrases(task, task.above() == Above.NOTHING, common);
    common.set(Feature.LETTERS, task.typed().utf16Length());
    for (Completion row : found) {
      describePhrase(row, common);
      links.add(row.isPhrase ? Link.FULL : row.followsHead ? Link.PARTIAL : Link.NONE);
    }
  }

  private void describeWords(Task task, CompletionFeatures words, Features common) {
    TypedWords typed = words.open(task, common);
    // With rows above, or from one letter, nothing is likely without a link to the words before.
    boolean mayGuess = task.above() == Above.NOTHING && typed.last.length() > 1;
    found =
        readPhrases(task, mayGuess || typed.finishedCount == 0 || task.index().hasItems, common);
    words.propose(phrases::completion);
    boolean endsOnSmallWord = FunctionWords.contains(typed.last);
    int kept = 0;
    for (int i = 0; i < found.size(); i++) {
      Completion row = found.get(i);
      Link link = words.describe(row.suffix, describePhrase(row, common));
      link = row.isPhrase ? Link.FULL : link;
      boolean oneWord = row.suffix.indexOf(' ') < 0 && !typed.last.isEmpty();
      if (row.suffix.isEmpty()
          ? !endsOnSmallWord
          : link != Link.NONE || (oneWord && (mayGuess || row.followsHead))) {
        found.set(kept++, row);
        links.add(link);
      }
    }
    found.subList(kept, found.size()).clear();
    for (Completion row : found) {
      Objects.requireNonNull(row.features).set(Feature.RIVAL_PAIR, words.rivalShare());
    }
  }

  private List<Completion> readPhrases(Task task, boolean unlinked, Features common) {
    List<Completion> read =
        phrases.complete(task.typed(), task.lists(), 0, unlinked, PhraseModel.Typed.ALWAYS);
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
            .set(Feature.WHOLE_PHRASE, row.isPhrase ? 1 : 0);
    return row.features;
  }

  /** A known phrase is a row of its own list, and no row vanishes when its last letter is typed. */
  private boolean staysInItsOwnList(Task task, Completion typed) {
    String key = task.typed().keyText();
    int letters = key.length() - key.lastIndexOf(' ') - 1;
    if (typed.isPhrase && (letters >= LETTERS_OF_A_WORD || letters < key.length())) {
      return true;
    }
    if (typed.weight * GREATEST_FALL < LEAST_IF_LINKED) {
      return false;
    }
    int lastLetter = key.offsetByCodePoints(key.length(), -1);
    shorter.setHead(task.typed(), lastLetter);
    earlier = earlier != null ? earlier : new RankedCompleter(new PhraseModel(), items);
    return lastLetter > 0
        && earlier
            .likelyRows(
                new Task(task.index(), task.lists(), shorter, task.corrected(), task.above()))
            .stream()
            .anyMatch(row -> row.suffix.equals(key.substring(lastLetter)));
  }
}
