package dev.prefixmill.shard.words;

import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.pack.Container;
import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What the job counted about words, read in place. Every word and pair of the queries has passed
 * the user floor. Each count is of different queries and not of votes, because that says more about
 * a search that nobody has made yet. It is thread-safe, and valid while its buffer stays mapped.
 */
public final class WordEvidence {
  private final String name;
  private final int crc32c;
  private final WordIds ids;

  /** Running totals, so that a range of words has its sum at once. */
  private final PackedInts uses;

  private final PackedInts endings;
  private final IdLists partners;
  private final PackedInts together;
  private final @Nullable TitleWords titles;

  /** Receives a word and how often it occurs somewhere. */
  public interface Visitor {
    void visit(int word, int count);
  }

  private WordEvidence(String name, int crc32c, Sections sections) {
    this.name = name;
    this.crc32c = crc32c;
    ids = new WordIds(sections);
    uses = sections.get("uses", ids.size() + 1L);
    endings = sections.get("endings", ids.size());
    partners = new IdLists(sections, "partners", ids.size());
    together = sections.get("together", partners.start(ids.size()));
    titles = sections.has("titles") ? new TitleWords(sections, ids.size()) : null;
  }

  /**
   * Checks a file's magic, checksum and directory.
   *
   * @param name what to call the file in errors
   */
  public static WordEvidence open(String name, ByteBuffer file) {
    try {
      Container container = Container.open(file);
      return new WordEvidence(
          name, container.crc32c(), container.tables().getOrDefault("", Sections.NONE));
    } catch (CorruptShardException | BufferUnderflowException | IndexOutOfBoundsException e) {
      throw CorruptShardException.in(name, e);
    }
  }

  /** Decodes everything, and throws a failure unless every id and position is within its bounds. */
  public void verify() {
    try {
      ids.verify();
      partners.verify(ids.size());
      if (titles != null) {
        titles.verify(ids.size());
      }
    } catch (CorruptShardException | IndexOutOfBoundsException e) {
      throw CorruptShardException.in(name, e);
    }
  }

  public int crc32c() {
    return crc32c;
  }

  public WordIds ids() {
    return ids;
  }

  /** Null if the base has no catalogue. */
  public @Nullable TitleWords titles() {
    return titles;
  }

  /** How many queries have a word, which may be {@link WordIds#UNKNOWN}. */
  public long uses(int word) {
    return word < 0 ? 0 : uses(word, word + 1);
  }

  /** The sum of {@link #uses(int)} over a range of words. */
  public long uses(int from, int to) {
    return uses.get(to) - uses.get(from);
  }

  /** How many queries end with a word. */
  public long endings(int word) {
    return word < 0 ? 0 : endings.get(word);
  }

  /** How a row would end on a word. Any word that some query ends on will do. */
  public TitleWords.Ending ending(int word) {
    return titles == null || endings(word) > 0 ? TitleWords.Ending.CLOSES : titles.ending(word);
  }

  /** How many queries have both words, in any order and place. */
  public int together(int word, int other) {
    if (word < 0 || other < 0) {
      return 0;
    }
    int end = partners.start(word + 1);
    int cell = partners.lowerBound(partners.start(word), end, other);
    return cell < end && partners.id(cell) == other ? together.getInt(cell) : 0;
  }

  /** Whether some word of a range occurs with a word. */
  public boolean hasPartner(int word, EntryRange range) {
    int end = partners.start(word + 1);
    int first = partners.lowerBound(partners.start(word), end, range.from);
    return first < end && partners.id(first) < range.to;
  }

  /** Visits the words of a range that occur with a word, unless they are more than a budget. */
  public void forEachPartner(int word, EntryRange range, int budget, Visitor visitor) {
    int end = partners.start(word + 1);
    int first = partners.lowerBound(partners.start(word), end, range.from);
    if (first + budget >= end || partners.id(first + budget) >= range.to) {
      for (int cell = first; cell < end && partners.id(cell) < range.to; cell++) {
        visitor.visit(partners.id(cell), together.getInt(cell));
      }
    }
  }
}
