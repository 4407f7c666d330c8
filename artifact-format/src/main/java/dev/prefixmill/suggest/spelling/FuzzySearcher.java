package dev.prefixmill.suggest.spelling;

import dev.prefixmill.shard.PrefixBloomFilter;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.lexicon.PrefixTrie;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.spelling.Slips;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the starts of a lexicon's texts that the {@link FuzzyMatcher} accepts, by a depth-first
 * walk of the trie with an edit budget. While the corrected text is a heavy prefix, each edit is
 * tried against the arcs of its state. Once it is light, the few entries under it are tested one by
 * one. After the last edit, the {@link PrefixBloomFilter} rejects most corrections without a walk.
 *
 * <p>The cost depends on the size of the alphabet and the length of the typed text, and not on the
 * number of entries.
 */
final class FuzzySearcher {
  private static final int LABELS_AT_ONCE = 256;

  private static final double SPACING_CHANCE = NoisyChannel.chanceOf(Slips.SPACING);
  private static final double LETTER_CHANCE = NoisyChannel.chanceOf(Slips.LEAST_OF_A_LETTER);

  private final FuzzyMatcher matcher;
  private final int[] typed;

  /** The corrected text so far, as code points. */
  private final int[] path = new int[Folding.BUFFER_BYTES + 8];

  private final int[] labels = new int[LABELS_AT_ONCE];
  private final byte[] bytes = new byte[Lexicon.MAX_ENTRY_BYTES];
  private final EntryRange range = new EntryRange();

  FuzzySearcher(FuzzyMatcher matcher) {
    this.matcher = matcher;
    typed = matcher.typed;
  }

  /** It may leave out a start whose best query, times the chance of its slip, is below a rival. */
  void searchKeys(TopKTable table, double rival, Set<String> found) {
    new Walk(table.keys(), table, rival * (1 - 1e-9), found)
        .visit(PrefixTrie.ROOT, 0, 0, matcher.maxEdits);
  }

  void searchTerms(Lexicon terms, Set<String> found) {
    new Walk(terms, null, 0, found).visit(PrefixTrie.ROOT, 0, 0, matcher.maxEdits);
  }

  private final class Walk {
    private final Lexicon keys;
    private final PrefixTrie trie;
    private final @Nullable TopKTable table;
    private final @Nullable PrefixBloomFilter filter;
    private final double rival;
    private final Set<String> found;

    Walk(Lexicon keys, @Nullable TopKTable table, double rival, Set<String> found) {
      this.keys = keys;
      this.table = table;
      this.rival = rival;
      this.found = found;
      trie = keys.trie();
      filter = table == null ? null : table.filter();
    }

    /**
     * Tries every edit at one state. The first {@code depth} characters of the path lead to that
     * state, and correspond to the first {@code i} typed characters.
     */
    void visit(int state, int depth, int i, int editsLeft) {
      double best = rival > 0 && table != null ? table.bestWeight(state) : Double.POSITIVE_INFINITY;
      if (best * SPACING_CHANCE < rival) {
        return;
      }
      if (!matcher.endsWithSpace && i == matcher.length) {
        add(encodePath(depth));
        return;
      }
      int before = depth == 0 ? FuzzyMatcher.START : path[depth - 1];
      // Every sign that a slip in the spacing can involve comes before the letters.
      boolean onlySpacing = best * LETTER_CHANCE < rival;
      boolean mayGo = !onlySpacing || (i < matcher.length && typed[i] < 'a');
      if (mayGo && matcher.mayDelete(i, before)) {
        descend(state, depth, depth, i + 1, editsLeft - 1);
      }
      if (!onlySpacing && matcher.mayTranspose(i)) {
        path[depth] = typed[i + 1];
        path[depth + 1] = typed[i];
        descend(state, depth, depth + 2, i + 2, editsLeft - 1);
      }
      boolean maySubstitute = mayGo && matcher.maySubstitute(i, before);
      boolean mayInsert = matcher.mayInsert(i, before);
      if (editsLeft > 1) {
        tryArcsWithEditsLeft(state, depth, i, editsLeft, maySubstitute, mayInsert);
      } else {
        if (maySubstitute) {
          tryArcsAsLastEdit(state, depth, i, i + 1, onlySpacing);
        }
        if (mayInsert) {
          tryArcsAsLastEdit(state, depth, i, i, onlySpacing);
        }
      }
      if (i < matcher.length) {
        path[depth] = typed[i];
        descend(state, depth, depth + 1, i + 1, editsLeft);
      } else {
        lookUp(depth);
      }
    }

