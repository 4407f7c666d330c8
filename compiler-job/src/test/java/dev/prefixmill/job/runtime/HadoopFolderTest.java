package dev.prefixmill.job.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HadoopFolderTest {
  @TempDir Path disk;

  /** Answers as the local file system does where it lacks the permission to delete. */
  public static final class Keeping extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("keeping:///");
    }

    @Override
    public boolean delete(org.apache.hadoop.fs.Path path, boolean recursive) {
      return false;
    }
  }

  @BeforeAll
  static void quiet() {
    SparkRuntime.configureLog(false);
  }

  @Test
  void aRefusedDeleteIsAFaultUnlessTheFolderIsAbsent() throws IOException {
    Configuration hadoop = new Configuration();
    hadoop.set("fs.keeping.impl", Keeping.class.getName());
    HadoopFolder folder = HadoopFolder.at("keeping://" + disk.toUri().getRawPath(), hadoop);
    folder.child("absent").delete();
    assertThatThrownBy(folder::delete).hasMessageContaining("refused to remove");
  }

  @Test
  void aSpaceMayBeEncodedOrNot() {
    HadoopFolder.at("file://" + disk + "/my counts", new Configuration()).write("a", new byte[1]);
    HadoopFolder.at(disk.toUri() + "my%20counts/", new Configuration()).write("b", new byte[1]);
    assertThat(disk.resolve("my counts").toFile().list()).containsExactlyInAnyOrder("a", "b");
  }
}
