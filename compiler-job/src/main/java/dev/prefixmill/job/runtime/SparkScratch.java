package dev.prefixmill.job.runtime;

import dev.prefixmill.error.Failure;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;

/** The {@link ScratchFolder}s of a Spark that this process started. */
final class SparkScratch implements AutoCloseable {
  /** Under this, Hadoop's connectors buffer the files that they upload, such as the counts. */
  private static final String HADOOP_TEMPORARY = "hadoop.tmp.dir";

  private final List<ScratchFolder> folders = new ArrayList<>();
  private final Consumer<String> warn;
  private boolean movedHadoop;

  /**
   * Claims the folders for shuffles and cached rows, which are still empty. Spark is asked where it
   * has put them, since SPARK_LOCAL_DIRS or a cluster's manager overrides any place that we name.
   */
  SparkScratch(SparkContext spark, Consumer<String> warn) {
    this.warn = warn;
    try {
      for (File folder : spark.env().blockManager().diskBlockManager().localDirs()) {
        folders.add(ScratchFolder.claim(folder.toPath()));
      }
      ScratchFolder.removeDead(
          Path.of(System.getProperty("java.io.tmpdir")), Files.getOwner(folders.get(0).path()));
      moveHadoop(spark.hadoopConfiguration());
    } catch (IOException | Failure e) {
      warn.accept(
          "Warning: Spark's scratch folder cannot be guarded (%s); clear it if this run is killed."
              .formatted(e.getMessage()));
    }
  }

  /** Uses a system property, because that also reaches the file systems that are open already. */
  private void moveHadoop(Configuration hadoop) {
    String[] sources = hadoop.getPropertySources(HADOOP_TEMPORARY);
    boolean isDefault = sources != null && List.of(sources).equals(List.of("core-default.xml"));
    if (isDefault && System.getProperty(HADOOP_TEMPORARY) == null) {
      System.setProperty(HADOOP_TEMPORARY, folders.get(0).path().resolve("hadoop").toString());
      movedHadoop = true;
    }
  }

  @Override
  public void close() {
    if (movedHadoop) {
      System.clearProperty(HADOOP_TEMPORARY);
    }
    for (ScratchFolder folder : folders) {
      try {
        folder.close();
      } catch (Failure e) {
        warn.accept("Warning: could not remove " + folder.path() + ".");
      }
    }
  }
}
