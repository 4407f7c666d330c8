package dev.prefixmill.store.storage;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A read-only, memory-mapped file. Closing it unmaps it at once, because a server that allocates
 * little may never run the garbage collection that would. Reading after that crashes the JVM, so
 * the owner must count its readers.
 */
public final class MappedFile implements AutoCloseable {
  private static final AtomicInteger OPEN = new AtomicInteger();

  private final MappedByteBuffer buffer;
  private final AtomicBoolean closed = new AtomicBoolean();

  /** Null if the file has no name, so that nobody else can change it. */
  private final @Nullable Path file;

  /** What tells this file from a later one of the same name. */
  private final @Nullable Object fileKey;

  private MappedFile(FileChannel channel, @Nullable Path file) throws IOException {
    if (channel.size() > Integer.MAX_VALUE) {
      throw new IOException("over 2 GB, the limit for a shard");
    }
    this.file = file;
    this.fileKey =
        file == null ? null : Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    this.buffer = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
    OPEN.incrementAndGet();
  }

  public static MappedFile of(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      return new MappedFile(channel, file);
    }
  }

  /** The mapping outlasts the channel. */
  public static MappedFile of(FileChannel channel) throws IOException {
    return new MappedFile(channel, null);
  }

  /** How many files this process has mapped and not yet closed. */
  public static int openCount() {
    return OPEN.get();
  }

  /** Whether the file has lost bytes that are mapped. Reading those fails, or gives zeros. */
  public boolean isCutShort() {
    if (file == null) {
      return false;
    }
    try {
      BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
      return now.size() < buffer.capacity() && Objects.equals(now.fileKey(), fileKey);
    } catch (IOException e) {
      return false; // A mapping outlasts the name of its file.
    }
  }

  public ByteBuffer buffer() {
    return buffer;
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      OPEN.decrementAndGet();
      unmap();
    }
  }

  /** Uses reflection, because {@code --release 17} hides {@code Unsafe} from the compiler. */
  private void unmap() {
    try {
      Class<?> unsafe = Class.forName("sun.misc.Unsafe");
      Field instance = unsafe.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      unsafe.getMethod("invokeCleaner", ByteBuffer.class).invoke(instance.get(null), buffer);
    } catch (ReflectiveOperationException e) {
      // On a JVM that forbids this, the collector unmaps the file later.
    }
  }
}
