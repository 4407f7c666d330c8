package dev.prefixmill.job.ingest.source;

import java.io.IOException;
import java.io.InputStream;

/** Opens a log at a byte offset, so that parsers need not know where logs are stored. */
@FunctionalInterface
public interface LogOpener {
  InputStream open(LogFile file, long offset) throws IOException;
}
