package dev.prefixmill.suggest.compose;

import dev.prefixmill.shard.TopKLists;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.pack.EightBytes;
import dev.prefixmill.shard.token.TokenTerms;
import dev.prefixmill.store.Supplement;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.ContextTables;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.source.CursorMerger;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Predicts how typed text goes on, as an interpolated n-gram model over the tables of phrases. A
 * tail is the last one, two or three typed words, of which the last may be unfinished or empty.
 * Each tail, longest first, shares out a part of the probability that is still left among its top
 * phrases. That part grows with the evidence, as in Witten-Bell smoothing, so completions from
 * different tails compare. The tails are those of Wang and others, "Efficient Neural Query Auto
 * Completion" (2020).
 *
 * <p>An instance reuses its buffers, and so must be used by one thread only.
 */
public final class PhraseModel {
  /** When the typed text is a completion of itself, given that it ends in a phrase. */
  public enum Typed {
    NEVER,
    /** If that phrase has the word before, or is the whole text. */
    IF_LINKED,
    ALWAYS
  }

  /** Which tails are read. */
  public enum Reach {
    /** In a run without spaces, only the whole text. Otherwise it is the same as the next. */
    WHOLE,
    /** Those that say something about the word before. */
    LINKED,
    ALL
  }

  /** The weight that a tail holds back for what it has not seen. */
  private static final double UNSEEN_WEIGHT = 4;

  /** A stored phrase has passed the floor, so it is this much evidence however far it has aged. */
  private static final double LEAST_EVIDENCE = 2;

  /** The longest tail of a run without spaces, which is 20 characters of Thai. */
  private static final int MAX_RUN_BYTES = 60;

  private static final int PHRASES_PER_TAIL = TopKLists.LENGTH;

  private final TypedText tail = new TypedText();
  private final CursorMerger merger = new CursorMerger();
  private final byte[] phrase = new byte[TopKTable.BUFFER_BYTES];
  private final List<Completion> completions = new ArrayList<>();
  private final Completion[] ofTail = new Completion[PHRASES_PER_TAIL];
  private final double[] weights = new double[PHRASES_PER_TAIL];

  /** Whether a tail has matched. If so, the last character belongs to a word and starts none. */
  private boolean endsInPhrase;

  private boolean endsInWholePhrase;

  /** The weight of the top phrases that go on from the last one, two and three words. */
  private final double[] tailWeights = new double[Supplement.MAX_PHRASE_WORDS];

  private Typed withTyped = Typed.NEVER;

  private final int[] starts = new int[Supplement.MAX_PHRASE_WORDS];

  /**
   * The completions of a text in no order. The list is valid until the next call.
   *
   * @param least tails are not read once less than this probability is left for them
   */
  public List<Completion> complete(
      TypedText typed, ContextLayers[] lists, double least, Reach reach, Typed withTyped) {
    this.withTyped = withTyped;
    endsInWholePhrase = false;
    Arrays.fill(tailWeights, 0);
    completions.clear();
    endsInPhrase = false;
    if (endsInRun(typed)) {
      return completeRun(typed, lists, least, reach);
    }
    int tails = 0;
    for (int at = typed.length(); at >= 0 && tails < starts.length; at--) {
      if (at == 0 || typed.key()[at - 1] == ' ') {
        starts[tails++] = at;
      }
    }
    // A next word is offered only by a phrase that has the word before it.
    int shortest = (starts[0] == typed.length() || reach != Reach.ALL) && tails > 1 ? 1 : 0;
    double left = 1;
    for (int i = tails - 1; i >= shortest && left >= least; i--) {
      tail.setPart(typed, starts[i], typed.length());
      for (ContextLayers list : lists) {
        left -= addTail(list.phrases(), i, left, i > 0 || tails == 1, starts[i] == 0);
      }
    }
    return completions;
  }

  /** Whether some tail of the last text is a phrase as it stands. */
  public boolean endsInWholePhrase() {
    return endsInWholePhrase;
  }

  /** The most that the phrases of one tail weighed, among the tails of several words. */
  double linkedWeight() {
    return Math.max(tailWeights[1], tailWeights[2]);
  }

  /** The same among the tails that do not lead to a completion, and so speak against it. */
  double weightWithout(Completion row) {
    return Math.max(row.shares[1] > 0 ? 0 : tailWeights[1], row.shares[2] > 0 ? 0 : tailWeights[2]);
  }

