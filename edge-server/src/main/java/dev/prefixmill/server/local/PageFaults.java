package dev.prefixmill.server.local;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Watches the process's major page faults, which are reads of a mapped file that had to wait for
 * the disk. A version is read whole before it is served, so they mean that memory is short or a
 * version is being loaded. Only Linux tells of them.
 */
final class PageFaults implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofMillis(100);
  static final int QUIET_POLLS = 100;

  /** The place of {@code majflt} among the fields after the command's name. */
  private static final int FIELD = 9;

  private final Path stat;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "prefixmill-page-faults");
            thread.setDaemon(true);
            return thread;
          });
  private long faults;
  private int pollsLeft;
  private volatile boolean recent;

  PageFaults(Path stat) {
    this.stat = stat;
    faults = read();
  }

  static PageFaults watch() {
    PageFaults watcher = new PageFaults(Path.of("/proc/self/stat"));
    if (watcher.faults >= 0) {
      var unused =
          watcher.timer.scheduleWithFixedDelay(
              watcher::poll, 0, INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
    }
    return watcher;
  }

  /** Whether there was a fault in the last ten seconds. */
  boolean areRecent() {
    return recent;
  }

  void poll() {
    long now = read();
    pollsLeft = now > faults ? QUIET_POLLS : Math.max(0, pollsLeft - 1);
    faults = Math.max(faults, now);
    recent = pollsLeft > 0;
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private long read() {
    try {
      String line = Files.readString(stat, StandardCharsets.ISO_8859_1);
      return Long.parseLong(line.substring(line.lastIndexOf(')') + 2).split(" ", -1)[FIELD]);
    } catch (IOException | IndexOutOfBoundsException | NumberFormatException e) {
      return -1;
    }
  }
}
