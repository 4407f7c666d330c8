package dev.prefixmill.job.phrase;

import dev.prefixmill.job.aggregate.People;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.LookaheadIterator;
import dev.prefixmill.store.Supplement;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Splits one partition's queries or titles into phrases, and sums each phrase's uses before the
 * shuffle. Spark's own partial aggregation would fall back to sorting every use, because a set of
 * people has no fixed width. A phrase may have several rows, which {@link PhraseCounter} adds up.
 */
final class PhraseCombiner extends LookaheadIterator<InternalRow> {
  /**
   * The columns that it reads. The text is null where it equals the key, and a title has no people.
   */
  static final List<String> INPUT =
      List.of("key", "people", "text", "context", "weight", "anonymous", "visitors");

  static final int KEY = 0;
  static final int PEOPLE = 1;
  static final int TEXT = 2;
  private static final int CONTEXT = 3;
  private static final int WEIGHT = 4;
  private static final int ANONYMOUS = 5;
  private static final int VISITORS = 6;

  /** {@link Sums} describes the columns. Weights are in units of {@link #VOTE}. */
  static final StructType SCHEMA =
      StructType.fromDDL(
          "context string, key string, text string, text_weight double, common_weight bigint,"
              + " rare_weight bigint, title_weight bigint, most_people bigint, rare_people bigint,"
              + " searchers binary, support bigint, queries bigint, endings bigint");

  /** Two words that occur in one query are counted like a phrase, under this context. */
  static final String PAIRS = "\t";

  /** Weights are summed in fixed point, so that the order of the terms cannot change a sum. */
  static final double VOTE = 1 << 24;

  /** The {@code support} that a phrase needs. See {@link #support}. */
  static final int ENOUGH_SUPPORT = 2;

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

  private static final class Sums {
    final String context;
    final String key;

    /** The spelling in the heaviest text that has the phrase. Its row has null if it is the key. */
    String text = "";

    double textWeight = -1;

    /** From the queries that have passed the floor themselves. */
    long commonWeight;

    long rareWeight;
    long titleWeight;

    /** The people of its most searched query. */
    long mostPeople;

    /** The people of its queries below the floor, with one person counted for each query. */
    long rarePeople;

    /** Who those people are; null if there are none. */
    @Nullable People searchers;

    long support;

    /** How many different queries have it, and how many of those end with it. */
    long queries;

    long endings;

    Sums(String context, String key) {
      this.context = context;
      this.key = key;
    }
  }

  private final Iterator<InternalRow> texts;
  private final PhraseSplitter phrases;
  private final int floor;
  private final UserHasher hasher;
  private final @Nullable PhraseSketch sketch;

  /** By context, and then by key. */
  private final Map<String, Map<String, Sums>> held = new HashMap<>();

  /** The same in the order in which they were made, which is their order in memory too. */
  private final List<Sums> inOrder = new ArrayList<>();

  /** The voters of the query that is being split, once they are needed. */
  private long @Nullable [] visitors;

  private Iterator<Sums> ready = Collections.emptyIterator();

  PhraseCombiner(
      Iterator<InternalRow> texts,
      Folding folding,
      int floor,
      UserHasher hasher,
      @Nullable PhraseSketch sketch) {
    this.texts = texts;
    this.phrases = new PhraseSplitter(folding);
    this.floor = floor;
    this.hasher = hasher;
    this.sketch = sketch;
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
    return ready.hasNext() ? toRow(ready.next()) : null;
  }

  private void add(InternalRow row) {
    String key = row.getString(KEY);
    String context = row.getString(CONTEXT);
    long people = row.getLong(PEOPLE);
    double weight = Math.min(row.getDouble(WEIGHT), MAX_WEIGHT);
    visitors = null;
    for (phrases.start(key, row.isNullAt(TEXT) ? key : row.getString(TEXT)); phrases.next(); ) {
      if (sketch == null || sketch.mayPassFloor(phrases.hash())) {
        Sums sums = sumsOf(context, phrases.key());
        spell(sums, weight);
        sums.support += support(people == 0);
        sums.endings += people > 0 && phrases.endsText() ? 1 : 0;
        addUse(sums, row, weight * share(people == 0), phrases.lead());
      }
    }
    if (context.isEmpty() && people > 0) {
      phrases.forEachPair(
          (word, other, hash, lead) -> {
            if (sketch == null || sketch.mayPassFloor(hash)) {
              Sums sums = sumsOf(PAIRS, word + ' ' + other);
              sums.text = sums.key;
              sums.support++; // The words of a single query are found through that query.
              addUse(sums, row, weight, lead);
            }
          });
    }
  }

  private Sums sumsOf(String context, String key) {
    Map<String, Sums> ofContext = held.computeIfAbsent(context, unused -> new HashMap<>());
    Sums sums = ofContext.get(key);
    if (sums == null) {
      sums = new Sums(context, key);
      ofContext.put(key, sums);
      inOrder.add(sums);
    }
    return sums;
  }

  private void addUse(Sums sums, InternalRow row, double weight, int lead) {
    long people = row.getLong(PEOPLE);
    long worth = (long) Math.ceil(weight * VOTE);
    sums.mostPeople = Math.max(sums.mostPeople, people);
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
  private int support(boolean inTitle) {
    boolean doubtful =
        phrases.words() >= Supplement.MAX_PHRASE_WORDS - (!inTitle && phrases.isUnspaced() ? 1 : 0)
            && (!phrases.closes() || phrases.startsOnFunctionWord());
    return doubtful ? 1 : ENOUGH_SUPPORT;
  }

  /** Ties go to the last in byte order, as they do in Spark's {@code max}. */
  private void spell(Sums sums, double weight) {
    if (weight >= sums.textWeight) {
      String shown = phrases.isShownAsKey() ? sums.key : phrases.shown();
      if (weight > sums.textWeight
          || (!shown.equals(sums.text) && Utf8.ORDER.compare(shown, sums.text) > 0)) {
        sums.text = shown;
        sums.textWeight = weight;
      }
    }
  }

  private static InternalRow toRow(Sums sums) {
    return new GenericInternalRow(
        new @Nullable Object[] {
          UTF8String.fromString(sums.context),
          UTF8String.fromString(sums.key),
          sums.text.equals(sums.key) ? null : UTF8String.fromString(sums.text),
          sums.textWeight,
          sums.commonWeight,
          sums.rareWeight,
          sums.titleWeight,
          sums.mostPeople,
          sums.rarePeople,
          sums.searchers == null ? null : sums.searchers.toBytes(),
          sums.support,
          sums.queries,
          sums.endings
        });
  }
}
