package dev.prefixmill.api;

import static dev.prefixmill.api.SuggestOptions.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Pin;
import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.store.storage.MappedFile;
import dev.prefixmill.suggest.live.Unmapping;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class SuggesterTest {
  @TempDir Path folder;

  @BeforeEach
  void publish() {
    new VersionBuilder()
        .add("Garden hose", 9)
        .add("garlic", 5)
        .add("rock garden", 20)
        .add("Italy", "garlic", 3)
        .publish(Store.local(folder), Layer.BASE);
  }

  @Test
  void answersByItsOptions() throws IOException {
    try (Suggester suggester = Suggester.open(folder)) {
      List<Suggestion> all = suggester.suggest("gar", DEFAULTS.withHighlights());
      assertThat(all).map(Suggestion::text).containsExactly("Garden hose", "garlic", "rock garden");
      assertThat(all.get(0).score()).isEqualTo(Math.log(10));
      assertThat(all.get(2).match()).isEqualTo(Match.WORD);
      assertThat(all.get(2).highlights()).containsExactly(new Suggestion.Range(5, 8));
      assertThat(suggester.suggest("gar", DEFAULTS.withMatch(Match.PREFIX))).hasSize(2);
      assertThat(suggester.suggest("gar", DEFAULTS.withContext("italy").withLimit(1)))
          .map(Suggestion::text)
          .containsExactly("garlic");
      assertThat(suggester.suggest("gar")).isEqualTo(suggester.suggest("GAR"));
    }
  }

  @Test
  void refusesWithTheExceptionsOfTheJdk() throws IOException {
    assertThatIOException()
        .isThrownBy(() -> Suggester.open(folder.resolve("none")))
        .withMessageContaining("no base");
    assertThatIllegalArgumentException().isThrownBy(() -> DEFAULTS.withLimit(51));
    try (Suggester suggester = Suggester.open(folder)) {
      assertThatIllegalArgumentException().isThrownBy(() -> suggester.suggest("a".repeat(201)));
    }
  }

  @Test
  void followsTheStore() throws Exception {
    try (Suggester suggester = Suggester.open(folder)) {
      RulesEditor.open(Store.local(folder)).pin(List.of(Pin.of("Garage sale")));
      while (!suggester.suggest("gar").get(0).pinned()) {
        Thread.sleep(20);
      }
      new VersionBuilder().add("tea", 1).publish(Store.local(folder), Layer.BASE);
      while (suggester.suggest("tea").isEmpty()) {
        Thread.sleep(20);
      }
      assertThat(suggester.suggest("")).map(Suggestion::text).containsExactly("Garage sale", "tea");
    }
  }

  @Test
  void canBeClosedWhileInUse() throws Exception {
    int mappings = MappedFile.openCount();
    ExecutorService pool = Executors.newCachedThreadPool();
    for (int round = 0; round < 20; round++) {
      CountDownLatch busy = new CountDownLatch(3);
      List<Future<?>> users = new ArrayList<>();
      try (Suggester suggester = Suggester.open(folder)) {
        for (int i = 0; i < 3; i++) {
          users.add(pool.submit(() -> useUntilClosed(suggester, busy)));
        }
        assertThat(busy.await(30, TimeUnit.SECONDS)).isTrue();
        suggester.close();
      }
      for (Future<?> user : users) {
        user.get();
      }
    }
    pool.shutdown();
    Unmapping.await();
    assertThat(MappedFile.openCount()).isEqualTo(mappings);
  }

  private static void useUntilClosed(Suggester suggester, CountDownLatch busy) {
    assertThatIllegalStateException()
        .isThrownBy(
            () -> {
              while (suggester.suggest("gar").size() == 3) {
                busy.countDown();
              }
            });
  }
}
