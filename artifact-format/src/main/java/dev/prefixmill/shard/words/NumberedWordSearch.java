package dev.prefixmill.shard.words;

import dev.prefixmill.shard.words.Conditions.Need;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks the postings of the rarest typed word, and tests each doc's sketch and then its forward
 * list for the others. The walk for the exact words usually passes every match by forms as well,
 * and then it sets those aside, so that they need no walk of their own.
 *
 * <p>Nearly every read here misses the processor's cache. So docs go through each step in batches,
 * in loops whose loads do not wait for each other.
 */
final class NumberedWordSearch implements WordSearch {
  /** Testing this many sketches costs about as much as examining one entry. */
  private static final int POSTINGS_PER_ENTRY = 128;

  private static final int POSTINGS_PER_FORWARD_LIST = 2;
  private static final int POSTINGS_PER_TURN = 1;

  /** Below this many postings, looking up one more term costs more than it saves. */
  private static final int RARE_ENOUGH = 12;

  /** With so little work, the few docs are cheaper to examine than to rule out. */
  private static final int NEARLY_UNIQUE = 6;

  private static final int FIRST_BATCH = 12;
  private static final int MAX_BATCH = 192;

  private final Conditions exact = new Conditions();
  private final Conditions forms = new Conditions();

  /** Every doc that the current walk is after meets these. */
  private Conditions tested = exact;

  private final PostingsUnion docs;
  private final TermRange typed = new TermRange();
  private final TermRange other = new TermRange();
  private final int[] setAside = new int[64];
  private int[] cells = new int[32];
  private final int[] batch = new int[MAX_BATCH];
  private final int[] firstCells = new int[MAX_BATCH];
  private final int[] endCells = new int[MAX_BATCH];

  /** How many docs the next batch has. It starts small, since the first may fill the list. */
  private int batchSize;

  // The batch has entries that are ready to be returned, from one place up to another.
  private int taken;
  private int ready;

  /** Keeps the loads that only bring memory into the cache from being optimized away. */
  long prefetched;

  private NumberedWords index;
  private long allowance;
  private long left;

  /** Whether a doc may meet the exact conditions and still match only by forms. */
  private boolean isRough;

  /** Whether some word is not its own first form, as one with several parts is not. */
  private boolean hasParts;

  private boolean isReading;
  private boolean hasExact;
  private boolean hasForms;
  private boolean inForms;

  /** Whether {@link #setAside} has every match by forms so far. */
  private boolean setsAside;

  private int setAsideCount;

  NumberedWordSearch(NumberedWords index) {
    this.index = index;
    docs = new PostingsUnion(index);
  }

  void open(NumberedWords words, WordQuery query, int budget) {
    index = words;
    allowance = (long) budget * POSTINGS_PER_ENTRY;
    isReading = query.isReading();
    findTerms(query.words(), query.heads());
    inForms = false;
    setsAside = hasExact && hasForms && !hasParts && forms.areWithinRarestOf(exact);
    setAsideCount = 0;
    start(hasExact, exact);
  }

  @Override
  public void turnToForms() {
    // An unfinished walk has not passed them all, unless it has used up its allowance.
    setsAside &= left <= 0 || docs.read(batch, 1) == 0;
    inForms = true;
    start(hasForms && !setsAside, forms);
    if (setsAside) {
      System.arraycopy(setAside, 0, batch, 0, setAsideCount);
      makeReady(setAsideCount);
    }
  }

  @Override
  public int next() {
    while (taken == ready) {
      int count = docs.read(batch, (int) Math.max(0, Math.min(batchSize, left)));
      if (count == 0) {
        return END;
      }
      left -= count + (long) docs.turns * POSTINGS_PER_TURN;
      batchSize = Math.min(2 * batchSize, MAX_BATCH);
      makeReady(
          isReading ? count : keepByCells(tested.keepBySketches(batch, count, index.sketches)));
    }
    return batch[taken++];
  }

  private void start(boolean isPossible, Conditions wanted) {
    left = allowance;
    batchSize = FIRST_BATCH;
    taken = 0;
    ready = 0;
    docs.reset(index);
    if (isPossible) {
      wanted.openRarest(docs);
      // Wherever both are wanted, what has the words as typed passes for their forms too.
      tested = setsAside ? forms : wanted;
      tested.prepareFor(wanted);
    }
  }

  private int keepByCells(int count) {
    IdLists forward = index.forward;
    left -= count * (long) POSTINGS_PER_FORWARD_LIST;
    for (int i = 0; i < count; i++) {
      firstCells[i] = forward.start(batch[i]);
      endCells[i] = forward.start(batch[i] + 1);
    }
    for (int i = 0; i < count; i++) {
      prefetched += forward.id(firstCells[i]);
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
      if (!forward.anyBetween(firstCells[i], endCells[i], tested.sieveFrom, tested.sieveTo)) {
        continue;
      }
      left -= tested.size() / 2;
      int size = endCells[i] - firstCells[i];
      cells = size > cells.length ? new int[size] : cells;
      for (int at = 0; at < size; at++) {
        cells[at] = forward.id(firstCells[i] + at);
      }
      if (matches(batch[i], size)) {
        batch[kept++] = batch[i];
      }
    }
    return kept;
  }

