package dev.prefixmill.suggest.rank;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Homographs;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicateDetector;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.Objects;

/**
 * The rows of a list, with no key twice and no near-duplicate below the query that hides it. It
 * holds copies of the texts, so it stays valid after the shards are unmapped.
 *
 * <p>Checking a candidate against the list takes time linear in the list. That check is skipped
 * while all rows come from one cursor whose shard has marked them as free of near-duplicates, which
 * is the usual case for a prefix.
 */
public final class Rows {
  /** How many blocked matches go on hiding their near-duplicates. Later ones are skipped unread. */
  private static final int MAX_BLOCKED = 16;

  private final ResultSlot[] blocked = new ResultSlot[MAX_BLOCKED];
  private final ResultSlot[] slots = new ResultSlot[LookupRequest.MAX_LIMIT + 1];
  private byte[] bytes = new byte[4 * TopKTable.BUFFER_BYTES];
  private NearDuplicateDetector detector = new NearDuplicateDetector(NearDuplicatePolicy.KEEP);
  private boolean hidesNearDuplicates;
  private int sources;

  /** The {@link #summaryOf} each of the first rows, which spares comparing most pairs. */
  private final long[] summaries = new long[slots.length];

  private int summarized;

  private int used;
  private int size;
  private int blockedSize;

  /** Whether the rows come from more than one {@link ResultSlot#run}. */
  private boolean hasSeveralRuns;

  Rows() {
    Arrays.setAll(slots, i -> new ResultSlot());
    Arrays.setAll(blocked, i -> new ResultSlot());
  }

  /** A number that no other source of these rows has. */
  public int newSource() {
    return sources++;
  }

  public int size() {
    return size;
  }

  public ResultSlot get(int i) {
    return slots[Objects.checkIndex(i, size)];
  }

  public byte[] bytes() {
    return bytes;
  }

  public String key(int i) {
    return Homographs.plain(Utf8.string(bytes, get(i).keyStart, get(i).keyEnd));
  }

  /** Returns the slot for the next candidate, and makes room in {@link #bytes} for decoding it. */
  public ResultSlot spare() {
    if (used + TopKTable.BUFFER_BYTES > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
    }
    ResultSlot slot = slots[size];
    slot.keyStart = used;
    slot.hasDigest = false;
    return slot;
  }

  /** Whether a row was read from an entry, which then need not be decoded again. */
  public boolean has(TopKTable table, int entry) {
    for (int i = 0; i < size; i++) {
      if (slots[i].entry == entry && slots[i].table == table) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a composed text would add nothing, as a query has its key or goes on from its words.
   */
  public boolean covers(String key) {
    byte[] wanted = Utf8.bytes(key);
    for (int i = 0; i < size; i++) {
      if (slots[i].kind != MatchKind.PHRASE
          && SlotKeys.startsWithWords(bytes, slots[i], wanted, 0, wanted.length)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a blocked match would still be kept, to hide its near-duplicates. */
  public boolean wantsBlocked() {
    return hidesNearDuplicates && blockedSize < MAX_BLOCKED;
  }

  void clear(NearDuplicatePolicy nearDuplicates) {
    if (!nearDuplicates.equals(detector.nearDuplicates())) {
      detector = new NearDuplicateDetector(nearDuplicates);
      hidesNearDuplicates = nearDuplicates.rule() != NearDuplicatePolicy.Rule.KEEP;
    }
    size = 0;
    blockedSize = 0;
    summarized = 0;
    used = 8; // A fingerprint reads up to eight bytes before the end of the first key.
    hasSeveralRuns = false;
  }

  ResultSlot candidate() {
    return slots[size];
  }

  /** Adds the spare slot unless the list has its key or hides it, and returns whether it did. */
  boolean add() {
    ResultSlot candidate = slots[size];
    for (int i = 0; i < blockedSize; i++) {
      if (!candidate.pinned && SlotKeys.hides(detector, bytes, blocked[i], candidate)) {
        return false;
      }
    }
    boolean oneRun = !hasSeveralRuns && slots[0].run == candidate.run;
    if (!(oneRun && (candidate.distinctInRun || !hidesNearDuplicates)) && isRedundant(candidate)) {
      return false;
    }
    hasSeveralRuns = !oneRun;
    used = candidate.textEnd;
    size++;
    return true;
  }

  /** Sets the spare slot aside, and returns false if it is not wanted or is there already. */
  boolean addBlocked() {
    ResultSlot candidate = slots[size];
    boolean wanted = wantsBlocked();
    for (int i = 0; wanted && i < blockedSize; i++) {
      wanted = !SlotKeys.hasSameKey(bytes, blocked[i], candidate);
    }
    if (wanted) {
      slots[size] = blocked[blockedSize];
      blocked[blockedSize++] = candidate;
      used = candidate.keyEnd;
    }
    return wanted;
  }

  /** The typed text stays in its own list beside its plural, whichever of them is the likelier. */
  private static boolean isTypedTextAndTwin(ResultSlot above, ResultSlot candidate) {
    return above.kind == MatchKind.PHRASE && (above.isTypedText() || candidate.isTypedText());
  }

  private boolean isRedundant(ResultSlot candidate) {
    for (; summarized < size; summarized++) {
      summaries[summarized] = summaryOf(slots[summarized]);
    }
    long own = summaryOf(candidate);
    summaries[size] = own;
    boolean mayBeAny =
        candidate.kind == MatchKind.PHRASE
            || detector.nearDuplicates().rule() == NearDuplicatePolicy.Rule.RATIO;
    for (int i = 0; i < size; i++) {
      boolean mayBeAlike =
          hidesNearDuplicates
              ? NearDuplicateDetector.mayBeNear(summaries[i], own)
              : summaries[i] == own;
      if ((mayBeAlike || mayBeAny) && makesRedundant(slots[i], candidate)) {
        return true;
      }
    }
    summarized++;
    return false;
  }

  private long summaryOf(ResultSlot slot) {
    return hidesNearDuplicates ? SlotKeys.digest(bytes, slot) : SlotKeys.fingerprint(bytes, slot);
  }

  private boolean makesRedundant(ResultSlot above, ResultSlot candidate) {
    boolean sameRun = above.run == candidate.run;
    return (!sameRun && SlotKeys.isSameQuery(bytes, above, candidate))
        || (candidate.kind == MatchKind.PHRASE
            && above.kind != MatchKind.PHRASE
            && !candidate.isTypedText()
            && SlotKeys.startsWithWords(bytes, above, bytes, candidate.keyStart, candidate.keyEnd))
        || (hidesNearDuplicates
            && !isTypedTextAndTwin(above, candidate)
            && !(sameRun && candidate.distinctInRun)
            && SlotKeys.hides(detector, bytes, above, candidate));
  }
}
