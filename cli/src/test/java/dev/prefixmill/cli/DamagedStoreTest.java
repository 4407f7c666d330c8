package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Block;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.store.storage.MappedFile;
import dev.prefixmill.suggest.live.IndexLease;
import dev.prefixmill.suggest.live.LiveIndex;
import dev.prefixmill.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DamagedStoreTest {
  private final int mappings = MappedFile.openCount();
  @TempDir Path folder;
  private Store store;

  @BeforeEach
  void publishEveryLayer() {
    store = Store.local(folder);
    for (Layer layer : Layer.values()) {
      publish(layer, "a");
    }
  }

  @AfterEach
  void leavesNothingMapped() {
    assertThat(MappedFile.openCount()).isEqualTo(mappings);
  }

  @ParameterizedTest
  @EnumSource(Layer.class)
  void everyDamageToEveryFileIsRefusedByName(Layer layer) throws IOException {
    String old = store.current(layer);
    String version = publish(layer, "b");
    List<String> names = store.storage().list(layer + "/" + version);
    assertThat(names).hasSize(layer == Layer.RULES ? 1 : 4);
    for (String name : names) {
      Path file = folder.resolve(layer + "/" + version + "/" + name);
      byte[] sound = Files.readAllBytes(file);
      byte[] anotherVersions = Files.readAllBytes(folder.resolve(layer + "/" + old + "/" + name));
      for (byte[] damaged : damages(sound, anotherVersions)) {
        Files.write(file, damaged);
        assertRefused(layer, old, version, file);
      }
      Files.delete(file);
      assertRefused(layer, old, version, file);
      Files.write(file, sound);
      assertThat(Outcome.of(folder, "inspect", "--verify").code()).isZero();
    }
  }

  @Test
  void unreadableRulesStopQueriesAndEditsUntilOthersAreMadeLive() throws IOException {
    String sound = store.current(Layer.RULES);
    Path file = folder.resolve("rules/" + publish(Layer.RULES, "b") + "/manifest.json");
    Files.writeString(file, "");
    Outcome.of(folder, "query", "").assertRefused(1, file.toString(), "rollback --to");
    Outcome.of(folder, "block", "c").assertRefused(1, file.toString());
    Outcome.of(folder, "rollback", "--to", sound).lines();
    Outcome.of(folder, "block", "c").lines();
    assertThat(store.rules().blocks()).containsExactly("rude a", "c");
  }

  @Test
  void aDamagedOverlayIsAWarningToQuery() throws IOException {
    Files.writeString(folder.resolve("overlay/CURRENT"), "?");
    Outcome outcome = Outcome.of(folder, "query", "");
    assertThat(outcome.lines()).containsExactly("jam a", "tea a");
    assertThat(outcome.err()).contains("without trends", "overlay/CURRENT");
  }

  @Test
  void aDamagedBaseThatIsNotLiveIsAWarningToVerify() throws IOException {
    Files.delete(folder.resolve("base/" + publish(Layer.BASE, "b") + "/0001.shard"));
    Outcome.of(folder, "rollback").lines();
    Outcome outcome = Outcome.of(folder, "inspect", "--verify");
    assertThat(outcome.lines()).anyMatch(line -> line.endsWith("DAMAGED"));
    assertThat(outcome.err()).contains("not live", "0001.shard");
  }

  private void assertRefused(Layer layer, String old, String damaged, Path file)
      throws IOException {
    Path pointer = folder.resolve(layer + "/CURRENT");
    try (LiveIndex live = new LiveIndex(store, line -> {})) {
      Files.writeString(pointer, old);
      live.refresh();
      Files.writeString(pointer, damaged);
      live.refresh();
      assertThat(live.status().refusals().get(layer)).contains(file.toString());
      try (IndexLease lease = live.require()) {
        assertThat(lease.index().versions(0)).contains(layer + "=" + old);
      }
    }
    Outcome.of(folder, "inspect", "--verify").assertRefused(1, file.toString());
  }

  private static List<byte[]> damages(byte[] sound, byte[] exchanged) {
    List<byte[]> damages = new ArrayList<>(List.of(exchanged));
    for (int length : new int[] {0, sound.length / 2, sound.length - 1, sound.length + 1}) {
      damages.add(Arrays.copyOf(sound, length));
    }
    Random random = new Random(sound.length);
    for (int at : new int[] {0, 5, random.nextInt(sound.length), sound.length - 1}) {
      byte[] flipped = sound.clone();
      flipped[at] ^= (byte) (1 << random.nextInt(8));
      damages.add(flipped);
    }
    return damages;
  }

  /** Versions differ in one letter, so that sizes alone cannot tell their files apart. */
  private String publish(Layer layer, String letter) {
    if (layer == Layer.RULES) {
      return RulesEditor.open(store).block(List.of(Block.of("rude " + letter))).after().version();
    }
    return new VersionBuilder()
        .add("jam " + letter, 1)
        .add("tea " + letter, 1)
        .shards(2)
        .attach(Attachment.BLOCKLIST, Utf8.bytes("banned " + letter))
        .publish(store, layer)
        .version();
  }
}
