package dev.prefixmill.job.compile;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionName;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Where a store's counts are: a folder for each base, named after it. A run writes only its own, so
 * one that fails leaves the live base's as they were.
 */
final class CountsFolder {
  static final String IN_STORE = "counts";

  /** Names the store, since several may share one {@code --counts} folder. */
  private static final String OWNER = "_store";

  private final Store store;
  private final HadoopFolder root;
  private final @Nullable String uri;

  /**
   * @param uri null for the store's own
   */
  CountsFolder(Store store, @Nullable String uri, Configuration hadoop) {
    this.store = store;
    this.root = HadoopFolder.at(uri == null ? store.location() + "/" + IN_STORE : uri, hadoop);
    this.uri = uri;
  }

  /** Null for the store's own. */
  @Nullable String uri() {
    return uri;
  }

  /** Looks here before where the base was compiled to put them, since they may have been moved. */
  Ledger ledgerOf(Manifest base) {
    HadoopFolder here = root.child(base.version());
    String recorded = BaseFacts.of(base).counts();
    if (here.has(Ledger.FILE)) {
      return Ledger.read(here);
    }
    return Ledger.read(new CountsFolder(store, recorded, root.hadoop()).root.child(base.version()));
  }

  HadoopFolder create(String version) {
    HadoopFolder folder = root.child(version);
    if (uri != null) {
      folder.write(OWNER, store.location().getBytes(UTF_8));
    }
    return folder;
  }

  /** Removes the counts whose base is gone. */
  void prune() throws IOException {
    // In this order, because a run makes its base's folder before that of its counts.
    List<String> orphans = new ArrayList<>(root.list());
    orphans.removeAll(store.versions(Layer.BASE));
    for (String name : orphans) {
      if (VersionName.isValid(name) && (uri == null || isOurs(name))) {
        root.child(name).delete();
      }
    }
  }

  private boolean isOurs(String version) throws IOException {
    try {
      return new String(root.child(version).read(OWNER), UTF_8).equals(store.location());
    } catch (FileNotFoundException e) {
      return false;
    }
  }
}
