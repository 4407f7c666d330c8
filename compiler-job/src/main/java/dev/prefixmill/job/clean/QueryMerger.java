package dev.prefixmill.job.clean;

import dev.prefixmill.job.aggregate.People;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.Saturating;
import dev.prefixmill.job.score.QueryScorer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Makes one query of all those that were rewritten to the same key. Their weights add up, but a
 * person who typed several of them counts once towards the floor.
 */
record QueryMerger(int floor, UserHasher hasher) implements Serializable {
  /** The columns of a cleaned query. The last is {@link HomographSplitter#spellings}. */
  static final StructType SCHEMA =
      StructType.fromDDL(
          "context string, key string, text string, verdict string, people bigint, weight double, anonymous bigint, visitors array<bigint>, spelled string");

  /** A row of {@link #SCHEMA}. */
  record Member(
      String context,
      String key,
      String text,
      Verdict verdict,
      long people,
      double weight,
      long anonymous,
      List<Long> visitors,
      String spelled)
      implements Serializable {
    static Member of(InternalRow row) {
      return new Member(
          row.getString(0),
          row.getString(1),
          row.getString(2),
          Verdict.valueOf(row.getString(3)),
          row.getLong(4),
          row.getDouble(5),
          row.getLong(6),
          Arrays.stream(row.getArray(7).toLongArray()).boxed().toList(),
          row.getString(8));
    }

    InternalRow toRow() {
      return new GenericInternalRow(
          new Object[] {
            UTF8String.fromString(context),
            UTF8String.fromString(key),
            UTF8String.fromString(text),
            UTF8String.fromString(verdict.name()),
            people,
            weight,
            anonymous,
            UnsafeArrayData.fromPrimitiveArray(
                visitors.stream().mapToLong(Long::longValue).toArray()),
            UTF8String.fromString(spelled)
          });
    }
  }

  /** Returns null if the key is one that may not be shown. */
  @Nullable Member merge(String key, Iterable<Member> group, QueryRewriter rewriter) {
    List<Member> members = new ArrayList<>();
    group.forEach(members::add);
    if (members.size() == 1 && members.get(0).key().equals(key)) {
      return members.get(0);
    }
    Verdict verdict = rewriter.judge(key);
    if (!verdict.isPublished()) {
      return null;
    }
    members.sort(Comparator.comparing(Member::key)); // A sum of doubles depends on its order.
    String text = rewriter.spell(key);
    String spelled = "";
    double weight = 0;
    long people = 0;
    long anonymous = 0;
    People searchers = new People(floor);
    Map<Long, Long> visitors = new TreeMap<>();
    for (Member member : members) {
      text = member.key().equals(key) ? member.text() : text;
      spelled = member.key().equals(key) ? member.spelled() : spelled;
      boolean newlyDemoted =
          verdict == Verdict.DEMOTED && !rewriter.judge(member.key()).equals(Verdict.DEMOTED);
      weight += member.weight() * (newlyDemoted ? QueryScorer.DEMOTION : 1);
      people = Math.max(people, member.people());
      anonymous = Saturating.add(anonymous, member.anonymous());
      long[] voters =
          hasher.unmasked(member.visitors().stream().mapToLong(Long::longValue).toArray());
      searchers.add(member.anonymous(), voters, 0);
      for (int i = 0; i < voters.length; i++) {
        visitors.putIfAbsent(voters[i], member.visitors().get(i));
      }
    }
    people = Math.min(floor, Math.max(people, searchers.count(false)));
    return people < floor
        ? new Member(
            members.get(0).context(),
            key,
            text,
            Verdict.TOO_FEW_USERS,
            people,
            weight,
            anonymous,
            List.copyOf(visitors.values()),
            "")
        : new Member(
            members.get(0).context(),
            key,
            text,
            verdict,
            people,
            weight,
            anonymous,
            List.of(),
            spelled);
  }
}
