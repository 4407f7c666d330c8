package dev.prefixmill.job.runtime;

import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Finds the session of a host, such as a notebook, and keeps the jobs' settings out of it. */
public final class Sessions {
  private Sessions() {}

  /** The session that is running in this process, if there is one. */
  public static @Nullable SparkSession running() {
    return Stream.of(SparkSession.getActiveSession(), SparkSession.getDefaultSession())
        .filter(found -> found.isDefined() && !found.get().sparkContext().isStopped())
        .map(found -> found.get())
        .findFirst()
        .orElse(null);
  }

  /** A session with the same cluster, catalogues and settings, whose settings can change alone. */
  public static SparkSession copyOf(SparkSession original) {
    SparkSession copy = original.newSession();
    RuntimeConfig settings = copy.conf();
    scala.collection.immutable.Map<String, String> inherited = settings.getAll();
    // Only what was set since the start is missing, and all of that can be set again.
    for (var all = original.conf().getAll().iterator(); all.hasNext(); ) {
      var setting = all.next();
      if (!inherited.get(setting._1()).contains(setting._2())) {
        try {
          settings.set(setting._1(), setting._2());
        } catch (Exception fixedAtStart) {
          // A session's builder can record a setting that Spark takes only when it starts.
        }
      }
    }
    return copy;
  }

  /**
   * The settings that Spark has or will have. Hadoop caches a file system with those that it was
   * first opened with.
   */
  public static Configuration hadoop() {
    SparkSession host = running();
    return host == null
        ? SparkHadoopUtil.get().newConfiguration(new SparkConf())
        : host.sparkContext().hadoopConfiguration();
  }
}
