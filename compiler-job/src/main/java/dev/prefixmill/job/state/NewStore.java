package dev.prefixmill.job.state;

import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * A store that a compile is about to make. If the compile fails, what it made is removed, so that
 * other commands do not take the place for a store.
 *
 * @param hadFolder whether the store's own folder was there before
 */
public record NewStore(Store store, boolean hadFolder) {
  /** Null if the store exists. */
  public static @Nullable NewStore at(Store store) {
    return store.exists() ? null : new NewStore(store, store.storage().stamp("") != null);
  }

  /** Does nothing if there is a version by now, such as the draft of another compile. */
  public void remove(Configuration hadoop) throws IOException {
    if (store.exists() && !store.removeIfEmpty(Layer.BASE)) {
      return;
    }
    HadoopFolder root = HadoopFolder.at(store.location(), hadoop);
    root.child(CountsDirectory.IN_STORE).deleteIfEmpty();
    if (!hadFolder) {
      root.deleteIfEmpty();
    }
  }
}
