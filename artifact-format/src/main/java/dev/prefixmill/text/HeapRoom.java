package dev.prefixmill.text;

/**
 * Stops the building of a long list while the heap still has some room. If it ran out, the error
 * could strike a thread that is answering a request, or end a JVM that is set to exit on it.
 */
final class HeapRoom {
  /** How much may be allocated without asking. Short lists never ask. */
  static final int STEP_BYTES = 1 << 20;

  private static final long RESERVE_BYTES = 16 << 20;

  private HeapRoom() {}

  /** Throws an {@link OutOfMemoryError} unless some bytes fit with a reserve to spare. */
  static void require(long bytes) {
    if (bytes >= STEP_BYTES && free() < bytes + RESERVE_BYTES) {
      System.gc(); // Only a collection tells garbage from what is in use.
      // This asks for more than the first test, or else every step would collect again.
      if (free() < bytes + RESERVE_BYTES * 3 / 2) {
        throw new OutOfMemoryError("no room for a blocklist or an allowlist");
      }
    }
  }

  private static long free() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }
}
