package dev.prefixmill.shard.pack;

import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Loads from a direct buffer by address, through {@code Unsafe}. On Java 17 every {@link
 * ByteBuffer} read reloads the buffer's fields, which costs a lookup an eighth of its time. Callers
 * must check their own bounds.
 */
final class DirectMemory {
  private record Access(Object unsafe, LongUnaryOperator load, Method field, Object address) {}

  private static final @Nullable Access ACCESS = access();

  /**
   * This is a lambda because the deep call chain of a method handle stops the JIT from inlining its
   * callers.
   */
  static final @Nullable LongUnaryOperator LOAD = ACCESS == null ? null : ACCESS.load();

  private DirectMemory() {}

  static long addressOf(ByteBuffer direct) {
    try {
      return ACCESS == null
          ? 0
          : (long) ACCESS.field().invoke(ACCESS.unsafe(), direct, ACCESS.address());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot find a buffer's address", e);
    }
  }

  /** Returns null if the JVM forbids such loads or the processor is big-endian. */
  private static @Nullable Access access() {
    if (!ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN)) {
      return null;
    }
    try {
      Class<?> type = Class.forName("sun.misc.Unsafe");
      Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      Object unsafe = instance.get(null);
      Object address =
          type.getMethod("objectFieldOffset", Field.class)
              .invoke(unsafe, Buffer.class.getDeclaredField("address"));
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      MethodType load = MethodType.methodType(long.class, long.class);
      Object lambda =
          LambdaMetafactory.metafactory(
                  lookup,
                  "applyAsLong",
                  MethodType.methodType(LongUnaryOperator.class, type),
                  load,
                  lookup.findVirtual(type, "getLong", load),
                  load)
              .getTarget()
              .invoke(unsafe);
      return new Access(
          unsafe,
          (LongUnaryOperator) lambda,
          type.getMethod("getLong", Object.class, long.class),
          address);
    } catch (Throwable e) {
      return null;
    }
  }
}
