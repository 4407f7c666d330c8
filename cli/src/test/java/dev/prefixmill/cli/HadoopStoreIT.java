package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.runtime.storage.HadoopStorage;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.store.VersionState;
import dev.prefixmill.store.storage.MappedFile;
import dev.prefixmill.suggest.live.LiveIndex;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(180)
class HadoopStoreIT {
  private static final String PLAIN_SETTING = "spark.hadoop.fs.plain.impl";

  @TempDir static Path disks;
  private static MiniDFSCluster hdfs;
  @TempDir Path folder;

  /** The local disk under another scheme, which takes the path that object stores take. */
  public static final class Plain extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("plain:///");
    }
  }

  @BeforeAll
  static void start() throws IOException {
    hdfs = Hdfs.start(disks);
    System.setProperty(PLAIN_SETTING, Plain.class.getName());
  }

  @AfterAll
  static void stop() {
    System.clearProperty(PLAIN_SETTING);
    hdfs.shutdown();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hdfs", "plain"})
  void commandsAndAFollowerWorkThere(String scheme) {
    int mappings = MappedFile.openCount();
    String uri = uri(scheme);
    Store store = new Store(HadoopStorage.at(uri));
    String first = publish(store, "tea", "jam");
    String second = publish(store, "ham", "jam");
    try (LiveIndex live = new LiveIndex(store, line -> {})) {
      live.refresh();
      assertThat(live.status().base().version()).isEqualTo(second);
      run("block", uri, "jam").lines();
      run("rollback", uri).lines();
      live.refresh();
      assertThat(live.status().base().version()).isEqualTo(first);
      assertThat(live.status().rules().blocks()).containsExactly("jam");
    }
    assertThat(run("query", uri, "").lines()).containsExactly("tea");
    assertThat(run("inspect", uri, "--verify").lines()).anyMatch(line -> line.contains(second));

    store.storage().delete("base/" + first + "/0000.shard");
    run("inspect", uri, "--verify").assertRefused(1, first + "/0000.shard");
    assertThat(MappedFile.openCount()).isEqualTo(mappings);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hdfs", "plain"})
  void editorsLoseNothing(String scheme) {
    List<String> words = List.of("a", "b", "c");
    words.stream()
        .map(
            word ->
                CompletableFuture.supplyAsync(
                    () -> run("block", uri(scheme), word), task -> new Thread(task).start()))
        .toList()
        .forEach(edit -> edit.join().lines());
    assertThat(new Store(HadoopStorage.at(uri(scheme))).rules().blocks())
        .containsExactlyInAnyOrderElementsOf(words);
  }

  @Test
  void theLocksOfADeadClientEndWithItsLease() throws Exception {
    String uri = uri("hdfs");
    Store store = new Store(HadoopStorage.at(uri));
    String dead = "20200101-000000-000";
    var client = (DistributedFileSystem) FileSystem.newInstance(hdfs.getURI(), new Configuration());
    client.create(new org.apache.hadoop.fs.Path(uri, "base/" + dead + "/UNPUBLISHED"));
    try (DraftVersion running = store.begin(Layer.BASE)) {
      publish(store, "tea");
      store.prune(Layer.BASE, 1);
      assertThat(store.versions(Layer.BASE)).contains(dead, running.version());
    }

    client.create(new org.apache.hadoop.fs.Path(uri, "rules/LOCK"));
    client.getClient().closeAllFilesBeingWritten(true); // Drops them without telling the name node.
    hdfs.setLeasePeriod(1, 600_000);
    try {
      run("block", uri, "jam").lines();
      assertThat(store.state(Layer.BASE, dead)).isEqualTo(VersionState.INCOMPLETE);
    } finally {
      hdfs.setLeasePeriod(60_000, 600_000);
    }
    publish(store, "ham");
    assertThat(store.versions(Layer.BASE)).doesNotContain(dead);
  }

  @Test
  void aLockWithoutAHeartbeatEnds() throws IOException {
    Store store = new Store(HadoopStorage.at(uri("plain")));
    Path lock = Files.writeString(folder.resolve("LOCK"), "another machine");
    assertThat(store.storage().isLocked("LOCK")).isTrue();
    Files.setLastModifiedTime(lock, FileTime.fromMillis(System.currentTimeMillis() - 61_000));
    assertThat(store.storage().isLocked("LOCK")).isFalse();
  }

  @Test
  void aWrongAddressIsOneLine() {
    run("inspect", "nosuch://store").assertRefused(1, "nosuch", "connector");
    run("block", uri("hdfs"), "a").lines();
    run("block", uri("hdfs") + "/mistyped", "a").assertRefused(1, "no store");
  }

  /** Of an empty store. */
  private String uri(String scheme) {
    String uri =
        scheme.equals("hdfs") ? Hdfs.uri(hdfs, "a " + folder.getFileName()) : "plain://" + folder;
    HadoopStorage.at(uri).createFolder("base");
    return uri;
  }

  private static String publish(Store store, String... texts) {
    VersionBuilder builder = new VersionBuilder();
    List.of(texts).forEach(text -> builder.add(text, 1));
    return builder.publish(store, Layer.BASE).version();
  }

  private static Outcome run(String command, String store, String... arguments) {
    List<String> line = new ArrayList<>(List.of(command, "--store", store));
    line.addAll(List.of(arguments));
    return Outcome.of(line.toArray(String[]::new));
  }
}
