package dev.prefixmill.job.aggregate;

import dev.prefixmill.text.Folding;
import java.io.Serializable;

/** How votes are counted, and what may be published. This class loads without Spark. */
public record CountPolicy(
    Folding folding, int minUsers, Decay decay, boolean asYouType, WordLists lists)
    implements Serializable {
  public static final int DEFAULT_MIN_USERS = 3;

  /** The counts hold up to this many hashes a query, so it has a bound. */
  public static final int MAX_MIN_USERS = 10_000;

  /** Spellings are compared by their people until they have this many, and then by their votes. */
  public static final int SPELLING_QUORUM = 3;

  public static CountPolicy defaults() {
    return new CountPolicy(
        Folding.WITHOUT_ACCENTS, DEFAULT_MIN_USERS, Decay.DEFAULT, false, WordLists.DEFAULTS);
  }

  /** How many people the counts tell apart for each spelling of a query. */
  public int votersKept() {
    return Math.max(minUsers, SPELLING_QUORUM);
  }

  public CountPolicy withMinUsers(int users) {
    return new CountPolicy(folding, users, decay, asYouType, lists);
  }

  public CountPolicy withDecay(Decay other) {
    return new CountPolicy(folding, minUsers, other, asYouType, lists);
  }

  public CountPolicy withLists(WordLists other) {
    return new CountPolicy(folding, minUsers, decay, asYouType, other);
  }
}
