package dev.prefixmill.job.runtime.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.storage.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIOException;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeartbeatLocksTest {
  private FileSystem disk;
  private Path lock;

  @BeforeEach
  void open(@TempDir java.nio.file.Path folder) throws IOException {
    SparkRuntime.configureLog(false);
    disk = new RawLocalFileSystem();
    disk.initialize(URI.create("file:///"), new Configuration());
    lock = new Path(folder.resolve("LOCK").toUri());
  }

  @Test
  void aLockIsHeldInTheMiddleOfAHeartbeat() throws IOException {
    OutputStream beat = disk.create(lock, true);
    FileSystem endsTheBeatAfterALook =
        new FilterFileSystem(disk) {
          @Override
          public FileStatus getFileStatus(Path file) throws IOException {
            FileStatus status = super.getFileStatus(file);
            if (status.getLen() == 0) {
              try (beat) {
                beat.write("another machine".getBytes(UTF_8));
              }
            }
            return status;
          }
        };
    assertThat(new HeartbeatLocks(endsTheBeatAfterALook).isHeld(lock)).isTrue();
  }

  @Test
  void aFileThatStaysEmptyIsFreeAndSoIsAReleasedOne() throws IOException {
    disk.create(lock, true).close();
    HeartbeatLocks locks = new HeartbeatLocks(disk);
    try (Storage.Lock held = locks.tryAcquire(lock)) {
      assertThat(held).isNotNull();
      assertThat(locks.isHeld(lock)).isTrue();
    }
    assertThat(locks.isHeld(lock)).isFalse();
  }

  @Test
  void aLockOrAPointerThatIsReplacedAsItIsReadIsReadAgain() throws IOException {
    assertThat(new HeartbeatLocks(replacedAtFirstRead("a rival")).tryAcquire(lock)).isNull();
    Storage bucket = new HadoopStorage(replacedAtFirstRead("newer"), lock.getParent());
    assertThat(bucket.read(lock.getName())).asString(UTF_8).isEqualTo("newer");
  }

  @Test
  void aWriterThatHasLostItsLockMovesNoPointer() throws IOException {
    Storage bucket = new HadoopStorage(disk, lock.getParent());
    try (Storage.Lock held = bucket.lock(lock.getName())) {
      bucket.replace("CURRENT", "first".getBytes(UTF_8));
      try (OutputStream rival = disk.create(lock, true)) {
        rival.write("another machine".getBytes(UTF_8));
      }
      assertThatThrownBy(() -> bucket.replace("CURRENT", "late".getBytes(UTF_8)))
          .hasMessageContaining("lost the lock");
    }
    assertThat(bucket.read("CURRENT")).asString(UTF_8).isEqualTo("first");
    assertThat(bucket.isLocked(lock.getName())).isTrue();
  }

  /** Fails that read, as S3A does. */
  private FileSystem replacedAtFirstRead(String content) {
    AtomicBoolean replaced = new AtomicBoolean();
    return new FilterFileSystem(disk) {
      @Override
      public FSDataInputStream open(Path file, int bufferSize) throws IOException {
        if (replaced.getAndSet(true)) {
          return super.open(file, bufferSize);
        }
        try (OutputStream out = disk.create(file, true)) {
          out.write(content.getBytes(UTF_8));
        }
        throw new PathIOException(file.toString(), "changed since it was opened");
      }
    };
  }
}
