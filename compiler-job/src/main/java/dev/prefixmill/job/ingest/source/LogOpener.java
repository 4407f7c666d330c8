package dev.prefixmill.job.ingest.source;

import java.io.IOException;
import java.io.InputStream;

/** Gives the bytes of logs, so that parsing need not know where they are kept. */
@FunctionalInterface
public interface LogOpener {
  InputStream open(LogFile file, long offset) throws IOException;
}
