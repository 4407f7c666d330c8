package dev.prefixmill.suggest.live;

import static dev.prefixmill.store.Layer.BASE;
import static dev.prefixmill.store.Layer.OVERLAY;
import static dev.prefixmill.store.Layer.RULES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.store.Block;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.store.storage.MappedFile;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.query.LookupRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveIndexTest {
  private final List<String> refusals = new ArrayList<>();
  private final int mappings = MappedFile.openCount();
  @TempDir Path folder;
  private Store store;
  private LiveIndex live;

  @BeforeEach
  void open() {
    store = Store.local(folder);
    live = new LiveIndex(store, swap -> {}, refusals::add);
  }

  @AfterEach
  void leavesNothingMapped() throws InterruptedException {
    live.close();
    Unmapping.await();
    assertThat(MappedFile.openCount()).isEqualTo(mappings);
  }

  @Test
  void waitsForAFirstBase() {
    live.refresh();
    assertThat(live.acquire()).isNull();
    assertThat(live.status().whyNotReady()).contains("no base yet");
    publish(BASE, "tea");
    assertThat(texts()).containsExactly("tea");
    assertThat(live.status().ready()).isTrue();
    assertThat(refusals).isEmpty();
  }

  @Test
  void followsThePointerAndNotTheGreatestName() {
    publish(BASE, "tea");
    publish(BASE, "jam");
    assertThat(texts()).containsExactly("jam");
    store.rollBack(damage -> {});
    assertThat(texts()).containsExactly("tea");
  }

  @Test
  void aReaderKeepsItsVersionThroughASwapAPruneAndAClose() {
    publish(BASE, "tea");
    live.refresh();
    try (IndexLease lease = live.require()) {
      publish(BASE, "jam");
      publish(BASE, "ham");
      store.prune(BASE, 1);
      live.refresh();
      live.close();
      assertThat(MappedFile.openCount()).isEqualTo(mappings + 1);
      assertThat(texts(lease, new Lookup())).containsExactly("tea");
    }
    assertThat(live.acquire()).isNull();
  }

  @Test
  void refusesADamagedBaseOnceAndTakesItWhenItIsMended() throws IOException {
    publish(BASE, "tea");
    live.refresh();
    Path shard = folder.resolve("base/" + publish(BASE, "jam") + "/0000.shard");
    byte[] sound = Files.readAllBytes(shard);
    Files.write(shard, new byte[3]);
    assertThat(texts()).containsExactly("tea");
    assertThat(texts()).containsExactly("tea");
    assertThat(refusals).singleElement().asString().contains(shard.toString());
    assertThat(live.status().failedReloads()).isEqualTo(1);
    assertThat(live.status().refusals()).containsOnlyKeys(BASE);

    Files.write(shard, sound);
    assertThat(texts()).containsExactly("jam");
    assertThat(live.status().refusals()).isEmpty();
  }

  @Test
  void aLiveBaseThatIsCutShortIsNotReadyUntilItIsMended() throws IOException {
    Path shard = folder.resolve("base/" + publish(BASE, "tea") + "/0000.shard");
    byte[] sound = Files.readAllBytes(shard);
    live.refresh();

    Files.write(shard, new byte[3]);
    live.refresh();
    assertThat(live.acquire()).isNull();
    assertThat(live.status().whyNotReady()).contains(shard.toString());

    Files.write(shard, sound);
    assertThat(texts()).containsExactly("tea");
  }

  @Test
  void aLiveOverlayThatIsCutShortLeavesTheBaseServing() throws IOException {
    publish(BASE, "tea");
    Path shard = folder.resolve("overlay/" + publish(OVERLAY, "jam") + "/0000.shard");
    assertThat(texts()).contains("jam");

    Files.write(shard, new byte[3]);

    assertThat(texts()).containsExactly("tea");
    assertThat(live.status().refusals()).containsOnlyKeys(OVERLAY);
  }

  @Test
  void aShorterFileThatOnlyTakesTheNameOfALiveOneChangesNothing() throws IOException {
    Path shard = folder.resolve("base/" + publish(BASE, "tea") + "/0000.shard");
    live.refresh();

    Files.move(
        Files.write(folder.resolve("other"), new byte[3]),
        shard,
        StandardCopyOption.REPLACE_EXISTING);

    assertThat(texts()).containsExactly("tea");
    assertThat(refusals).isEmpty();
  }

  @Test
  void aDamagedOrRemovedOverlayLeavesTheBaseServing() throws IOException {
    publish(BASE, "tea");
    Files.delete(folder.resolve("overlay/" + publish(OVERLAY, "ham") + "/0000.shard"));
    assertThat(texts()).containsExactly("tea");
    publish(OVERLAY, "jam");
    assertThat(texts()).containsExactlyInAnyOrder("tea", "jam");
    store.storage().delete("overlay");
    assertThat(texts()).containsExactly("tea");
  }

  @Test
  void keepsItsRulesWhateverBecomesOfTheStores() throws IOException {
    publish(BASE, "tea", "jam");
    block("jam");
    live.refresh();
    Files.writeString(folder.resolve("rules/" + block("tea") + "/manifest.json"), "{");
    assertThat(texts()).containsExactly("tea");
    store.storage().delete("rules");
    publish(BASE, "ham", "jam");
    assertThat(texts()).containsExactly("ham");
    assertThat(live.status().refusals()).containsOnlyKeys(RULES);
  }

  @Test
  void isNotReadyIfItStartsWithoutTheRulesPointer() throws IOException {
    publish(BASE, "tea", "jam");
    String rules = block("jam");
    Files.delete(folder.resolve("rules/CURRENT"));
    live.refresh();
    assertThat(live.acquire()).isNull();
    assertThat(live.status().whyNotReady()).contains("CURRENT is missing");
    store.makeLive(RULES, rules);
    assertThat(texts()).containsExactly("tea");
  }

  @Test
  void readersNeverSeeAMixWhileVersionsSwap() throws Exception {
    publish(BASE, "a 0", "z 0");
    live.refresh();
    AtomicBoolean done = new AtomicBoolean();
    ExecutorService pool = Executors.newCachedThreadPool();
    List<Future<?>> readers = new ArrayList<>();
    try {
      for (int i = 0; i < 3; i++) {
        readers.add(pool.submit(() -> readUntil(done)));
      }
      for (int i = 1; i <= 50; i++) {
        publish(BASE, "a " + i, "z " + i);
        store.prune(BASE, 1);
        assertThat(texts()).containsExactly("a " + i, "z " + i);
      }
    } finally {
      done.set(true);
      pool.shutdown();
    }
    for (Future<?> reader : readers) {
      reader.get();
    }
  }

  private void readUntil(AtomicBoolean done) {
    Lookup lookup = new Lookup();
    do {
      try (IndexLease lease = live.acquire()) {
        List<String> texts = texts(lease, lookup);
        assertThat(texts.get(1)).isEqualTo(texts.get(0).replace('a', 'z'));
      }
    } while (!done.get());
  }

  private String publish(Layer layer, String... texts) {
    VersionBuilder builder = new VersionBuilder().shards(texts.length);
    for (String text : texts) {
      builder.add(text, 1);
    }
    return builder.publish(store, layer).version();
  }

  private String block(String entry) {
    return RulesEditor.open(store).block(List.of(Block.of(entry))).after().version();
  }

  private List<String> texts() {
    live.refresh();
    try (IndexLease lease = live.require()) {
      return texts(lease, new Lookup());
    }
  }

  private static List<String> texts(IndexLease lease, Lookup lookup) {
    LookupResult answer =
        lookup.suggest(lease.index(), LookupRequest.of(""), System.currentTimeMillis());
    return IntStream.range(0, answer.size()).mapToObj(answer::text).toList();
  }
}
