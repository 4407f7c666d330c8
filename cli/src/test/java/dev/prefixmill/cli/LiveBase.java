package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import java.util.List;

/** The files of a store's live base that must not depend on where it was compiled. */
final class LiveBase {
  private LiveBase() {}

  static void assertSame(Store actual, Store expected) {
    assertThat(files(expected)).isNotEmpty();
    assertThat(files(actual)).isEqualTo(files(expected));
    for (String file : files(expected)) {
      assertThat(read(actual, file)).as(file).isEqualTo(read(expected, file));
    }
  }

  private static List<String> files(Store store) {
    return store.storage().list("base/" + store.current(Layer.BASE)).stream()
        .filter(file -> file.matches("\\d+\\.\\w+"))
        .toList();
  }

  private static byte[] read(Store store, String file) {
    return store.storage().read("base/" + store.current(Layer.BASE) + "/" + file);
  }
}
