package dev.prefixmill.shard.words;

import dev.prefixmill.shard.lexicon.PostedTerms;
import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.shard.pack.RangeMaxTree;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.shard.token.TokenTerms;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Token;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Collects the words and tokens of a table's entries, and writes its {@link NumberedWords}. */
public final class NumberedWordsWriter {
  /** What a term is to its entry. It is the lowest two bits of a use. */
  private static final int WORD = 0;

  private static final int FORM = NumberedWords.IS_FORM;
  private static final int READING = 2;

  /** A scan of this many terms is what a lookup pays for each typed word, at most. */
  private static final int MAX_LIGHT = 32;

  private final TermNumbering terms = new TermNumbering();

  /** Each term of each entry, as its number above what it is. */
  private final IntList uses = new IntList();

  /** Where each entry's uses end. */
  private final IntList ends = new IntList();

  private final int[] bounds = new int[2 * WordTokenizer.MAX_WORDS];

  /**
   * Notes the head noun, and any word before it, of the title that is added next, unless it is
   * empty.
   */
  public void addHead(String head) {
    if (!head.isEmpty()) {
      int space = head.indexOf(' ');
      String noun = head.substring(space + 1);
      WordQuery.headTerms("", noun, false).forEach(term -> add(term.text, FORM));
      if (space > 0) {
        WordQuery.headTerms(head.substring(0, space), noun, false)
            .forEach(term -> add(term.text, FORM));
      }
    }
  }

  /** Takes every entry in key order, unless it is {@link #skip skipped}. */
  public void add(String key, byte[] keyBytes, List<Token> tokens) {
    for (int i = 0, count = WordTokenizer.split(keyBytes, 0, keyBytes.length, bounds);
        i < count;
        i++) {
      addWord(Utf8.string(keyBytes, bounds[2 * i], bounds[2 * i + 1]), WORD);
    }
    for (Token token : tokens) {
      if (token.kind() == Token.Kind.PART || token.kind().isReading()) {
        addPart(key, token);
      } else {
        addWord(token.term(), FORM);
      }
    }
    TokenTerms.readings(key, tokens).forEach(term -> add(term, READING));
    ends.add(uses.size());
  }

  /** Passes over an entry that is not to be found by its words. */
  public void skip() {
    ends.add(uses.size());
  }

  private void addWord(String word, int role) {
    List<String> parts = NumberedWords.isRun(word) ? NumberedWords.pairsOf(word) : List.of(word);
    for (int i = 0; i < parts.size(); i++) {
      add(parts.get(i), i == 0 ? role : FORM);
    }
  }

  /** The pairs of a run lead to every word in it, except to a last word of one character. */
  private void addPart(String key, Token token) {
    int next = key.offsetByCodePoints(token.from(), 1);
    if (!WordTokenizer.isUnspaced(key.codePointAt(token.from()))) {
      if (token.kind() == Token.Kind.PART) {
        add(token.term(), FORM);
      }
    } else if (token.kind() != Token.Kind.NEXT_READING
        && (next == key.length() || !WordTokenizer.isUnspaced(key.codePointAt(next)))) {
      add(key.substring(token.from(), next), FORM);
    }
  }

  private void add(String term, int role) {
    byte[] bytes = Utf8.bytes(term + ' ');
    uses.add(terms.numberOf(bytes, 0, bytes.length) << 2 | role);
  }

  /** Takes all the entries, best first. Only those with a term become docs. */
  public void write(ContainerWriter out, int[] bestFirst) throws IOException {
    int[] entries =
        Arrays.stream(bestFirst).filter(entry -> start(entry) < ends.get(entry)).toArray();
    TextList sorted = new TextList();
    int[] ids = terms.sortInto(sorted);
    out.write("docs", entries.length, doc -> entries[doc]);
    int[] starts = writePostings(out, entries, ids);
    PostedTerms.write(out, "terms", sorted, starts, MAX_LIGHT);
    writeForward(out, entries, ids, starts);
  }

  private interface PostingVisitor {
    void visit(int term, int doc);
  }

  /** Returns where each term's postings start. */
  private int[] writePostings(ContainerWriter out, int[] entries, int[] ids) throws IOException {
    int[] starts = new int[ids.length + 1];
    forEachPosting(entries, ids, (term, doc) -> starts[term + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    int[] postings = new int[starts[ids.length]];
    forEachPosting(entries, ids, (term, doc) -> postings[next[term]++] = doc);
    out.write("postings", postings.length, cell -> postings[cell]);
    RangeMaxTree.write(
        out, "postings.tree", ids.length, term -> entries.length - postings[starts[term]]);
    return starts;
  }

  /** A term that a doc has twice is one posting. */
  private void forEachPosting(int[] entries, int[] ids, PostingVisitor visitor) {
    int[] afterLast = new int[ids.length];
    for (int doc = 0; doc < entries.length; doc++) {
      for (int use = start(entries[doc]); use < ends.get(entries[doc]); use++) {
        int term = ids[uses.get(use) >>> 2];
        if (afterLast[term] <= doc) {
          afterLast[term] = doc + 1;
          visitor.visit(term, doc);
        }
      }
    }
  }

  private void writeForward(ContainerWriter out, int[] entries, int[] ids, int[] firstPostings)
      throws IOException {
    long slicesPerCell = NumberedWords.slicesPerCell(firstPostings[ids.length]);
    IntList cells = new IntList();
    int[] starts = new int[entries.length + 1];
    int[] sketches = new int[entries.length];
    for (int doc = 0; doc < entries.length; doc++) {
      for (int use = start(entries[doc]); use < ends.get(entries[doc]); use++) {
        int role = uses.get(use) & 3;
        if (role != READING) {
          int term = ids[uses.get(use) >>> 2];
          cells.add(term << 1 | role);
          int first = firstPostings[term];
          sketches[doc] |= NumberedWords.sketchOf(first, first, slicesPerCell);
        }
      }
      starts[doc + 1] = cells.size();
    }
    IdLists.write(out, "forward", starts, cells::get);
    out.write("sketches", sketches.length, doc -> Integer.toUnsignedLong(sketches[doc]));
  }

  private int start(int entry) {
    return entry == 0 ? 0 : ends.get(entry - 1);
  }
}
