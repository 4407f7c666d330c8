package dev.prefixmill.store.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class ParallelTest {
  @Test
  void resultsKeepTheirOrderWhileWorkOverlaps() {
    Phaser together = new Phaser(3);
    assertThat(Parallel.map(List.of(1, 2, 3), n -> together.arriveAndAwaitAdvance() * n * 10))
        .containsExactly(10, 20, 30);
  }

  @Test
  void aFailureIsThrownOnlyOnceTheOtherWorkHasEnded() {
    Phaser together = new Phaser(2);
    AtomicBoolean ended = new AtomicBoolean();
    assertThatThrownBy(
            () ->
                Parallel.forEach(
                    List.of(0, 1),
                    2,
                    n -> {
                      together.arriveAndAwaitAdvance();
                      if (n == 0) {
                        throw new Failure("first");
                      }
                      LockSupport.parkNanos(50_000_000);
                      ended.set(true);
                    }))
        .isInstanceOf(Failure.class)
        .hasMessage("first");
    assertThat(ended).isTrue();
  }
}
