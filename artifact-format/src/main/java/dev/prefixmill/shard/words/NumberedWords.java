package dev.prefixmill.shard.words;

import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.lexicon.PostedTerms;
import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.RangeMaxTree;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.text.WordTokenizer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A {@link WordIndex} on numbers alone, after Gog, Pibiri and Venturini, "Efficient and Effective
 * Query Auto-Completion" (2020). A term's id is its place in sorted order, so an unfinished word is
 * a range of ids. An entry's doc is its place by falling weight, so postings are already ranked.
 *
 * <p>A run of a script without spaces has no term of its own. Its terms are its pairs of adjacent
 * characters, because a server cannot split a typed run into words.
 */
public final class NumberedWords implements WordIndex {
  /** The lowest bit of a forward cell. It is clear for a word of the key, or a run's first pair. */
  static final int IS_FORM = 1;

  /** The sorted terms are cut into this many slices of equal postings, two for each sketch bit. */
  private static final int SLICES = 2 * Integer.SIZE;

  final Lexicon keys;
  final PostedTerms terms;

  /** The entry of each doc. */
  final PackedInts entries;

  final PackedInts postings;

  /** Over the terms. A term's priority is the number of docs less its first. */
  final RangeMaxTree tree;

  /** For each doc, a cell for each of its words and tokens, but none for a reading. */
  final IdLists forward;

  /** For each doc, the bits of the slices that its cells lie in. Most docs fail this first test. */
  final PackedInts sketches;

  final boolean hasForms;
  private final long slicesPerCell;

  public NumberedWords(Sections sections, Lexicon keys) {
    this.keys = keys;
    postings = sections.get("postings");
    terms = new PostedTerms(sections, "terms", postings.size());
    entries = sections.get("docs");

    tree = new RangeMaxTree(sections, "postings.tree", terms.lexicon.size());
    forward = new IdLists(sections, "forward", entries.size());
    sketches = sections.get("sketches", entries.size());
    slicesPerCell = slicesPerCell(postings.size());
    hasForms = sections.has("tokens");
  }

  public static boolean isIn(Sections sections) {
    return sections.has("docs");
  }

  @Override
  public Lexicon terms() {
    return terms.lexicon;
  }

  @Override
  public WordSearch search(WordQuery query, int budget, @Nullable WordSearch spent) {
    NumberedWordSearch search =
        spent instanceof NumberedWordSearch own ? own : new NumberedWordSearch(this);
    search.open(this, query, budget);
    return search;
  }

  /** The sketch bits of the terms whose postings start from one cell up to another. */
  int sketchOf(int firstCell, int lastCell) {
    return sketchOf(firstCell, lastCell, slicesPerCell);
  }

  /** As a fraction of 2^32, since a division for each typed word would be felt. */
  static long slicesPerCell(int cells) {
    return ((long) SLICES << Integer.SIZE) / Math.max(1, cells);
  }

  static int sketchOf(int firstCell, int lastCell, long slicesPerCell) {
    int first = (int) ((firstCell * slicesPerCell) >>> Integer.SIZE);
    int slices = (int) ((lastCell * slicesPerCell) >>> Integer.SIZE) - first + 1;
    return slices >= Integer.SIZE ? -1 : Integer.rotateLeft((1 << slices) - 1, first);
  }

  static boolean isRun(String word) {
    return WordTokenizer.isUnspaced(word.codePointAt(0));
  }

  /** Each two adjacent characters of a run, or its only one. */
  static List<String> pairsOf(String run) {
    List<String> pairs = new ArrayList<>(run.length());
    int from = 0;
    for (int second = run.offsetByCodePoints(0, 1); second < run.length(); ) {
      int end = run.offsetByCodePoints(second, 1);
      pairs.add(run.substring(from, end));
      from = second;
      second = end;
    }
    return pairs.isEmpty() ? List.of(run) : pairs;
  }

  @Override
  public void verify(int size, IntToLongFunction priorities) {
    terms.verify();
    long above = Long.MAX_VALUE;
    for (int doc = 0; doc < entries.size(); doc++) {
      CorruptShardException.unless(
          entries.get(doc) < size && priorities.applyAsLong(entries.getInt(doc)) < above,
          "the docs are not in the order of their weights");
      above = priorities.applyAsLong(entries.getInt(doc));
      verifyCells(doc);
    }
    for (int term = 0; term < terms().size(); term++) {
      int end = terms.firstPosting(term + 1);
      for (int cell = terms.firstPosting(term), last = -1; cell < end; cell++) {
        CorruptShardException.unless(
            postings.getInt(cell) > last && postings.getInt(cell) < entries.size(),
            "a posting is out of place");
        last = postings.getInt(cell);
      }
    }
    CorruptShardException.unless(
        tree.matches(
            terms().size(), term -> entries.size() - postings.getInt(terms.firstPosting(term))),
        "a tree does not match its postings");
  }

  private void verifyCells(int doc) {
    int sketch = 0;
    CorruptShardException.unless(forward.size(doc) >= 0, "a doc's terms are out of place");
    for (int cell = forward.start(doc); cell < forward.start(doc + 1); cell++) {
      int term = forward.id(cell) >>> 1;
      CorruptShardException.unless(term < terms().size(), "a doc has a term that does not exist");
      int first = terms.firstPosting(term);
      sketch |= sketchOf(first, first);
    }
    CorruptShardException.unless(sketch == sketches.getInt(doc), "a sketch is wrong");
  }
}
