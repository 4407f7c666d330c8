package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.FilenameUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Damages each section of each file of a base that has every feature. */
class DamagedSectionsTest {
  private static final Path GOLDEN =
      Path.of(System.getProperty("project.root"), "cli/src/test/golden/1.1.0/store");

  @Test
  void aFlippedBitInAnySectionIsRefusedByName(@TempDir Path folder) throws IOException {
    FileUtils.copyDirectory(GOLDEN.toFile(), folder.toFile());
    Store store = Store.local(folder);
    Set<String> seen = new HashSet<>();
    for (Path file : files(folder)) {
      byte[] sound = Files.readAllBytes(file);
      for (Map.Entry<String, Integer> section : sections(sound).entrySet()) {
        byte[] damaged = sound.clone();
        damaged[section.getValue()] ^= 1;
        Files.write(file, damaged);
        assertThatThrownBy(() -> store.openCurrent(Layer.BASE))
            .isInstanceOf(Failure.class)
            .hasMessageContaining(file.toString());
        seen.add(FilenameUtils.getExtension(file.toString()) + "/" + section.getKey());
      }
      Files.write(file, sound);
    }
    assertThat(seen)
        .contains(
            "head/tokens",
            "head/forms",
            "head/syllables",
            "shard/filter",
            "head/sounds.postings",
            "phrases/keys.data",
            "items/items.fields",
            "words/vocabulary",
            "words/corrections",
            "words/synonyms",
            "words/picks");
  }

  /** The checksum is made right again, as a faulty writer would leave it. */
  @Test
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void theCheckBeforePublishingFailsOnlyWithAMessage() throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (Path file :
        files(GOLDEN).stream().filter(path -> !path.toString().endsWith(".words")).toList()) {
      byte[] sound = Files.readAllBytes(file);
      for (int offset : sections(sound).values()) {
        for (int round = 0; round < 3; round++) {
          ByteBuffer damaged = ByteBuffer.wrap(sound.clone()).order(ByteOrder.LITTLE_ENDIAN);
          damaged.put(offset + random.nextInt(8), (byte) random.nextInt());
          CRC32C checksum = new CRC32C();
          checksum.update(damaged.array(), 0, sound.length - Integer.BYTES);
          damaged.putInt(sound.length - Integer.BYTES, (int) checksum.getValue());
          try {
            Shard.open("file", damaged).verify();
          } catch (Failure expected) {
            refused++;
          }
        }
      }
    }
    assertThat(refused).isGreaterThan(100);
  }

  private static List<Path> files(Path folder) {
    Store store = Store.local(folder);
    Manifest base = store.manifest(Layer.BASE, store.current(Layer.BASE));
    return Stream.concat(base.shards().stream(), base.supplement().files().stream())
        .map(file -> folder.resolve("base/" + base.version() + "/" + file.file()))
        .toList();
  }

  /** Where the first section of each name starts, by the manual's grammar. */
  private static Map<String, Integer> sections(byte[] file) {
    ByteBuffer in = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    in.position(in.getInt(file.length - 8));
    Map<String, Integer> offsets = new TreeMap<>();
    while (in.position() < file.length - 8) {
      name(in);
      offsets.putIfAbsent(name(in), in.getInt());
      in.position(in.position() + 5);
    }
    return offsets;
  }

  private static String name(ByteBuffer in) {
    byte[] name = new byte[in.getShort()];
    in.get(name);
    return new String(name, UTF_8);
  }
}
