package dev.prefixmill.store;

import static dev.prefixmill.store.Layer.BASE;
import static dev.prefixmill.store.Layer.RULES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.storage.LocalStorage;
import dev.prefixmill.store.storage.MappedFile;
import dev.prefixmill.store.storage.Storage;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lets the disk fail at each write in turn. Clean-up fails too, so this is also a crash there. */
class FailedWriteTest {
  private static final Set<String> WRITES =
      Set.of("createFolder", "replace", "sync", "rename", "delete", "lock");

  @TempDir Path folder;

  @Test
  void aBaseThatFailsAtAnyStepLeavesTheStoreServing() {
    int mappings = MappedFile.openCount();
    int step = 0;
    for (boolean failed = true; failed; step++) {
      Path path = folder.resolve("step" + step);
      Store store = Store.local(path);
      for (int i = 0; i < 3; i++) {
        publishAndPrune(store);
      }
      failed = failsAfter(step, path, FailedWriteTest::publishAndPrune);

      String live = store.current(BASE);
      store.verify(BASE, live);
      publishAndPrune(store);
      assertThat(store.versions(BASE)).allSatisfy(version -> store.verify(BASE, version));
      assertThat(store.rollBack(damage -> {})).isEqualTo(live);
    }
    assertThat(step).isGreaterThan(10);
    assertThat(MappedFile.openCount()).isEqualTo(mappings);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBlockThatFailsAtAnyStepIsWholeOrAbsent(boolean hadRules) {
    int step = 0;
    for (boolean failed = true; failed; step++) {
      Path path = folder.resolve("step" + step);
      Store store = Store.local(path);
      if (hadRules) {
        RulesEditor.open(store).pin(List.of(Pin.of("pinned")));
      }
      failed =
          failsAfter(
              step,
              path,
              failing -> RulesEditor.open(failing).block(List.of(Block.of("a"), Block.of("b"))));

      assertThat(store.rules().blocks()).isIn(List.of(), List.of("a", "b"));
      RulesEditor.open(store).block(List.of(Block.of("c")));
      assertThat(store.rules().blocks()).endsWith("c");
      assertThat(store.rules().pins()).hasSize(hadRules ? 1 : 0);
      assertThat(store.versions(RULES)).allSatisfy(version -> store.verify(RULES, version));
    }
    assertThat(step).isGreaterThan(6);
  }

  @Test
  void aStoreThatCannotBeWrittenIsNamed() throws IOException {
    Store store = Store.local(Files.createFile(folder.resolve("file")).resolve("store"));
    assertThatThrownBy(() -> store.begin(BASE))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("cannot write", "file/store/base", "writable");
  }

  private static void publishAndPrune(Store store) {
    new VersionBuilder().add("tea", 1).add("jam", 1).shards(2).publish(store, BASE);
    store.prune(BASE, 2);
  }

  private static boolean failsAfter(int writes, Path path, Consumer<Store> change) {
    Storage disk = new LocalStorage(path);
    AtomicInteger left = new AtomicInteger(writes);
    InvocationHandler fillsUp =
        (proxy, method, arguments) -> {
          if (WRITES.contains(method.getName()) && left.getAndDecrement() <= 0) {
            throw new Failure("no space left");
          }
          return method.invoke(disk, arguments);
        };
    Object storage =
        Proxy.newProxyInstance(
            Storage.class.getClassLoader(), new Class<?>[] {Storage.class}, fillsUp);
    try {
      change.accept(new Store((Storage) storage));
      return false;
    } catch (Failure e) {
      assertThat(e).hasMessage("no space left");
      return true;
    }
  }
}
