package dev.prefixmill.job.ingest;

import java.io.IOException;
import java.io.InputStream;

/** Gives the bytes of logs, so that parsing need not know where they are kept. */
@FunctionalInterface
interface Opener {
  InputStream open(LogFile file, long offset) throws IOException;
}