    /**
     * Follows the path from a state at {@code depth} down to {@code end}, and continues the search
     * there.
     */
    private void descend(int from, int depth, int end, int i, int editsLeft) {
      if (editsLeft == 0) {
        int length = appendTyped(end, i);
        if (filter == null || filter.mayContain(path, length)) {
          lookUpUnlessRuledOut(depth, length);
        }
        return;
      }
      int state = from;
      for (int at = depth; at < end; at++) {
        int arc = trie.arc(state, path[at]);
        if (arc < 0) {
          return;
        }
        int target = trie.target(state, arc);
        if (target < 0) {
          scan(~target, trie.end(state, arc), at + 1);
          return;
        }
        state = target;
      }
      visit(state, end, i, editsLeft);
    }

    private void tryArcsWithEditsLeft(
        int state, int depth, int i, int editsLeft, boolean maySubstitute, boolean mayInsert) {
      for (int arc = 0, end = trie.arcs(state); arc < end && (maySubstitute || mayInsert); arc++) {
        if (!tryLabel(trie.label(state, arc), depth, i)) {
          continue;
        }
        int target = trie.target(state, arc);
        if (target < 0) {
          scan(~target, trie.end(state, arc), depth + 1);
          continue;
        }
        if (maySubstitute) {
          visit(target, depth + 1, i + 1, editsLeft - 1);
        }
        if (mayInsert) {
          visit(target, depth + 1, i, editsLeft - 1);
        }
      }
    }

    /** Tries each label in place of the typed characters from i up to {@code rest}. */
    private void tryArcsAsLastEdit(int state, int depth, int i, int rest, boolean onlySpacing) {
      // Only the first letter's own alphabet is tried, and the root may have thousands of arcs.
      int arc = depth > 0 ? 0 : trie.firstArcFrom(state, matcher.alphabetStart());
      int end =
          onlySpacing
              ? trie.arcsBeforeLetters(state)
              : depth > 0 ? trie.arcs(state) : trie.firstArcFrom(state, matcher.alphabetEnd());
      int length = arc < end ? appendTyped(depth + 1, rest) : 0;
      for (; arc < end; arc += labels.length) {
        int count = Math.min(end - arc, labels.length);
        trie.labels(state, arc, count, labels);
        int kept =
            filter == null ? count : filter.retainPossible(path, length, depth, labels, count);
        for (int k = 0; k < kept; k++) {
          if (tryLabel(labels[k], depth, i)) {
            lookUpUnlessRuledOut(depth, length);
          }
        }
      }
    }

    /** Puts a label on the path, and returns whether an edit may introduce it there. */
    private boolean tryLabel(int label, int depth, int i) {
      path[depth] = label;
      return (i == matcher.length || label != typed[i])
          && matcher.mayIntroduce(label, depth == 0 ? FuzzyMatcher.START : path[depth - 1]);
    }

    /**
     * Appends the typed text from {@code i} to the first {@code depth} characters of the path, and
     * returns the new length.
     */
    private int appendTyped(int depth, int i) {
      System.arraycopy(typed, i, path, depth, matcher.length - i);
      return depth + matcher.length - i;
    }

    /**
     * Probes the Bloom filter again with a shorter prefix that still includes the edit. This
     * removes most false positives.
     */
    private void lookUpUnlessRuledOut(int edit, int length) {
      int shorter =
          PrefixBloomFilter.testedLength(Math.max(0, PrefixBloomFilter.testedLength(length) - 1));
      if (filter == null || shorter <= edit || filter.mayContain(path, shorter)) {
        lookUp(length);
      }
    }

    private void lookUp(int characters) {
      int length = encodePath(characters);
      if (keys.find(bytes, 0, length, range) && mayBeatRival(range.from, range.to, range.state)) {
        add(length);
      }
    }

    /** Tests the entries of a light range, all of which start with the path. */
    private void scan(int from, int to, int depth) {
      if (!mayBeatRival(from, to, EntryRange.LIGHT)) {
        return;
      }
      encodePath(depth);
      for (int entry = from, examined = Integer.MAX_VALUE; entry < to; entry++) {
        if (keys.shared(entry) < examined) {
          int end = keys.textEnd(entry, bytes, 0, keys.readNext(entry, bytes, 0));
          int count = matcher.match(bytes, 0, end);
          examined = matcher.examined;
          if (count > 0) {
            for (int length : matcher.ends()) {
              add(length);
            }
          }
        }
      }
    }

    private boolean mayBeatRival(int from, int to, int state) {
      return rival == 0
          || table == null
          || table.bestWeight(from, to, state) * SPACING_CHANCE >= rival;
    }

    /** A start counts only if it matches as a whole by itself, wherever it was come upon. */
    private void add(int length) {
      for (int i = 0, count = matcher.match(bytes, 0, length); i < count; i++) {
        if (matcher.end(i) == length) {
          found.add(Utf8.string(bytes, 0, length));
        }
      }
    }
  }

  private int encodePath(int depth) {
    int length = 0;
    for (int position = 0; position < depth; position++) {
      length = Utf8.put(bytes, length, path[position]);
    }
    return length;
  }
}
