package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.words.WordEvidence;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damages each section of each file of a base that has every feature. */
class DamagedSectionsTest {
  private static final Map<String, String> SECTIONS =
      Map.of(
          "1.1.0",
          """
          head/tokens head/forms head/syllables shard/filter head/sounds.postings phrases/keys.data
          items/items.fields words/vocabulary words/corrections words/synonyms words/picks""",
          "1.2.0",
          """
          head/terms.data head/terms.starts head/docs head/postings head/postings.tree head/forward
          head/forward.starts head/sketches head/readings head/tokens shard/top.ranks items/items.fields
          links/links links/links.starts words/letters words/filter words/units words/numerals
          words/variants words/languages evidence/words.data evidence/slots evidence/uses
          evidence/endings evidence/partners evidence/together evidence/titles evidence/stems
          evidence/postings evidence/sketches evidence/heads evidence/headings evidence/unfinished""");

  @ParameterizedTest
  @ValueSource(strings = {"1.1.0", "1.2.0"})
  void aFlippedBitInAnySectionIsRefusedByName(String release, @TempDir Path folder)
      throws IOException {
    FileUtils.copyDirectory(golden(release).toFile(), folder.toFile());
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
    assertThat(seen).contains(SECTIONS.get(release).split("\\s+", -1));
  }

  /** The checksum is made right again, as a faulty writer would leave it. */
  @ParameterizedTest
  @ValueSource(strings = {"1.1.0", "1.2.0"})
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void theCheckBeforePublishingFailsOnlyWithAMessage(String release) throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (Path file :
        files(golden(release)).stream()
            .filter(path -> !path.toString().endsWith(".words"))
            .toList()) {
      byte[] sound = Files.readAllBytes(file);
      for (int offset : sections(sound).values()) {
        for (int round = 0; round < 3; round++) {
          ByteBuffer damaged = ByteBuffer.wrap(sound.clone()).order(ByteOrder.LITTLE_ENDIAN);
          damaged.put(offset + random.nextInt(8), (byte) random.nextInt());
          CRC32C checksum = new CRC32C();
          checksum.update(damaged.array(), 0, sound.length - Integer.BYTES);
          damaged.putInt(sound.length - Integer.BYTES, (int) checksum.getValue());
          try {
            if (file.toString().endsWith(".evidence")) {
              WordEvidence.open("file", damaged).verify();
            } else {
              Shard.open("file", damaged).verify();
            }
          } catch (Failure expected) {
            refused++;
          }
        }
      }
    }
    assertThat(refused).isGreaterThan(100);
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aServerWhoseLiveFileIsCutShortStopsReportingReady(@TempDir Path folder) throws Exception {
    FileUtils.copyDirectory(golden("1.2.0").toFile(), folder.toFile());
    Outcome.Running serve = Outcome.Running.start("serve", "--store=" + folder, "--port=0");
    try {
      String server = serve.url();
      for (Path file : files(folder)) {
        byte[] sound = Files.readAllBytes(file);
        awaitStatus(200, server + "/v1/suggest?q=gar");

        Files.write(file, Arrays.copyOf(sound, sound.length / 2));
        awaitStatus(503, server + "/readyz");
        assertThat(statusOf(server + "/v1/suggest?q=gar")).isEqualTo(503);
        assertThat(statusOf(server + "/healthz")).isEqualTo(200);

        Files.write(file, sound);
        awaitStatus(200, server + "/readyz");
      }
    } finally {
      serve.stop();
    }
  }

  private static void awaitStatus(int status, String url) throws InterruptedException {
    Polling.await(status + " from " + url, () -> statusOf(url) == status);
  }

  private static int statusOf(String url) {
    try {
      return ((HttpURLConnection) URI.create(url).toURL().openConnection()).getResponseCode();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path golden(String release) {
    return Path.of(System.getProperty("project.root"), "cli/src/test/golden", release, "store");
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
