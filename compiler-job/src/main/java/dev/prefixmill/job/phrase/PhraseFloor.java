package dev.prefixmill.job.phrase;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.People;
import dev.prefixmill.text.Folding;
import java.io.Serializable;
import java.util.HashSet;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Applies the user floor to phrases. Searches that name no user count as {@link People} says. */
final class PhraseFloor implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The most common words that come to the driver. The rest are taken for rare ones. */
  private static final int MAX_COMMON_WORDS = 1_000_000;

  private record Word(String key, long people) implements Serializable, Comparable<Word> {
    @Override
    public int compareTo(Word other) {
      return people != other.people ? Long.compare(other.people, people) : key.compareTo(other.key);
    }
  }

  /** Null if every search names its user. */
  private final @Nullable Broadcast<Set<String>> commonWords;

  private final Folding folding;
  private final int floor;

  /** Each task has its own copy of this object. */
  private transient @Nullable PhraseSplitter splitter;

  private PhraseFloor(@Nullable Broadcast<Set<String>> commonWords, CountPolicy policy) {
    this.commonWords = commonWords;
    this.folding = policy.folding();
    this.floor = policy.minUsers();
  }

  static PhraseFloor ofNamedUsers(CountPolicy policy) {
    return new PhraseFloor(null, policy);
  }

  /** Learns which words are common, from the global list's phrases without a space. */
  static PhraseFloor learn(JavaRDD<PhraseSums> words, CountPolicy policy) {
    int floor = policy.minUsers();
    Set<String> common = new HashSet<>();
    words
        .filter(
            word ->
                word.mostPeople >= floor
                    || word.titleWeight > 0
                    || !People.isRare(peopleOf(word), floor))
        .map(word -> new Word(word.key, peopleOf(word)))
        .takeOrdered(MAX_COMMON_WORDS)
        .forEach(word -> common.add(word.key));
    return new PhraseFloor(
        JavaSparkContext.fromSparkContext(words.context()).broadcast(common), policy);
  }

  /**
   * A phrase passes among the dormant queries or among the others. The two are never added, because
   * a query that has woken is in both.
   */
  boolean passes(PhraseSums phrase) {
    People people = phrase.searchers;
    if (phrase.mostPeople >= floor || phrase.dormantQueries > 0) {
      return true;
    }
    if (people == null || commonWords == null) {
      return phrase.people(floor) >= floor;
    }
    return people.count(true) >= floor
        || (people.count(false) >= floor && !hasRareWord(phrase.key, commonWords.value()));
  }

  private static long peopleOf(PhraseSums word) {
    return Math.max(word.rarePeople, word.dormantQueries);
  }

  private boolean hasRareWord(String key, Set<String> common) {
    if (splitter == null) {
      splitter = new PhraseSplitter(folding);
    }
    for (splitter.start(key, key); splitter.next(); ) {
      if (splitter.words() == 1 && !common.contains(splitter.key())) {
        return true;
      }
    }
    return false;
  }
}
