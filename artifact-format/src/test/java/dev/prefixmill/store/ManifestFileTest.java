package dev.prefixmill.store;

import static dev.prefixmill.store.Layer.BASE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManifestFileTest {
  @TempDir Path folder;
  private Store store;
  private String version;
  private Path file;

  @BeforeEach
  void publish() {
    store = Store.local(folder);
    VersionBuilder builder = new VersionBuilder().add("tea", 1).attach("notes.txt", new byte[1]);
    version = builder.publish(store, BASE).version();
    file = folder.resolve("base/" + version + "/manifest.json");
  }

  @Test
  void noFlippedBitGoesUnnoticed() throws IOException {
    byte[] sound = Files.readAllBytes(file);
    for (int bit = 0; bit < 8 * sound.length; bit++) {
      byte[] bytes = sound.clone();
      bytes[bit / 8] ^= (byte) (1 << (bit % 8));
      Files.write(file, bytes);
      assertThatThrownBy(() -> store.manifest(BASE, version), "bit %d", bit)
          .isInstanceOf(Failure.class)
          .hasMessageContaining(file.toString());
    }
  }

  @Test
  void aNewerFormatAsksForAnUpgrade() throws IOException {
    Files.writeString(file, "{\"format\": 4, \"all else\": \"may differ\"}");
    assertThatThrownBy(() -> store.openCurrent(BASE))
        .hasMessageContainingAll("manifest.json has format 4", "newer", "upgrade");
  }

  @ParameterizedTest
  @ValueSource(strings = {"../CURRENT", "/outside", "a/b", "..", "", "a\\\\b"})
  void aFileOutsideTheFolderCannotBeNamed(String name) throws IOException {
    String sound = Files.readString(file);
    for (String listed : new String[] {"0000.shard", "notes.txt"}) {
      rewrite(sound.replace(listed, name));
      assertThatThrownBy(() -> store.openCurrent(BASE))
          .hasMessageContainingAll("manifest.json", "not the name of a file in its folder");
    }
  }

  @Test
  void anotherFoldingIsRefused() throws IOException {
    rewrite(Files.readString(file).replace("unicode-", "unicode-9"));
    assertThatThrownBy(() -> store.openCurrent(BASE)).hasMessageContainingAll("folding", "ICU4J");
  }

  @Test
  void anUnknownFieldIsIgnored() throws IOException {
    rewrite(Files.readString(file).replace("\"match\"", "\"later\": 1, \"match\""));
    assertThat(store.manifest(BASE, version).queries()).isEqualTo(1);
  }

  /** Writes an edited manifest with a checksum that fits it. */
  private void rewrite(String json) throws IOException {
    Map<String, Object> fields = JsonObject.parse(json).toMap();
    fields.remove("crc32c");
    Files.write(file, ManifestEnvelope.write(Manifest.FORMAT, BASE, version, fields));
  }
}
