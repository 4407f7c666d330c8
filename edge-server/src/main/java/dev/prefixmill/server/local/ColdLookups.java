package dev.prefixmill.server.local;

import dev.prefixmill.server.http.LookupWorkers;
import dev.prefixmill.server.net.ConnectionLimits;
import org.jspecify.annotations.Nullable;

/**
 * Threads for the lookups of all a server's stores while those may wait for the disk. Such a lookup
 * must not hold up the other connections of an I/O thread.
 */
public final class ColdLookups implements AutoCloseable {
  private static final int THREADS = 8;

  /** As many as there can be connections, so that none is refused. */
  private static final int MAX_QUEUED = ConnectionLimits.MAX_CONNECTIONS;

  private final PageFaults pageFaults = PageFaults.watch();
  private final LookupWorkers workers = LookupWorkers.start(THREADS, MAX_QUEUED);

  @Nullable LookupWorkers workersIfNeeded() {
    return pageFaults.areRecent() ? workers : null;
  }

  @Override
  public void close() {
    pageFaults.close();
    workers.close();
  }
}
