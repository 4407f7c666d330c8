package dev.prefixmill.suggest.live;

/** The last reader of a replaced index leaves the unmapping to a thread of its own. */
public final class Unmapping {
  private Unmapping() {}

  /** Waits for those threads, so that a test can count what is still mapped. */
  public static void await() throws InterruptedException {
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().equals("prefixmill-unmap")) {
        thread.join();
      }
    }
  }
}
