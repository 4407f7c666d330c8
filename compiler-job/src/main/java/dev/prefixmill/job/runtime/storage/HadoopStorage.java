package dev.prefixmill.job.runtime.storage;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.runtime.Sessions;
import dev.prefixmill.store.storage.MappedFile;
import dev.prefixmill.store.storage.Storage;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A store at a Hadoop URI. HDFS has atomic renames and leases, and so gives what a local disk does.
 * Any other file system is treated as an object store, where writing one whole file is atomic and
 * nothing else is. docs/guides/cluster.md says what each guarantees.
 */
public final class HadoopStorage implements Storage {
  private static final String SPARK_PREFIX = "spark.hadoop.";

  private final FileSystem system;
  private final Path root;
  private final LockProtocol locks;

  private interface PathOperation<T extends @Nullable Object> {
    T on(Path file) throws IOException;
  }

  HadoopStorage(FileSystem system, Path root) {
    this.system = system;
    this.root = system.makeQualified(root);
    this.locks =
        system instanceof DistributedFileSystem hdfs
            ? new HdfsLeaseLocks(hdfs)
            : new HeartbeatLocks(system);
  }

  /**
   * Opens a store with the settings that a job would have: Hadoop's files or a running Spark's,
   * then {@code spark.hadoop.*}.
   */
  public static Storage at(String uri) {
    SparkSession host = Sessions.running();
    Configuration settings =
        host == null
            ? new Configuration()
            : new Configuration(host.sparkContext().hadoopConfiguration());
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.startsWith(SPARK_PREFIX)) {
        settings.set(name.substring(SPARK_PREFIX.length()), System.getProperty(name));
      }
    }
    try {
      Path root = new Path(uri);
      return new HadoopStorage(root.getFileSystem(settings), root);
    } catch (IOException | RuntimeException e) {
      throw new Failure(
          "cannot open the store %s (%s); check the address, HADOOP_CONF_DIR, and that its connector is on HADOOP_CLASSPATH"
              .formatted(uri, reason(e)),
          e);
    }
  }

  @Override
  public String location(String path) {
    return resolve(path).toUri().toString().replaceFirst("/$", "");
  }

  @Override
  public String describe(String path) {
    return resolve(path).toString();
  }

  @Override
  public byte @Nullable [] read(String path) {
    try {
      byte[] content = SmallFiles.read(system, resolve(path), MAX_READ_BYTES + 1);
      if (content != null && content.length > MAX_READ_BYTES) {
        throw new Failure(
            describe(path) + " is over 64 MB, so it is not the store's own; restore it");
      }
      return content;
    } catch (IOException e) {
      throw fault("read", path, e);
    }
  }

  @Override
  public @Nullable String stamp(String path) {
    try {
      FileStatus file = system.getFileStatus(resolve(path));
      return file.getLen() + " " + file.getModificationTime();
    } catch (FileNotFoundException e) {
      return null;
    } catch (IOException e) {
      throw fault("read", path, e);
    }
  }

  @Override
  public List<String> list(String folder) {
    try {
      return Arrays.stream(system.listStatus(resolve(folder)))
          .map(file -> file.getPath().getName())
          .sorted()
          .toList();
    } catch (FileNotFoundException e) {
      return List.of();
    } catch (IOException e) {
      throw fault("read", folder, e);
    }
  }

  @Override
  public void createFolder(String folder) {
    change(folder, system::mkdirs);
  }

  @Override
  public void replace(String path, byte[] content) {
    change(
        path,
        file -> {
          locks.checkStillHeld();
          if (system instanceof DistributedFileSystem hdfs) {
            Path temporary = file.suffix("." + UUID.randomUUID() + TEMPORARY);
            try (FSDataOutputStream out = hdfs.create(temporary, false)) {
              out.write(content);
              out.hsync();
            }
            hdfs.rename(temporary, file, Options.Rename.OVERWRITE);
          } else {
            try (OutputStream out = system.create(file, true)) {
              out.write(content);
            }
          }
          return true;
        });
  }

  /**
   * There is nothing to do. Tasks write HDFS files so that closing them syncs, and an object store
   * has an object once it is closed.
   */
  @Override
  public void sync(String path) {}

  @Override
  public void rename(String from, String to) {
    change(to, file -> system.rename(resolve(from), file));
  }

  @Override
  public void delete(String path) {
    change(path, file -> system.delete(file, true) || !system.exists(file));
  }

  @Override
  public Lock lock(String path) {
    return attempt("lock", path, locks::acquire);
  }

  @Override
  public boolean isLocked(String path) {
    return attempt("read", path, locks::isHeld);
  }

  /** Maps a copy in the temporary folder, whose space is freed when it is unmapped. */
  @Override
  public MappedFile map(String path) {
    return attempt(
        "download",
        path,
        file -> {
          // On Unix the copy loses its name as it is opened, so a kill leaves nothing behind.
          try (InputStream in = system.open(file);
              FileChannel copy =
                  FileChannel.open(
                      Files.createTempFile("prefixmill-", ".shard"),
                      READ,
                      WRITE,
                      DELETE_ON_CLOSE)) {
            in.transferTo(Channels.newOutputStream(copy));
            return MappedFile.of(copy);
          }
        });
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  private Path resolve(String path) {
    return path.isEmpty() ? root : new Path(root, path);
  }

  /** Hadoop reports some faults only by returning false. */
  private void change(String path, PathOperation<Boolean> operation) {
    if (!attempt("write", path, operation)) {
      throw fault("write", path, new IOException("the file system refused"));
    }
  }

  private <T> T attempt(String verb, String path, PathOperation<T> operation) {
    try {
      return operation.on(resolve(path));
    } catch (IOException e) {
      throw fault(verb, path, e);
    }
  }

  private Failure fault(String verb, String path, IOException e) {
    return new Failure(
        "cannot %s %s (%s); check the address, your permissions and the free space"
            .formatted(verb, describe(path), reason(e)),
        e);
  }

  /**
   * Returns only the first line, because a remote exception's message goes on with a stack trace.
   */
  private static String reason(Exception e) {
    String message = Objects.toString(e.getMessage(), e.toString());
    return message.lines().findFirst().orElse("").replaceFirst(";? For more details see.*", "");
  }
}
