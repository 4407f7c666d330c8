package dev.prefixmill.store.storage;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.prefixmill.error.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Storage in a local folder, or on a mounted file system that supports POSIX locks and atomic
 * renames.
 */
public final class LocalStorage implements Storage {
  private final Path root;

  public LocalStorage(Path root) {
    this.root = root;
  }

  @Override
  public String location(String path) {
    String uri = root.resolve(path).toAbsolutePath().toUri().toString();
    return uri.endsWith("/") ? uri.substring(0, uri.length() - 1) : uri;
  }

  @Override
  public String describe(String path) {
    return root.resolve(path).toString();
  }

  @Override
  public byte @Nullable [] read(String path) {
    Path file = root.resolve(path);
    try (InputStream in = Files.newInputStream(file)) {
      if (Files.size(file) > MAX_READ_BYTES) {
        throw new Failure(file + " is over 64 MB, so it is not the store's own; restore it");
      }
      return in.readAllBytes();
    } catch (NoSuchFileException e) {
      return null;
    } catch (IOException e) {
      throw cannotRead(path, e);
    }
  }

  @Override
  public @Nullable String stamp(String path) {
    try {
      BasicFileAttributes file =
          Files.readAttributes(root.resolve(path), BasicFileAttributes.class);
      return file.size() + " " + file.lastModifiedTime().toInstant() + " " + file.fileKey();
    } catch (NoSuchFileException e) {
      return null;
    } catch (IOException e) {
      throw cannotRead(path, e);
    }
  }

  @Override
  public List<String> list(String folder) {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(root.resolve(folder))) {
      for (Path file : files) {
        names.add(file.getFileName().toString());
      }
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException e) {
      throw cannotRead(folder, e);
    }
    Collections.sort(names);
    return names;
  }

  @Override
  public void createFolder(String folder) {
    try {
      if (!Files.isDirectory(root.resolve(folder))) {
        Files.createDirectories(root.resolve(folder));
      }
    } catch (IOException e) {
      throw cannotWrite(folder, e);
    }
  }

  @Override
  public void replace(String path, byte[] content) {
    Path file = root.resolve(path);
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path temporary = file.resolveSibling(file.getFileName() + "." + unique + TEMPORARY);
    try {
      try (FileChannel out = FileChannel.open(temporary, CREATE_NEW, WRITE)) {
        for (ByteBuffer rest = ByteBuffer.wrap(content); rest.hasRemaining(); ) {
          out.write(rest);
        }
        out.force(true);
      }
      Files.move(temporary, file, ATOMIC_MOVE);
      force(file.toAbsolutePath().resolveSibling(""));
    } catch (IOException e) {
      try {
        Files.deleteIfExists(temporary);
      } catch (IOException also) {
        e.addSuppressed(also);
      }
      throw cannotWrite(path, e);
    }
  }

  @Override
  public void sync(String path) {
    try {
      force(root.resolve(path));
    } catch (IOException e) {
      throw cannotWrite(path, e);
    }
  }

  @Override
  public void rename(String from, String to) {
    try {
      Files.move(root.resolve(from), root.resolve(to), ATOMIC_MOVE);
    } catch (NoSuchFileException e) {
      throw new Failure(
          describe(from) + " is missing; every machine of a job must see the same store", e);
    } catch (IOException e) {
      throw cannotWrite(to, e);
    }
  }

  @Override
  public void delete(String path) {
    if (Files.isDirectory(root.resolve(path), NOFOLLOW_LINKS)) {
      for (String name : list(path)) {
        delete(Path.of(path, name).toString());
      }
    }
    try {
      Files.deleteIfExists(root.resolve(path));
    } catch (IOException e) {
      throw cannotWrite(path, e);
    }
  }

  @Override
  public Lock lock(String path) {
    try {
      return LockFile.acquire(root.resolve(path));
    } catch (IOException e) {
      throw cannotWrite(path, e);
    }
  }

  @Override
  public boolean isLocked(String path) {
    try {
      return LockFile.isHeld(root.resolve(path));
    } catch (NoSuchFileException e) {
      return false;
    } catch (IOException e) {
      throw cannotRead(path, e);
    }
  }

  @Override
  public MappedFile map(String path) {
    try {
      return MappedFile.of(root.resolve(path));
    } catch (NoSuchFileException e) {
      throw DamageMessages.missing(describe(path));
    } catch (IOException e) {
      throw cannotRead(path, e);
    }
  }

  private static void force(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path, READ)) {
      channel.force(true);
    } catch (IOException e) {
      // Some systems cannot sync a folder. They order changes to folders themselves.
      if (!Files.isDirectory(path)) {
        throw e;
      }
    }
  }

  private Failure cannotRead(String path, IOException e) {
    return failure("read", path, e, "check that --store names a store that you may read");
  }

  private Failure cannotWrite(String path, IOException e) {
    return failure("write", path, e, "check that the store is a writable folder with free space");
  }

  private Failure failure(String verb, String path, IOException e, String remedy) {
    return new Failure(
        "cannot " + verb + " " + describe(path) + " (" + reason(e) + "); " + remedy, e);
  }

  private static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof FileAlreadyExistsException || e instanceof NotDirectoryException) {
      return "a file is where a folder belongs";
    }
    String reason = e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
    return reason == null ? e.getClass().getSimpleName() : reason.toLowerCase(Locale.ROOT);
  }

  @Override
  public boolean isRemote() {
    return false;
  }
}
