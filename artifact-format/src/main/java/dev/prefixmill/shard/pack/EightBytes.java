package dev.prefixmill.shard.pack;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads and writes eight bytes of an array as one little-endian long. */
public final class EightBytes {
  /** The lowest bit of each byte. */
  public static final long LOW_BITS = 0x0101010101010101L;

  /** The top bit of each byte. */
  public static final long HIGH_BITS = 0x8080808080808080L;

  private static final VarHandle VIEW =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private EightBytes() {}

  public static long load(byte[] bytes, int at) {
    return (long) VIEW.get(bytes, at);
  }

  public static void store(byte[] bytes, int at, long word) {
    VIEW.set(bytes, at, word);
  }

  /**
   * Copies the start of an array in steps of 16 bytes, so it may copy up to 16 more than asked.
   * Most lengths then take one step, which the processor predicts.
   */
  public static void copy(byte[] from, int length, byte[] out, int at) {
    int done = 0;
    do {
      store(out, at + done, load(from, done));
      store(out, at + done + 8, load(from, done + 8));
      done += 16;
    } while (done < length);
  }
}
