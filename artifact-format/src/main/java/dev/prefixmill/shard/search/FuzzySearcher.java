package dev.prefixmill.shard.search;

import dev.prefixmill.shard.PrefixBloomFilter;
import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.lexicon.PrefixTrie;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Finds all ranges of a table that the {@link FuzzyMatcher} may accept, by a depth-first walk of
 * the trie with an edit budget. While the corrected text is a heavy prefix, each edit is tried
 * against the arcs of its state. Once it is light, the few entries under it are tested one by one.
 * After the last edit, the {@link PrefixBloomFilter} rejects most corrections without a walk.
 *
 * <p>The cost depends on the size of the alphabet and the length of the typed text, and not on the
 * number of entries.
 */
final class FuzzySearcher {
  private static final int LABELS_AT_ONCE = 256;

  /** Buffers that are reused from one search to the next. */
  static final class Scratch {
    /** The corrected text so far, as code points. */
    private final int[] path = new int[Folding.BUFFER_BYTES + 8];

    private final int[] labels = new int[LABELS_AT_ONCE];
    private final byte[] bytes = new byte[Lexicon.MAX_ENTRY_BYTES];
    private final EntryRange range = new EntryRange();
  }

  private final @Nullable TermIndex index;
  private final TopKTable table;
  private final Lexicon keys;
  private final PrefixTrie trie;
  private final @Nullable PrefixBloomFilter filter;
  private final FuzzyMatcher matcher;
  private final RangeUnion found;
  private final int[] typed;
  private final int[] path;
  private final int[] labels;
  private final byte[] bytes;
  private final EntryRange range;
  private double leastWeight;

  /** Searches the terms of an index if one is given, and otherwise the table's keys. */
  FuzzySearcher(
      TopKTable table,
      @Nullable TermIndex index,
      FuzzyMatcher matcher,
      RangeUnion found,
      Scratch scratch) {
    this.index = index;
    this.table = table;
    this.keys = index == null ? table.keys() : index.terms();
    this.trie = keys.trie();
    this.filter = index == null ? table.filter() : null;
    this.matcher = matcher;
    this.found = found;
    this.typed = matcher.typed;
    this.path = scratch.path;
    this.labels = scratch.labels;
    this.bytes = scratch.bytes;
    this.range = scratch.range;
  }

  /** Prefixes whose best entry is lighter than {@code least} are not searched. */
  void run(double least) {
    leastWeight = index == null ? least * (1 - 1e-9) : 0;
    visit(PrefixTrie.ROOT, 0, 0, matcher.maxEdits);
  }

  /**
   * Tries every edit at one state. The first {@code depth} characters of the path lead to that
   * state, and correspond to the first {@code i} typed characters.
   */
  private void visit(int state, int depth, int i, int editsLeft) {
    if (leastWeight > 0 && table.bestWeight(state) < leastWeight) {
      return;
    }
    int before = depth == 0 ? FuzzyMatcher.START : path[depth - 1];
    boolean mayDelete = matcher.mayDelete(i, before);
    if (!matcher.endsWithSpace && (i == matcher.length || (i == matcher.length - 1 && mayDelete))) {
      add(trie.from(state), trie.to(state), state);
      return;
    }
    if (mayDelete) {
      descend(state, depth, depth, i + 1, editsLeft - 1);
    }
    if (matcher.mayTranspose(i)) {
      path[depth] = typed[i + 1];
      path[depth + 1] = typed[i];
      descend(state, depth, depth + 2, i + 2, editsLeft - 1);
    }
    boolean maySubstitute = matcher.maySubstitute(i, before);
    boolean mayInsert = matcher.mayInsert(i, before);
    if (editsLeft > 1) {
      tryArcsWithEditsLeft(state, depth, i, editsLeft, maySubstitute, mayInsert);
    } else {
      if (maySubstitute) {
        tryArcsAsLastEdit(state, depth, i, i + 1);
      }
      if (mayInsert) {
        tryArcsAsLastEdit(state, depth, i, i);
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
  private void tryArcsAsLastEdit(int state, int depth, int i, int rest) {
    int length = appendTyped(depth + 1, rest);
    // Only the first letter's own alphabet is tried, and the root may have thousands of arcs.
    int arc = depth > 0 ? 0 : trie.firstArcFrom(state, matcher.alphabetStart());
    int end = depth > 0 ? trie.arcs(state) : trie.firstArcFrom(state, matcher.alphabetEnd());
    for (; arc < end; arc += labels.length) {
      int count = Math.min(end - arc, labels.length);
      trie.labels(state, arc, count, labels);
      int kept = filter == null ? count : filter.retainPossible(path, length, depth, labels, count);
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
   * Probes the Bloom filter again with a shorter prefix that still includes the edit. This removes
   * most false positives.
   */
  private void lookUpUnlessRuledOut(int edit, int length) {
    int shorter =
        PrefixBloomFilter.testedLength(Math.max(0, PrefixBloomFilter.testedLength(length) - 1));
    if (filter == null || shorter <= edit || filter.mayContain(path, shorter)) {
      lookUp(length);
    }
  }

  /** Adds the entries that start with the path. */
  private void lookUp(int characters) {
    int length = encodePath(characters);
    if (!keys.find(bytes, 0, length, range)) {
      return;
    }
    if (matcher.endsWithSpace) {
      add(range.from, range.from + 1, EntryRange.LIGHT); // The key may end where the word does.
      bytes[length] = ' ';
      if (!keys.find(bytes, 0, length + 1, range)) {
        return;
      }
    }
    add(range.from, range.to, range.state);
  }

  /** Tests the entries of a light range, all of which start with the path. */
  private void scan(int from, int to, int depth) {
    encodePath(depth);
    boolean matched = false;
    for (int entry = from; entry < to; entry++) {
      if (entry == from || keys.shared(entry) < matcher.examined) {
        int end = keys.textEnd(entry, bytes, 0, keys.readNext(entry, bytes, 0));
        matched = matcher.match(bytes, 0, end) != InputMatcher.NO_MATCH;
      }
      if (matched) {
        add(entry, entry + 1, EntryRange.LIGHT);
      }
    }
  }

  private void add(int from, int to, int state) {
    if (index == null) {
      found.addKeys(from, to, state);
    } else {
      found.addPostings(index.firstPosting(from), index.firstPosting(to));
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
