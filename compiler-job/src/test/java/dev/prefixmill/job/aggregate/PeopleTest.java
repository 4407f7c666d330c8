package dev.prefixmill.job.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PeopleTest {
  private static final long MORNING = Instant.parse("2026-03-01T09:58:00Z").toEpochMilli();

  @Test
  void searchesAreOnePersonUntilHalfAnHourHasPassed() {
    assertThat(at(0, 1, 2, 29).count(true)).isEqualTo(1);
    assertThat(at(0, 20, 40, 59).count(false)).isEqualTo(2);
    assertThat(at(0, 30, 60).count(true)).isEqualTo(3);
  }

  @Test
  void aBurstPassesOnceItIsTooLargeForTwoVisitors() {
    assertThat(at(IntStream.range(0, 20).toArray()).count(true)).isEqualTo(2);
    assertThat(at(IntStream.range(0, 21).toArray()).count(true)).isEqualTo(3);
  }

  @Test
  void withoutTimesARareWordNeedsOneMoreSearchAndAnotherWordBeforeIt() {
    assertThat(after(1, 2, 3).count(false)).isEqualTo(3);
    assertThat(after(1, 2, 3).count(true)).isEqualTo(2);
    assertThat(after(1, 1, 1, 2).count(true)).isEqualTo(3);
    assertThat(after(1, 1, 1, 1, 1, 1).count(true)).isEqualTo(1);
  }

  @Test
  void aDateAloneIsNoTime() {
    assertThat(People.voterAt(Instant.parse("2026-03-01T00:00:00Z").toEpochMilli())).isZero();
  }

  @Test
  void theAnswerIsTheSameInAnyOrderAndAnyPartitions() {
    Random random = new Random(26);
    for (int round = 0; round < 2000; round++) {
      int floor = 2 + random.nextInt(4);
      List<Consumer<People>> queries = new ArrayList<>();
      for (int left = random.nextInt(random.nextBoolean() ? 6 : 70); left > 0; left--) {
        int kind = round % 2 == 0 ? 0 : random.nextInt(3);
        long minute = People.voterAt(MORNING + 60_000L * random.nextInt(70));
        long[] voters =
            kind == 0
                ? new long[] {minute}
                : kind == 1 ? new long[] {random.nextInt(3)} : new long[0];
        int lead = random.nextInt(2);
        queries.add(people -> people.add(kind == 1 ? 0 : 1, voters, lead));
      }
      People whole = new People(floor);
      queries.forEach(query -> query.accept(whole));

      Collections.shuffle(queries, random);
      List<People> parts = List.of(new People(floor), new People(floor), new People(floor));
      queries.forEach(query -> query.accept(parts.get(random.nextInt(3))));
      People merged = new People(floor);
      parts.forEach(part -> merged.addAll(People.fromBytes(part.toBytes(), floor)));

      assertThat(Math.min(floor, merged.count(true))).isEqualTo(Math.min(floor, whole.count(true)));
    }
  }

  private static People at(int... minutes) {
    People people = new People(3);
    for (int minute : minutes) {
      people.add(1, new long[] {People.voterAt(MORNING + 60_000L * minute)}, minute);
    }
    return people;
  }

  private static People after(int... leads) {
    People people = new People(3);
    for (int lead : leads) {
      people.add(1, new long[0], lead);
    }
    return people;
  }
}
