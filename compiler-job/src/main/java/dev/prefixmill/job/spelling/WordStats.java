package dev.prefixmill.job.spelling;

import dev.prefixmill.job.aggregate.People;
import dev.prefixmill.job.runtime.Saturating;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one word, or of two in a row, across all queries and titles. Two of these add up
 * to the same in either order.
 */
public final class WordStats implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The form in which the words of dormant queries are stored. */
  public static final StructType SCHEMA =
      StructType.fromDDL(
          "word string, votes bigint, votes_at_end bigint, queries bigint, weight bigint, public boolean, uses array<bigint>");

  /** Stands for the neighbour of a word at the start or end of a text. Others are hash codes. */
  static final int EDGE = 0;

  private static final int USES_KEPT = 4;

  /** Weights are summed in these parts of a vote. */
  private static final double VOTE = 1 << 16;

  /** One place where it stands. */
  record Use(long votes, int left, int right) {}

  /** Each title counts as one vote. */
  long votes;

  long votesAtEnd;
  long texts;
  long titles;

  /** Whether it has passed the user floor, or is in a title. */
  boolean isPublic;

  private long weight;
  private @Nullable People people;

  /** Its heaviest uses: the votes of each, and then its two neighbours in one long. */
  private long[] uses = {};

  void addUse(long count, double decayed, int left, int right) {
    votes = Saturating.add(votes, count);
    votesAtEnd = Saturating.add(votesAtEnd, right == EDGE ? count : 0);
    weight = Saturating.add(weight, (long) Math.ceil(decayed * VOTE));
    texts++;
    keepUse(count, (long) left << Integer.SIZE | Integer.toUnsignedLong(right));
  }

  void addTitle() {
    titles++;
    isPublic = true;
  }

  /** Adds the people of a query that is below the floor, as {@link People#add} takes them. */
  void addPeople(long anonymous, long[] visitors, int left, int floor) {
    people = people != null ? people : new People(floor);
    people.add(anonymous, visitors, left);
    checkFloor(floor);
  }

  private void checkFloor(int floor) {
    isPublic |= people != null && people.count(People.isRare(people.atMost(), floor)) >= floor;
    people = isPublic ? null : people;
  }

  WordStats addAll(WordStats other, int floor) {
    votes = Saturating.add(votes, other.votes);
    votesAtEnd = Saturating.add(votesAtEnd, other.votesAtEnd);
    weight = Saturating.add(weight, other.weight);
    texts += other.texts;
    titles += other.titles;
    isPublic |= other.isPublic;
    if (other.people != null) {
      people = people != null ? people : new People(floor);
      people.addAll(other.people);
    }
    checkFloor(floor);
    for (int at = 0; at < other.uses.length; at += 2) {
      keepUse(other.uses[at], other.uses[at + 1]);
    }
    return this;
  }

  /** A row of {@link #SCHEMA}. Who used the word is not stored. */
  public InternalRow toRow(String word) {
    return new GenericInternalRow(
        new Object[] {
          UTF8String.fromString(word),
          votes,
          votesAtEnd,
          texts,
          weight,
          isPublic,
          UnsafeArrayData.fromPrimitiveArray(uses)
        });
  }

  /** Reads such a row, and multiplies its weight by a factor. */
  static WordStats of(Row row, double fading) {
    WordStats stats = new WordStats();
    stats.votes = row.getLong(1);
    stats.votesAtEnd = row.getLong(2);
    stats.texts = row.getLong(3);
    stats.weight = (long) Math.ceil((double) row.getLong(4) * fading);
    stats.isPublic = row.getBoolean(5);
    stats.uses = row.<Long>getList(6).stream().mapToLong(Long::longValue).toArray();
    return stats;
  }

  /** How many queries and titles have it. */
  public long texts() {
    return texts;
  }

  /** The votes after decay. */
  double weight() {
    return (double) weight / VOTE;
  }

  List<Use> uses() {
    List<Use> all = new ArrayList<>();
    for (int at = 0; at < uses.length; at += 2) {
      all.add(new Use(uses[at], (int) (uses[at + 1] >> Integer.SIZE), (int) uses[at + 1]));
    }
    return all;
  }

  /** The neighbour at an index of some words, which may lie outside them. */
  static int neighbour(String[] words, int index) {
    return index < 0 || index >= words.length ? EDGE : words[index].hashCode();
  }

  private void keepUse(long count, long neighbours) {
    int at = uses.length;
    while (at > 0
        && (count > uses[at - 2] || (count == uses[at - 2] && neighbours < uses[at - 1]))) {
      at -= 2;
    }
    if (at < 2 * USES_KEPT) {
      uses = uses.length < 2 * USES_KEPT ? Arrays.copyOf(uses, uses.length + 2) : uses;
      System.arraycopy(uses, at, uses, at + 2, uses.length - at - 2);
      uses[at] = count;
      uses[at + 1] = neighbours;
    }
  }
}
