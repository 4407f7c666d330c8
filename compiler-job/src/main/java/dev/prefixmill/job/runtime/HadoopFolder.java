package dev.prefixmill.job.runtime;

import dev.prefixmill.error.Failure;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.spark.TaskContext;
import org.apache.spark.util.SerializableConfiguration;

/** A folder on any Hadoop file system, which can be sent to executors. */
public final class HadoopFolder implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Path path;
  private final SerializableConfiguration hadoop;

  private HadoopFolder(Path path, SerializableConfiguration hadoop) {
    this.path = path;
    this.hadoop = hadoop;
  }

  /** The folder at an absolute URI: percent-encoded, or else as Hadoop's own commands take it. */
  public static HadoopFolder at(String uri, Configuration hadoop) {
    return new HadoopFolder(
        parse(uri.replaceAll("(?<=[^/:])/+$", "")), new SerializableConfiguration(hadoop));
  }

  private static Path parse(String uri) {
    try {
      return new Path(new URI(uri));
    } catch (URISyntaxException notEncoded) {
      return new Path(uri);
    }
  }

  /**
   * A file name that no other attempt at the running task uses. Attempts can overlap, so each
   * writes its own file, and only the one that Spark returns is kept.
   */
  public static String attemptName(String stem, String extension) {
    TaskContext task = TaskContext.get();
    boolean first = task.stageAttemptNumber() == 0 && task.attemptNumber() == 0;
    return String.format(
        Locale.ROOT,
        "%s-%05d%s%s",
        stem,
        task.partitionId(),
        first ? "" : "-" + task.taskAttemptId(),
        extension);
  }

  /** The last part of its path. */
  public String name() {
    return path.getName();
  }

  public HadoopFolder child(String name) {
    return new HadoopFolder(path(name), hadoop);
  }

  public Path path() {
    return path;
  }

  public Path path(String name) {
    return new Path(path, name);
  }

  public Configuration hadoop() {
    return hadoop.value();
  }

  public FSDataOutputStream create(String name) throws IOException {
    FileSystem system = system();
    // Closing leaves the data in the data nodes' memory, and a pointer must not outlast its files.
    return system instanceof DistributedFileSystem hdfs
        ? hdfs.createFile(path(name)).overwrite(true).recursive().syncBlock().build()
        : system.create(path(name), true);
  }

  public void write(String name, byte[] bytes) {
    try (OutputStream out = create(name)) {
      out.write(bytes);
    } catch (IOException | FSError e) {
      throw cannotWrite(name, e);
    }
  }

  /** Writes a file that only its owner may read, where the file system has permissions. */
  public void writeOwnerOnly(String name, byte[] bytes) {
    write(name, bytes);
    restrict(path(name), "600");
  }

  /** Like {@link #create}, for such a file. A folder in its name is made likewise. */
  public FSDataOutputStream createOwnerOnly(String name) throws IOException {
    makeParentOf(name);
    FSDataOutputStream out = create(name);
    restrict(path(name), "600");
    return out;
  }

  /** Takes over such a file from another folder. On a local disk the two share its bytes. */
  public void linkOrCopy(HadoopFolder source, String name) throws IOException {
    makeParentOf(name);
    if (system() instanceof RawLocalFileSystem here
        && source.system() instanceof RawLocalFileSystem there) {
      try {
        Files.createLink(
            here.pathToFile(path(name)).toPath(), there.pathToFile(source.path(name)).toPath());
        return;
      } catch (IOException | UnsupportedOperationException noLinks) {
        // The folders may be on two disks, and not every disk has links.
      }
    }
    try (InputStream in = source.open(name);
        OutputStream out = createOwnerOnly(name)) {
      in.transferTo(out);
    }
  }

  private void makeParentOf(String name) {
    if (name.contains("/")) {
      child(name.substring(0, name.lastIndexOf('/'))).makeOwnerOnly();
    }
  }

  /** Creates the folder if need be, and shuts everyone but its owner out of it, likewise. */
  public void makeOwnerOnly() {
    try {
      system().mkdirs(path);
    } catch (IOException e) {
      throw cannotWrite("", e);
    }
    restrict(path, "700");
  }

  private void restrict(Path target, String mode) {
    try {
      system().setPermission(target, new FsPermission(mode));
    } catch (IOException | UnsupportedOperationException ignored) {
      // Object stores and some mounts have no permissions, and a shared folder is another's to
      // guard.
    }
  }

  public FSDataInputStream open(String name) throws IOException {
    return system().open(path(name));
  }

  public byte[] read(String name) throws IOException {
    try (InputStream in = open(name)) {
      return in.readAllBytes();
    }
  }

  public boolean has(String name) {
    try {
      return system().exists(path(name));
    } catch (IOException e) {
      throw cannotRead(name, e);
    }
  }

  /** The names directly inside; none if the folder is absent. */
  public List<String> list() throws IOException {
    try {
      return Arrays.stream(system().listStatus(path)).map(s -> s.getPath().getName()).toList();
    } catch (FileNotFoundException absent) {
      return List.of();
    }
  }

  /** Removes the folder and all in it. */
  public void delete() throws IOException {
    // Hadoop returns false both for a folder that is absent and for one that it could not remove.
    if (!system().delete(path, true) && system().exists(path)) {
      throw new IOException("the file system refused to remove " + path);
    }
  }

  public void deleteIfEmpty() throws IOException {
    if (list().isEmpty()) {
      system().delete(path, false);
    }
  }

  public Failure cannotRead(String name, IOException cause) {
    return new Failure(
        "cannot read %s/%s (%s); check the address and permissions"
            .formatted(this, name, cause.getMessage()),
        cause);
  }

  public Failure cannotWrite(String name, Throwable cause) {
    return new Failure(
        "cannot write %s/%s (%s); check the free space and permissions there"
            .formatted(this, name, cause.getMessage()),
        cause);
  }

  /** Our files carry their own checksums, so Hadoop's local {@code .crc} files would be litter. */
  private FileSystem system() throws IOException {
    FileSystem system = path.getFileSystem(hadoop.value());
    return system instanceof ChecksumFileSystem summed ? summed.getRawFileSystem() : system;
  }

  @Override
  public String toString() {
    return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
  }
}