  private boolean matches(int doc, int size) {
    boolean isExact = hasExact && exact.areMetBy(cells, size);
    boolean isForm = (inForms || setsAside) && (!isExact || isRough) && forms.areMetBy(cells, size);
    if (isForm && setsAside) {
      setsAside = setAsideCount < setAside.length;
      if (setsAside) {
        setAside[setAsideCount++] = doc;
      }
    }
    return inForms ? isForm : isExact;
  }

  /** Turns the first docs of the batch into entries, and starts loading the keys of the best. */
  private void makeReady(int count) {
    for (int i = 0; i < count; i++) {
      batch[i] = index.entries.getInt(batch[i]);
    }
    for (int i = 0; i < Math.min(count, FIRST_BATCH); i++) {
      prefetched += index.keys.prefetch(batch[i]);
    }
    taken = 0;
    ready = count;
  }

  /** Turns the words into ids, from the longest on, and stops at one that leaves little to find. */
  private void findTerms(List<WordQuery.Word> words, List<Term> heads) {
    exact.clear();
    forms.clear();
    hasExact = true;
    hasForms = index.hasForms && !isReading;
    isRough = false;
    hasParts = false;
    if (!heads.isEmpty()) {
      needOneOf(heads, Need.SHARED, true);
    }
    int longest = 0;
    for (int i = 1; i < words.size(); i++) {
      longest =
          words.get(i).typed().bytes.length > words.get(longest).typed().bytes.length ? i : longest;
    }
    for (int done = 0; done < words.size() && (hasExact || hasForms); done++) {
      int i = (longest + done) % words.size();
      if (done > 0 && isNearlyUnique()) {
        isRough = true;
        break;
      }
      if (isSearchedByPairs(words.get(i))) {
        findRun(words.get(i).parts().get(0));
      } else {
        findWord(words.get(i));
      }
    }
    exact.finish();
    forms.finish();
  }

  /** Only a single character can have several other forms, and that is the start of its pairs. */
  private static boolean isSearchedByPairs(WordQuery.Word word) {
    return NumberedWords.isRun(word.typed().text)
        && !word.parts().isEmpty()
        && word.parts().get(0).size() <= 2;
  }

  private boolean isNearlyUnique() {
    return (!hasExact || exact.leastWork() <= NEARLY_UNIQUE)
        && (!hasForms || forms.leastWork() <= NEARLY_UNIQUE);
  }

  private void findWord(WordQuery.Word word) {
    exact.add(Need.WORD);
    exact.allow(typed.find(index, word.typed()));
    hasExact &= !typed.isEmpty();
    hasParts |= !word.parts().isEmpty() && word.parts().get(0).get(0) != word.typed();
    for (int part = 0; part < word.parts().size() && hasForms; part++) {
      forms.add(word.isChained() ? Need.SHARED : Need.ANY_FORM);
      for (Term form : word.parts().get(part)) {
        forms.allow(form == word.typed() ? typed : other.find(index, form));
      }
      hasForms = !forms.isLastEmpty();
    }
  }

  /** An entry that has a run in any way has the pairs of its usual form, which is the last term. */
  private void findRun(List<Term> terms) {
    isRough = true;
    hasParts |= terms.size() > 1;
    findPairs(terms.get(0).text, true, terms.size() == 1);
    if (terms.size() > 1) {
      findPairs(terms.get(terms.size() - 1).text, false, true);
    }
  }

  /**
   * A typed run matches stretches of a key that have two characters or more. So the key has its
   * first pair, its last, and one of any two pairs in a row.
   */
  private void findPairs(String run, boolean forExact, boolean forForms) {
    List<Term> pairs = new ArrayList<>(run.length());
    NumberedWords.pairsOf(run).forEach(pair -> pairs.add(new Term(pair, true)));
    int last = pairs.size() - 1;
    if (last > 0) {
      needOneOf(pairs.subList(last, last + 1), forExact ? Need.SHARED : null, forForms);
      if (forExact && forForms && isNearlyUnique()) {
        return;
      }
    }
    needOneOf(pairs.subList(0, 1), forExact ? Need.WORD : null, forForms);
    for (int i = 1;
        i + 1 < last
            && (forExact ? hasExact : hasForms)
            && (forExact ? exact : forms).leastWork() > RARE_ENOUGH;
        i += 2) {
      needOneOf(pairs.subList(i, i + 2), forExact ? Need.SHARED : null, forForms);
    }
  }

  private void needOneOf(List<Term> terms, @Nullable Need ifExact, boolean forForms) {
    if (ifExact != null) {
      exact.add(ifExact);
    }
    if (forForms) {
      forms.add(Need.SHARED);
    }
    for (int i = 0; i < terms.size() && (hasExact || hasForms); i++) {
      other.find(index, terms.get(i));
      if (ifExact != null) {
        exact.allow(other);
      }
      if (forForms) {
        forms.allow(other);
      }
    }
    hasExact &= ifExact == null || !exact.isLastEmpty();
    hasForms &= !forForms || !forms.isLastEmpty();
  }
}
