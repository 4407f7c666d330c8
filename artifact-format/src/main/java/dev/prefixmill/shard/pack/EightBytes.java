package dev.prefixmill.shard.pack;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Eight bytes of an array as one long, the first lowest. */
public final class EightBytes {
  /** A one in each byte. */
  public static final long ONES = 0x0101010101010101L;

  /** The top bit of each byte. */
  public static final long TOPS = 0x8080808080808080L;

  private static final VarHandle VIEW =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private EightBytes() {}

  public static long load(byte[] bytes, int at) {
    return (long) VIEW.get(bytes, at);
  }

  public static void store(byte[] bytes, int at, long word) {
    VIEW.set(bytes, at, word);
  }

  /** Copies the start of an array, and up to 16 bytes more: few lengths then need a branch. */
  public static void copy(byte[] from, int length, byte[] out, int at) {
    int done = 0;
    do {
      store(out, at + done, load(from, done));
      store(out, at + done + 8, load(from, done + 8));
      done += 16;
    } while (done < length);
  }
}
