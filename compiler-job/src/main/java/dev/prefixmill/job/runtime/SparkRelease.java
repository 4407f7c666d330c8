package dev.prefixmill.job.runtime;

import dev.prefixmill.error.Failure;
import org.apache.spark.package$;

/** The release of Spark on the class path. */
public final class SparkRelease {
  private SparkRelease() {}

  /** Throws if the jobs cannot run on this Spark. Call it before any other use of Spark. */
  public static void check() {
    check(package$.MODULE$.SPARK_VERSION());
  }

  static void check(String version) {
    if (version.matches("([0-2]\\.|3\\.[0-4]\\.).*")) {
      throw new Failure(
          "this is Spark "
              + version
              + ", and Prefixmill needs 3.5 or later; submit it to a newer one, or use the launcher, which brings its own");
    }
  }

  /** Such as 3.5. */
  public static String minor() {
    return package$.MODULE$.SPARK_VERSION().replaceFirst("^(\\d+\\.\\d+).*", "$1");
  }

  /** The version of Scala that ends the names of this Spark's packages, such as 2.12. */
  public static String scala() {
    return scala.util.Properties.versionNumberString().replaceFirst("\\.\\d+$", "");
  }
}
