package dev.prefixmill.suggest;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.Weights;
import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.suggest.rank.RowKind;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicateDetector;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The suggestions of one lookup, with no key twice and no near-duplicate below the query that hides
 * it. It holds copies of the texts, so it stays valid after the shards are unmapped, but its {@link
 * Lookup} overwrites it on the next call.
 *
 * <p>Checking a candidate against the list takes time linear in the list. That check is skipped
 * while all slots come from one cursor whose shard has marked them as free of near-duplicates,
 * which is the usual case for a prefix.
 */
public final class LookupResult {
  /** How many blocked matches go on hiding their near-duplicates. Later ones are skipped unread. */
  private static final int MAX_BLOCKED = 16;

  private final ResultSlot[] blocked = new ResultSlot[MAX_BLOCKED];
  private final ResultSlot[] slots = new ResultSlot[LookupRequest.MAX_LIMIT + 1];
  private final InputMatcher typed;
  private final Highlighter highlighter;
  private final char[] characters = new char[TopKTable.BUFFER_BYTES];
  private byte[] bytes = new byte[4 * TopKTable.BUFFER_BYTES];
  private NearDuplicateDetector detector = new NearDuplicateDetector(NearDuplicatePolicy.KEEP);
  private Folding folding = Folding.WITHOUT_ACCENTS;
  private boolean hidesNearDuplicates;
  private int used;
  private int size;
  private int blockedSize;
  private int limit;
  private boolean lacksShards;

  /** Whether the slots come from more than one {@link ResultSlot#run}. */
  private boolean hasSeveralRuns;

  private String completedKey = "";
  private List<Completion> considered = List.of();

  /** A composed text that was weighed, whether or not it is shown. */
  public record Considered(String key, Features features) {}

  LookupResult(InputMatcher matcher) {
    typed = matcher;
    highlighter = new Highlighter(matcher);
    Arrays.setAll(slots, i -> new ResultSlot());
    Arrays.setAll(blocked, i -> new ResultSlot());
  }

  public int size() {
    return size;
  }

  /** Whether a shard that is not mapped here could have changed the list. */
  public boolean lacksShards() {
    return lacksShards;
  }

  void markLacking() {
    lacksShards = true;
  }

  public String text(int i) {
    return Utf8.string(bytes, slot(i).textStart, slot(i).textEnd, characters);
  }

  public String key(int i) {
    return Utf8.string(bytes, slot(i).keyStart, slot(i).keyEnd);
  }

  public double weight(int i) {
    return slot(i).weight;
  }

  public double score(int i) {
    return Weights.score(slot(i).weight);
  }

  /** The chance that a row is what the visitor means. */
  public double likelihood(int i) {
    return likelihoods().of(slot(i).kind, weight(i), keyBytes(i));
  }

  /** What {@link #likelihood} needs of the whole list. It outlasts this result. */
  public ListLikelihoods likelihoods() {
    return ListLikelihoods.of(this, typed.length());
  }

  public int keyBytes(int i) {
    return slot(i).keyEnd - slot(i).keyStart;
  }

  /** What a row's likelihood is made of; null if it was composed elsewhere or without the model. */
  public @Nullable Features features(int i) {
    if (!composed(i)) {
      return likelihoods()
          .describe(slot(i).kind, weight(i), keyBytes(i), new Features(RowKind.PREFIX));
    }
    return considered().stream()
        .filter(each -> each.key.equals(key(i)))
        .map(Considered::features)
        .findAny()
        .orElse(null);
  }

  public List<Considered> considered() {
    List<Considered> all = new ArrayList<>();
    for (Completion each : considered) {
      if (each.features != null) {
        all.add(new Considered(completedKey + each.suffix, each.features));
      }
    }
    return all;
  }

  void noteConsidered(String key, List<Completion> completions) {
    completedKey = key;
    considered = completions;
  }

  public MatchKind match(int i) {
    if (composed(i)) {
      return slot(i).corrected
          ? MatchKind.TYPO
          : slot(i).hasRanges ? MatchKind.WORD : MatchKind.PREFIX;
    }
    return slot(i).kind;
  }

  /** Whether it was put together from phrases. Its weight is then a probability. */
  public boolean composed(int i) {
    return slot(i).kind == MatchKind.PHRASE;
  }

  public boolean trending(int i) {
    return slot(i).trending;
  }

  public boolean pinned(int i) {
    return slot(i).pinned;
  }

  /** Whether it comes from the context's own list and not the global one. */
  public boolean inContext(int i) {
    return slot(i).inContext;
  }

  /** The start and end of each part of the text that was typed, in UTF-16 units. */
  public int[] highlight(int i) {
    return Arrays.copyOf(highlighter.ranges(), 2 * findHighlights(i));
  }

  /** Returns the number of ranges, which are then in {@link #highlightRanges}. */
  int findHighlights(int i) {
    return highlighter.find(slot(i), bytes, folding);
  }

  int[] highlightRanges() {
    return highlighter.ranges();
  }

  ResultSlot slot(int i) {
    return slots[Objects.checkIndex(i, size)];
  }

  byte[] bytes() {
    return bytes;
  }