  /** Finds the completion of the last text that has a suffix, or adds one without a phrase. */
  Completion completion(String suffix) {
    int hash = suffix.hashCode();
    for (int i = 0; i < completions.size(); i++) {
      Completion earlier = completions.get(i);
      if (earlier.suffix.hashCode() == hash && earlier.suffix.equals(suffix)) {
        return earlier;
      }
    }
    Completion added = new Completion(suffix);
    completions.add(added);
    return added;
  }

  /** Whether some phrase starts with all of a text. */
  boolean startsPhrase(TypedText typed, ContextLayers list) {
    merger.clear();
    merger.addPrefix(list.phrases(), false, typed.key(), typed.length());
    return merger.next() != null;
  }

  /** Whether the text ends in a script without spaces. */
  public static boolean endsInRun(TypedText typed) {
    for (int at = typed.length() - 1; at >= 0 && typed.key()[at] < 0; at--) {
      if (!Utf8.isContinuation(typed.key()[at])
          && WordTokenizer.isUnspaced(Utf8.codePointAt(typed.key(), at))) {
        return true;
      }
    }
    return false;
  }

  /**
   * A server cannot split a run into words. But every phrase starts where a word did, so a tail may
   * start at any character that some phrase goes on from.
   */
  private List<Completion> completeRun(
      TypedText typed, ContextLayers[] lists, double least, Reach reach) {
    boolean unlinked = reach == Reach.ALL;
    int end = reach == Reach.WHOLE ? 1 : typed.length();
    double left = 1;
    for (int at = Math.max(0, typed.length() - MAX_RUN_BYTES); at < end && left >= least; at++) {
      if (Utf8.isContinuation(typed.key()[at])) {
        continue;
      }
      int first = Utf8.codePointAt(typed.key(), at);
      boolean saysEnough =
          at == 0 || typed.length() - at >= TokenTerms.gramLength(first) * Utf8.widthOf(first);
      boolean startsWord = at == 0 || typed.key()[at - 1] == ' ';
      if (startsWord
          || (WordTokenizer.isUnspaced(first)
              && (saysEnough || (unlinked && !endsInPhrase && Character.isIdeographic(first))))) {
        tail.setPart(typed, at, typed.length());
        for (ContextLayers list : lists) {
          // A character of these scripts has three bytes, and a word mostly has two of them.
          int words = saysEnough ? Math.min(2, (typed.length() - at + 3) / 6) : 0;
          left -= addTail(list.phrases(), words, left, saysEnough, at == 0);
        }
      }
    }
    return completions;
  }

  /**
   * Adds the top phrases that go on from the tail, and returns the probability that they took.
   *
   * @param finished how many whole words the tail has
   */
  private double addTail(
      ContextTables phrases, int finished, double left, boolean followsHead, boolean isPhrase) {
    int known = tail.length();
    int count = 0;
    double total = 0;
    merger.clear();
    merger.addPrefix(phrases, false, tail.key(), known);
    for (int read = 0; read < PHRASES_PER_TAIL; read++) {
      CursorMerger.MergeHead head = merger.next();
      if (head == null) {
        break;
      }
      endsInPhrase = true;
      EightBytes.copy(tail.key(), known, phrase, 0);
      int end = head.cursor.read(phrase, 0, known);
      int keyEnd = head.cursor.keyEnd();
      endsInWholePhrase |= keyEnd == known;
      if (keyEnd > known
          || withTyped == Typed.ALWAYS
          || (withTyped == Typed.IF_LINKED && followsHead)) {
        ofTail[count] = completion(known, keyEnd, end, followsHead, isPhrase);
        weights[count++] = head.weight;
        total += head.weight;
      }
    }
    double evidence = Math.max(total, count * LEAST_EVIDENCE);
    double taken = left * evidence / (evidence + UNSEEN_WEIGHT);
    for (int i = 0; i < count; i++) {
      ofTail[i].weight += taken * weights[i] / total;
      ofTail[i].shares[finished] = Math.max(ofTail[i].shares[finished], weights[i] / total);
    }
    tailWeights[finished] = Math.max(tailWeights[finished], evidence);
    return taken;
  }

  /** Finds the completion that the decoded phrase gives, or adds it. */
  private Completion completion(
      int known, int keyEnd, int end, boolean followsHead, boolean isPhrase) {
    Completion found = completion(Utf8.string(phrase, known, keyEnd));
    if (found.tailBytes < 0) {
      found.tailBytes = known;
      found.followsHead = followsHead;
      found.isPhrase = isPhrase;
      found.phrase =
          keyEnd == end
              ? null
              : Utf8.string(phrase, end, TopKTable.decodeSurfaceForm(phrase, 0, keyEnd, end));
    }
    return found;
  }
}
