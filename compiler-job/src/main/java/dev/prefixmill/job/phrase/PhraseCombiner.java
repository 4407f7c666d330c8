package dev.prefixmill.job.phrase;

import dev.prefixmill.job.aggregate.People;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.LookaheadIterator;
import dev.prefixmill.store.Supplement;
import dev.prefixmill.text.Folding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/**
 * Splits one partition's queries or titles into phrases, and sums each phrase's uses before the
 * shuffle. Spark's own partial aggregation would fall back to sorting every use, because a set of
 * people has no fixed width. A phrase may have several rows, which {@link PhraseSums#merge} adds
 * up.
 */
final class PhraseCombiner extends LookaheadIterator<InternalRow> {
  /**
   * The columns that it reads. A title has no people. A text that vouches needs no second one to
   * make a phrase.
   */
  static final List<String> INPUT =
      List.of("key", "people", "text", "context", "weight", "anonymous", "visitors", "vouches");

  private static final int KEY = 0;
  static final int PEOPLE = 1;
  private static final int TEXT = 2;
  static final int CONTEXT = 3;
  private static final int WEIGHT = 4;
  private static final int ANONYMOUS = 5;
  private static final int VISITORS = 6;
  static final int VOUCHES = 7;

  private static final double MAX_WEIGHT = 1e6;
  private static final int MAX_HELD = 300_000;

  /** What a phrase is worth, beside one that ends its query, if the query goes on. */
  private static final double INSIDE_QUERY = 0.05;

  /**
   * Titles are longer than searches, so their ends say less and their longer phrases are less
   * wanted.
   */
  private static final double INSIDE_TITLE = 0.25;

  private static final double PER_FURTHER_TITLE_WORD = 0.4;
  private static final double BEFORE_FUNCTION_WORD = 0.2;

  private final Iterator<InternalRow> texts;
  private final PhraseSplitter phrases;
  private final int floor;
  private final UserHasher hasher;
  private final @Nullable PhraseSieve sieve;

  /** By context, and then by key. */
  private final Map<String, Map<String, PhraseSums>> held = new HashMap<>();

  /** The same in the order in which they were made, which is their order in memory too. */
  private final List<PhraseSums> inOrder = new ArrayList<>();

  /** The voters of the query that is being split, once they are needed. */
  private long @Nullable [] visitors;

  private Iterator<PhraseSums> ready = Collections.emptyIterator();

  PhraseCombiner(
      Iterator<InternalRow> texts,
      Folding folding,
      int floor,
      UserHasher hasher,
      @Nullable PhraseSieve sieve) {
    this.texts = texts;
    this.phrases = new PhraseSplitter(folding);
    this.floor = floor;
    this.hasher = hasher;
    this.sieve = sieve;
  }

  @Override
  protected @Nullable InternalRow fetch() {
    if (!ready.hasNext()) {
      held.values().forEach(Map::clear);
      inOrder.clear();
      while (texts.hasNext() && inOrder.size() < MAX_HELD) {
        add(texts.next());
      }
      ready = inOrder.iterator();
    }
    return ready.hasNext() ? ready.next().toRow() : null;
  }

  private void add(InternalRow row) {
    String context = row.getString(CONTEXT);
    long people = row.getLong(PEOPLE);
    double weight = Math.min(row.getDouble(WEIGHT), MAX_WEIGHT);
    visitors = null;
    for (start(phrases, row); phrases.next(); ) {
      if (sieve == null || sieve.passes(phrases)) {
        PhraseSums sums = sumsOf(phrases.hash(), context, phrases.key());
        if (weight >= sums.textWeight) {
          sums.spell(phrases.isShownAsKey() ? sums.key : phrases.shown(), weight);
        }
        sums.support += support(phrases, row);
        sums.endings += people > 0 && phrases.endsText() ? 1 : 0;
        addUse(sums, row, weight * share(people == 0), phrases.lead());
      }
    }
    if (context.isEmpty() && people > 0) {
      phrases.forEachPair(
          (word, other, hash, lead) -> {
            if (sieve == null || sieve.passes(hash)) {
              PhraseSums sums = sumsOf(hash, PhraseSums.PAIRS, word + ' ' + other);
              sums.support++; // The words of a single query are found through that query.
              addUse(sums, row, weight, lead);
            }
          });
    }
  }

  static void start(PhraseSplitter phrases, InternalRow row) {
    String key = row.getString(KEY);
    phrases.start(
        key, row.getUTF8String(TEXT).equals(row.getUTF8String(KEY)) ? key : row.getString(TEXT));
  }

  private PhraseSums sumsOf(long hash, String context, String key) {
    Map<String, PhraseSums> ofContext = held.computeIfAbsent(context, unused -> new HashMap<>());
    PhraseSums sums = ofContext.get(key);
    if (sums == null) {
      sums = new PhraseSums(hash, context, key);
      ofContext.put(key, sums);
      inOrder.add(sums);
    }
    return sums;
  }

  private void addUse(PhraseSums sums, InternalRow row, double weight, int lead) {
    long people = row.getLong(PEOPLE);
    long worth = (long) Math.ceil(weight * PhraseSums.VOTE);
    sums.mostPeople = Math.max(sums.mostPeople, (int) people);
    sums.queries += people > 0 ? 1 : 0;
    if (people == 0) {
      sums.titleWeight += worth;
    } else if (people >= floor) {
      sums.commonWeight += worth;
    } else {
      sums.rareWeight += worth;
      sums.rarePeople += people;
      visitors =
          visitors != null ? visitors : hasher.unmasked(row.getArray(VISITORS).toLongArray());
      sums.searchers = sums.searchers != null ? sums.searchers : new People(floor);
      sums.searchers.add(row.getLong(ANONYMOUS), visitors, lead);
    }
  }

  /** A phrase is likelier to be what a visitor wants where others stopped after it. */
  private double share(boolean inTitle) {
    double inside = inTitle ? INSIDE_TITLE : INSIDE_QUERY;
    double share =
        phrases.closes() ? 1 : inside + (phrases.precedesFunctionWord() ? BEFORE_FUNCTION_WORD : 0);
    for (int word = 1; inTitle && word < phrases.words(); word++) {
      share *= PER_FURTHER_TITLE_WORD;
    }
    return share;
  }

  /**
   * Three words from the middle of one text or from a function word on would take much room and
   * seldom be wanted. So would two from the middle of a query without spaces. Such a phrase needs a
   * second text.
   */
  static int support(PhraseSplitter phrases, InternalRow text) {
    if (!text.getBoolean(VOUCHES) && !phrases.isSpacedWord()) {
      return 1;
    }
    boolean inTitle = text.getLong(PEOPLE) == 0;
    boolean doubtful =
        phrases.words() >= Supplement.MAX_PHRASE_WORDS - (!inTitle && phrases.isUnspaced() ? 1 : 0)
            && (!phrases.closes() || phrases.startsOnFunctionWord());
    return doubtful ? 1 : PhraseSums.ENOUGH_SUPPORT;
  }
}
