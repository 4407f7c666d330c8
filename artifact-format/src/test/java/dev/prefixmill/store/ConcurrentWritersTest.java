package dev.prefixmill.store;

import static dev.prefixmill.store.Layer.BASE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConcurrentWritersTest {
  private static final int THREADS = 4;
  private static final int EACH = 15;

  @TempDir Path folder;

  @Test
  void editorsLoseNothing() throws Exception {
    atOnce(
        i -> {
          // One folder under two spellings must still be one lock.
          Store store = Store.local(i % 2 == 0 ? folder : folder.resolve("."));
          assertThat(store.rules().blocks()).doesNotContain("word" + i);
          RulesEditor.open(store).block(List.of(Block.of("word" + i)));
          assertThat(store.rules().blocks()).contains("word" + i);
        });
    assertThat(Store.local(folder).rules().blocks()).hasSize(THREADS * EACH);
    assertThat(Store.local(folder).versions(Layer.RULES)).hasSize(20);
  }

  @Test
  void publishersThatPruneNeverHarmEachOther() throws Exception {
    Store store = Store.local(folder);
    Set<String> names = ConcurrentHashMap.newKeySet();
    atOnce(
        i -> {
          names.add(new VersionBuilder().add("tea", i + 1).publish(store, BASE).version());
          store.prune(BASE, 1);
          try (Version live = store.openCurrent(BASE)) {
            assertThat(live.find("", "tea")).isNotNull();
          }
        });
    assertThat(names).hasSize(THREADS * EACH);
    assertThat(store.earlier(BASE)).isNotEmpty();
  }

  private static void atOnce(IntConsumer task) throws Exception {
    List<Callable<Object>> tasks = new ArrayList<>();
    for (int i = 0; i < THREADS * EACH; i++) {
      int number = i;
      tasks.add(Executors.callable(() -> task.accept(number)));
    }
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    try {
      for (Future<Object> result : pool.invokeAll(tasks)) {
        result.get();
      }
    } finally {
      pool.shutdown();
    }
  }
}
