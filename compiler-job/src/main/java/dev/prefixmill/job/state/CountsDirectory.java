package dev.prefixmill.job.state;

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
public final class CountsDirectory {
  static final String IN_STORE = "counts";

  /** Names the store, since several may share one {@code --counts} folder. */
  private static final String OWNER = "_store";

  private final Store store;
  private final HadoopFolder root;
  private final @Nullable String uri;

  private CountsDirectory(Store store, HadoopFolder root, @Nullable String uri) {
    this.store = store;
    this.root = root;
    this.uri = uri;
  }

  /**
   * The directory that was asked for, or else the live base's. A compile that forgets the option
   * must not put unpublished queries into a store that is hosted.
   *
   * @param asked a URI, or null
   */
  public static CountsDirectory of(
      Store store, @Nullable String asked, @Nullable Manifest live, Configuration hadoop) {
    String uri = asked == null && live != null ? BuildInfo.of(live).counts() : asked;
    return new CountsDirectory(
        store, HadoopFolder.at(uri == null ? store.location() + "/" + IN_STORE : uri, hadoop), uri);
  }

  /** Null for the store's own. */
  public @Nullable String uri() {
    return uri;
  }

  /** Looks here first, since the counts may have been moved, and then where the base put them. */
  public IngestCheckpoint checkpointOf(Manifest base) {
    HadoopFolder here = root.child(base.version());
    return IngestCheckpoint.read(
        here.has(IngestCheckpoint.FILE)
            ? here
            : of(store, null, base, root.hadoop()).root.child(base.version()));
  }

  public HadoopFolder create(String version) {
    HadoopFolder folder = root.child(version);
    folder.makeOwnerOnly();
    if (uri == null) {
      root.makeOwnerOnly(); // This also covers the counts that earlier releases wrote.
    } else {
      folder.writeOwnerOnly(OWNER, store.location().getBytes(UTF_8));
    }
    return folder;
  }

  /** Removes the counts whose base is gone. */
  public void prune() throws IOException {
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
