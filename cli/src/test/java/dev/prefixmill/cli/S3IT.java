package dev.prefixmill.cli;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Logs, counts and a store in a real S3 server, through Hadoop's S3A. */
class S3IT {
  @Test
  @Timeout(900)
  void aStoreLivesItsWholeLifeInABucket(@TempDir Path folder) throws Exception {
    LoopbackNamespace.run(
        S3Scenario.class,
        folder,
        Installed.connector("s3"),
        Installed.program("seaweedfs/bin/weed"));
  }
}
