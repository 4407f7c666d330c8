package dev.prefixmill.job.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class ScratchFolderTest {
  @TempDir Path temporary;
  @TempDir Path elsewhere;

  @Test
  void onlyItsOwnerCanEnterItAndClosingRemovesIt() throws IOException {
    try (ScratchFolder scratch = claim("blockmgr-1")) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(scratch.path())))
          .isEqualTo("rwx------");
    }
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void theNextRunRemovesADeadFolderButNotALiveOneOrAnotherProgramsFolder() throws IOException {
    Path foreign = Files.createDirectory(temporary.resolve("blockmgr-foreign"));
    try (ScratchFolder live = claim("blockmgr-live")) {
      Path dead = dead(temporary.resolve("blockmgr-dead"));
      claim("blockmgr-next").close();
      assertThat(dead).doesNotExist();
      assertThat(live.path()).isNotEmptyDirectory();
      assertThat(foreign).exists();
    }
  }

  @Test
  void noLinkIsFollowed() throws IOException {
    Path target = dead(elsewhere.resolve("target"));
    Path link = Files.createSymbolicLink(temporary.resolve("blockmgr-link"), target);
    Path dead = dead(temporary.resolve("blockmgr-dead"));
    Files.createSymbolicLink(dead.resolve("link"), target);
    claim("blockmgr-next").close();
    assertThat(dead).doesNotExist();
    assertThat(link).isSymbolicLink();
    assertThat(target.resolve("0c/shuffle.data")).exists();
  }

  @Test
  void anotherUsersFolderStays() throws IOException {
    Path dead = dead(temporary.resolve("blockmgr-dead"));
    ScratchFolder.removeDead(
        temporary,
        temporary.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
    assertThat(dead.resolve("0c/shuffle.data")).exists();
  }

  private ScratchFolder claim(String name) throws IOException {
    return ScratchFolder.claim(Files.createDirectory(temporary.resolve(name)));
  }

  /** What a killed run leaves: the files of a claim, on which nobody holds a lock. */
  private static Path dead(Path folder) throws IOException {
    Files.writeString(Files.createDirectories(folder.resolve("0c")).resolve("shuffle.data"), "tea");
    Files.createFile(folder.resolve("prefixmill.lock"));
    Files.createFile(folder.resolve("prefixmill.claimed"));
    return folder;
  }
}