  void reset(int limit, Folding folding, NearDuplicatePolicy nearDuplicates) {
    this.limit = limit;
    this.folding = folding;
    if (!nearDuplicates.equals(detector.nearDuplicates())) {
      detector = new NearDuplicateDetector(nearDuplicates);
      hidesNearDuplicates = nearDuplicates.rule() != NearDuplicatePolicy.Rule.KEEP;
    }
    if (!considered.isEmpty()) {
      considered = List.of();
    }
    size = 0;
    blockedSize = 0;
    lacksShards = false;
    used = 8; // keyFingerprint reads up to eight bytes before the end of the first key.
    hasSeveralRuns = false;
  }

  boolean isFull() {
    return size == limit;
  }

  /** The kind of match by which an entry is in the list already, or null if it is not. */
  @Nullable MatchKind kindOf(TopKTable table, int entry) {
    for (int i = 0; i < size; i++) {
      if (slots[i].entry == entry && slots[i].table == table) {
        return slots[i].kind;
      }
    }
    return null;
  }

  /** Whether a composed text would add nothing, as a row has its key or goes on from its words. */
  boolean covers(String key) {
    byte[] wanted = Utf8.bytes(key);
    for (int i = 0; i < size; i++) {
      if (SlotKeys.startsWithWords(bytes, slots[i], wanted, 0, wanted.length)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the slot for the next candidate, and makes room in {@link #bytes} for decoding it. */
  ResultSlot candidate() {
    if (used + TopKTable.BUFFER_BYTES > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
    }
    ResultSlot slot = slots[size];
    slot.keyStart = used;

    slot.hasSketch = false;
    return slot;
  }

  /**
   * Whether a stage should run, given what has been found so far.
   *
   * @param hasTail whether the base has queries that are not in its head
   */
  boolean needs(MatchStage stage, boolean hasTail) {
    if (stage.isInTail() && (!hasTail || exactWeight() > 0)) {
      return false;
    }
    if (stage.isFallback()) {
      return size == 0;
    }
    if (stage.kind() == MatchKind.PHRASE) {
      return size > 0
          && !isFull()
          && !composed(0)
          && (match(0) == MatchKind.PREFIX) == (stage == MatchStage.PHRASE);
    }
    // Once a fuzzy match has mended the start, the corrected start would find the same again.
    boolean mended =
        stage == MatchStage.CORRECTED_PREFIX
            && !hasTail
            && size > 0
            && slots[size - 1].kind == MatchKind.TYPO;
    return !isFull() && !mended && !(stage.isCorrected() && exactWeight() > 0);
  }

  /** The weight of the heaviest query that matches the text as it was typed, or 0. */
  double exactWeight() {
    double weight = 0;
    for (int i = 0; i < size; i++) {
      if (slots[i].kind == MatchKind.PREFIX || slots[i].kind == MatchKind.WORD) {
        weight = Math.max(weight, slots[i].weight);
      }
    }
    return weight;
  }

  /** Offers a pin, or a match that another server found. */
  void offer(Candidate found) {
    ResultSlot slot = candidate();
    byte[] key = Utf8.bytes(found.key());
    byte[] text = Utf8.bytes(found.text());
    slot.keyEnd = slot.keyStart + key.length;
    slot.textStart = slot.keyEnd;
    slot.textEnd = slot.textStart + text.length;
    System.arraycopy(key, 0, bytes, slot.keyStart, key.length);
    System.arraycopy(text, 0, bytes, slot.textStart, text.length);
    slot.matched = found.matched();
    slot.setRanges(found.ranges());
    slot.weight = found.weight();
    slot.setSource(found.kind(), null);
    slot.trending = found.trending();
    slot.pinned = found.pinned();
    slot.inContext = found.inContext();
    slot.blocked = found.blocked();
    slot.corrected = found.slip() < 1;
    // Pins form one run and never hide each other. Any other candidate is its own run.
    slot.run = found.pinned() ? -1 : -2 - size;
    slot.distinctInRun = found.pinned();
    offer();
  }

  /**
   * Adds the candidate unless the list has its key or a query that hides it, and returns whether it
   * did.
   */
  boolean offer() {
    ResultSlot candidate = slots[size];
    if (candidate.blocked) {
      keepBlocked();
      return false;
    }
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

  boolean wantsBlocked() {
    return hidesNearDuplicates && blockedSize < MAX_BLOCKED;
  }

  /** Sets a blocked candidate aside, and returns false if it is not wanted or is there already. */
  boolean keepBlocked() {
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
    for (int i = 0; i < size; i++) {
      ResultSlot above = slots[i];
      boolean sameRun = above.run == candidate.run;
      if ((!sameRun && SlotKeys.hasSameKey(bytes, above, candidate))
          || (candidate.kind == MatchKind.PHRASE
              && above.kind != MatchKind.PHRASE
              && !candidate.isTypedText()
              && SlotKeys.startsWithWords(
                  bytes, above, bytes, candidate.keyStart, candidate.keyEnd))
          || (hidesNearDuplicates
              && !isTypedTextAndTwin(above, candidate)
              && !(sameRun && candidate.distinctInRun)
              && SlotKeys.hides(detector, bytes, above, candidate))) {
        return true;
      }
    }
    return false;
  }
}
