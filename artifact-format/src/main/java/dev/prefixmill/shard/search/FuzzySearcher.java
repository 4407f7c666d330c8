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
 * Finds every range of a table that is within the {@link FuzzyMatcher} of typed text. While the
 * text so far is a heavy prefix, each edit is tried against the state's arcs. Once it is light, the
 * few entries under it are tested one by one. So the work follows the alphabet and the typed
 * length, not the number of entries.
 */
final class FuzzySearcher {
  private static final int LABELS_AT_ONCE = 256;

  /** The buffers of a search, kept from one to the next. */
  static final class Scratch {
    /** The corrected text so far, as code points. */
    private final int[] path = new int[Folding.BUFFER_BYTES + 8];

    private final int[] labels = new int[LABELS_AT_ONCE];
    private final byte[] bytes = new byte[Lexicon.MAX_ENTRY_BYTES];
    private final EntryRange range = new EntryRange();
  }

  private final @Nullable TermIndex index;
  private final Lexicon keys;
  private final PrefixTrie fst;
  private final @Nullable PrefixBloomFilter filter;
  private final FuzzyMatcher edits;
  private final RangeUnion found;
  private final int[] typed;
  private final int[] path;
  private final int[] labels;
  private final byte[] bytes;
  private final EntryRange range;

  /** Searches the terms of an index if one is given, and otherwise the table's keys. */
  FuzzySearcher(
      TopKTable table,
      @Nullable TermIndex index,
      FuzzyMatcher edits,
      RangeUnion found,
      Scratch scratch) {
    this.index = index;
    this.keys = index == null ? table.keys() : index.terms();
    this.fst = keys.fst();
    this.filter = index == null ? table.filter() : null;
    this.edits = edits;
    this.found = found;
    this.typed = edits.typed;
    this.path = scratch.path;
    this.labels = scratch.labels;
    this.bytes = scratch.bytes;
    this.range = scratch.range;
  }

  void run() {
    visit(PrefixTrie.ROOT, 0, 0, edits.budget);
  }

  /** The path's first {@code depth} characters lead to a state and stand for i typed ones. */
  private void visit(int state, int depth, int i, int left) {
    int before = depth == 0 ? FuzzyMatcher.START : path[depth - 1];
    boolean mayDrop = edits.mayDrop(i, before);
    if (!edits.ended && (i == edits.length || (i == edits.length - 1 && mayDrop))) {
      add(fst.from(state), fst.to(state), state);
      return;
    }
    if (mayDrop) {
      goOn(state, depth, depth, i + 1, left - 1);
    }
    if (edits.maySwap(i)) {
      path[depth] = typed[i + 1];
      path[depth + 1] = typed[i];
      goOn(state, depth, depth + 2, i + 2, left - 1);
    }
    boolean mayReplace = edits.mayReplace(i, before);
    boolean mayAdd = edits.mayAdd(i, before);
    if (left > 1) {
      tryArcsWithEditsLeft(state, depth, i, left, mayReplace, mayAdd);
    } else {
      if (mayReplace) {
        tryArcsAsLastEdit(state, depth, i, i + 1);
      }
      if (mayAdd) {
        tryArcsAsLastEdit(state, depth, i, i);
      }
    }
    if (i < edits.length) {
      path[depth] = typed[i];
      goOn(state, depth, depth + 1, i + 1, left);
    } else {
      lookUp(depth);
    }
  }

  /** Follows the path from a state at {@code depth} down to {@code end}, and searches on. */
  private void goOn(int from, int depth, int end, int i, int left) {
    if (left == 0) {
      int length = finishPath(end, i);
      if (filter == null || filter.mayHave(path, length)) {
        lookUpUnlessRuledOut(depth, length);
      }
      return;
    }
    int state = from;
    for (int at = depth; at < end; at++) {
      int arc = fst.arc(state, path[at]);
      if (arc < 0) {
        return;
      }
      int target = fst.target(state, arc);
      if (target < 0) {
        scan(~target, fst.end(state, arc), at + 1);
        return;
      }
      state = target;
    }
    visit(state, end, i, left);
  }

  private void tryArcsWithEditsLeft(
      int state, int depth, int i, int left, boolean mayReplace, boolean mayAdd) {
    for (int arc = 0, end = fst.arcs(state); arc < end && (mayReplace || mayAdd); arc++) {
      if (!bring(fst.label(state, arc), depth, i)) {
        continue;
      }
      int target = fst.target(state, arc);
      if (target < 0) {
        scan(~target, fst.end(state, arc), depth + 1);
        continue;
      }
      if (mayReplace) {
        visit(target, depth + 1, i + 1, left - 1);
      }
      if (mayAdd) {
        visit(target, depth + 1, i, left - 1);
      }
    }
  }

  /** Tries each label in place of the typed characters from i up to {@code rest}. */
  private void tryArcsAsLastEdit(int state, int depth, int i, int rest) {
    int length = finishPath(depth + 1, rest);
    // Only the first letter's own alphabet is tried, and the root may have thousands of arcs.
    int arc = depth > 0 ? 0 : fst.firstArcFrom(state, edits.alphabetStart());
    int end = depth > 0 ? fst.arcs(state) : fst.firstArcFrom(state, edits.alphabetEnd());
    for (; arc < end; arc += labels.length) {
      int count = Math.min(end - arc, labels.length);
      fst.labels(state, arc, count, labels);
      int kept = filter == null ? count : filter.keepPossible(path, length, depth, labels, count);
      for (int k = 0; k < kept; k++) {
        if (bring(labels[k], depth, i)) {
          lookUpUnlessRuledOut(depth, length);
        }
      }
    }
  }

  /** Puts a character on the path in place of the typed one, if an edit may. */
  private boolean bring(int label, int depth, int i) {
    path[depth] = label;
    return (i == edits.length || label != typed[i])
        && edits.mayBring(label, depth == 0 ? FuzzyMatcher.START : path[depth - 1]);
  }

  /** Puts the typed text from i after the path's first characters, and returns the length. */
  private int finishPath(int depth, int i) {
    System.arraycopy(typed, i, path, depth, edits.length - i);
    return depth + edits.length - i;
  }

  /** Few of the filter's false hopes survive a second test, of a shorter prefix with the edit. */
  private void lookUpUnlessRuledOut(int edit, int length) {
    int shorter =
        PrefixBloomFilter.testedLength(Math.max(0, PrefixBloomFilter.testedLength(length) - 1));
    if (filter == null || shorter <= edit || filter.mayHave(path, shorter)) {
      lookUp(length);
    }
  }

  /** Adds the entries that start with the path. */
  private void lookUp(int characters) {
    int length = spellPath(characters);
    if (!keys.find(bytes, 0, length, range)) {
      return;
    }
    if (edits.ended) {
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
    spellPath(depth);
    boolean matched = false;
    for (int entry = from; entry < to; entry++) {
      if (entry == from || keys.shared(entry) < edits.examined) {
        int end = keys.textEnd(entry, bytes, 0, keys.readNext(entry, bytes, 0));
        matched = edits.match(bytes, 0, end) != InputMatcher.NO_MATCH;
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

  private int spellPath(int depth) {
    int length = 0;
    for (int place = 0; place < depth; place++) {
      length = Utf8.put(bytes, length, path[place]);
    }
    return length;
  }
}
