package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.lexicon.LexiconCheck;
import dev.prefixmill.shard.lexicon.PrefixFst;
import dev.prefixmill.shard.pack.Malformed;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads a whole table and throws {@link Malformed} at the first inconsistency. The checksum shows
 * that a file is as it was written; this shows that what was written makes sense.
 */
final class TableCheck {
  private TableCheck() {}

  static void run(Table table) {
    Malformed.unless(
        table.size() > 0 && table.size() <= ShardWriter.MAX_QUERIES,
        "a table has an impossible size");
    LexiconCheck.run(table.keys());
    checkWeights(table);
    checkSpellings(table);
    checkLists(table);
    Malformed.unless(
        table.tree().describes(table.size(), table::priority),
        "the tree does not match the weights");
    checkTerms(table, table.words());
    checkTerms(table, table.sounds());
  }

  private static void checkWeights(Table table) {
    float previous = 0;
    for (int rank = 0; rank < table.weights.size(); rank++) {
      float weight = Float.intBitsToFloat(table.weights.getInt(rank));
      Malformed.unless(weight > previous && Float.isFinite(weight), "weights are out of order");
      previous = weight;
    }
    for (int entry = 0; entry < table.size(); entry++) {
      Malformed.unless(
          table.rank(entry) >= 0 && table.rank(entry) < table.weights.size(),
          "an entry has no weight");
    }
  }

  private static void checkSpellings(Table table) {
    Lexicon keys = table.keys();
    byte[] buffer = new byte[Table.BUFFER_BYTES];
    for (int entry = 0; entry < table.size(); entry++) {
      int end = keys.readNext(entry, buffer, 0);
      int keyEnd = keys.textEnd(entry, buffer, 0, end);
      if (keyEnd < end) {
        byte[] text = Arrays.copyOfRange(buffer, end, Table.spell(buffer, 0, keyEnd, end));
        Malformed.unless(text.length > 0 && Utf8.isPrintable(text), "a spelling is not text");
      }
    }
  }

  private static void checkLists(Table table) {
    PrefixFst fst = table.keys().fst();
    TopLists lists = table.lists();
    byte[] decoded = new byte[Table.BUFFER_BYTES];
    byte[] copied = new byte[Table.BUFFER_BYTES];
    for (int state = 0; state < fst.states(); state++) {
      int[] best = TopListsWriter.best(fst.from(state), fst.to(state), table::priority);
      for (int place = 0; place < best.length; place++) {
        Malformed.unless(lists.entry(state, place) == best[place], "a precomputed list is wrong");
      }
      if (lists.copies(state) != TopLists.NO_COPIES) {
        checkCopies(table, lists.copies(state), best, decoded, copied);
      }
    }
  }

  private static void checkCopies(
      Table table, int copies, int[] entries, byte[] decoded, byte[] copied) {
    TopLists lists = table.lists();
    int skipped = lists.skipped(copies);
    int text = TopLists.firstText(copies);
    for (int place = 0; place < entries.length; place++) {
      int entry = entries[place];
      long header = lists.header(copies, place);
      int end = table.keys().read(entry, decoded, 0, 0);
      lists.read(text, TopLists.length(header) - skipped, copied, skipped);
      Malformed.unless(
          TopLists.length(header) == end
              && TopLists.keyLength(header) == table.keys().textEnd(entry, decoded, 0, end)
              && TopLists.priority(header) == table.priority(entry)
              && TopLists.mayHaveTwin(header) == table.mayHaveTwin(entry)
              && skipped <= end
              && Arrays.equals(decoded, skipped, end, copied, skipped, end),
          "a precomputed list has a wrong copy");
      text += end - skipped;
    }
  }

  private static void checkTerms(Table table, @Nullable TermIndex index) {
    if (index == null) {
      return;
    }
    LexiconCheck.run(index.terms);
    int postings = index.postings.size();
    for (int term = 0; term < index.terms.size(); term++) {
      int first = index.firstPosting(term);
      Malformed.unless(
          first >= 0 && first < index.firstPosting(term + 1), "a term has no postings");
    }
    for (int posting = 0; posting < postings; posting++) {
      Malformed.unless(index.postings.get(posting) < table.size(), "a posting has no entry");
    }
    Malformed.unless(
        index.tree().describes(postings, posting -> table.priority(index.entry(posting))),
        "a tree does not match its postings");
  }
}
