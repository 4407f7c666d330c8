package dev.prefixmill.job.runtime;

import dev.prefixmill.error.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext$;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A running Spark application: inside this process unless a master is named. */
public final class SparkRuntime implements AutoCloseable {
  public static final String SHUFFLE_PARTITIONS = "spark.sql.shuffle.partitions";
  private static final String LOOPBACK = "127.0.0.1";

  private final SparkSession session;
  private final Consumer<String> progress;

  /** Null if the application is a host's. */
  private final @Nullable Owned owned;

  private record Owned(SparkSession session, SparkScratch scratch) {}

  private SparkRuntime(SparkSession session, @Nullable Owned owned, Consumer<String> progress) {
    this.owned = owned;
    this.session = session;
    this.progress = progress;
  }

  /** Sets how much Spark and Hadoop log. It has effect only before either is first used. */
  public static void configureLog(boolean verbose) {
    System.setProperty("prefixmill.spark.log", verbose ? "info" : "off");
    if (System.getProperty("log4j2.configurationFile") == null) {
      System.setProperty(
          "log4j2.configurationFile", "classpath:dev/prefixmill/job/runtime/log4j2.properties");
    }
  }

  /** Turns the log off, unless {@link #configureLog} has been called. */
  public static void quietUnlessConfigured() {
    if (System.getProperty("prefixmill.spark.log") == null) {
      configureLog(false);
    }
  }

  /**
   * Starts Spark, unless it is running already. System properties named {@code spark.*} override
   * the settings made here.
   *
   * @param master null for the one that {@code spark-submit} gave, or else this machine's cores
   * @param progress receives progress and warnings, a line at a time
   */
  public static SparkRuntime start(@Nullable String master, Consumer<String> progress) {
    SparkRelease.check();
    SparkSession running = Sessions.running();
    if (running != null) {
      return of(running, progress);
    }
    SparkConf conf = new SparkConf();
    String url = master != null ? master : conf.get("spark.master", "local[*]");
    conf.setMaster(url)
        .setIfMissing("spark.app.name", "prefixmill")
        .setIfMissing("spark.ui.enabled", "false")
        .setIfMissing("spark.ui.showConsoleProgress", "false")
        .setIfMissing("spark.shuffle.file.buffer", "128k")
        // What the jobs cache is read twice, which would not repay compressing it.
        .setIfMissing("spark.sql.inMemoryColumnarStorage.compressed", "false")
        // A retried task sends every row where it went before, so this has nothing to find.
        .setIfMissing("spark.sql.shuffle.orderIndependentChecksum.enabled", "false")
        .setIfMissing(
            "spark.sql.shuffle.orderIndependentChecksum.enableFullRetryOnMismatch", "false");
    enableCatalogs(conf);
    if (url.startsWith("local")) {
      conf.setIfMissing("spark.driver.host", LOOPBACK)
          .setIfMissing("spark.driver.bindAddress", LOOPBACK)
          // Otherwise a task that runs out of memory ends this process without a word.
          .setIfMissing("spark.executor.killOnFatalError.depth", "0");
    }
    if (!url.matches("local(\\[.*)?") && !conf.contains("spark.submit.deployMode")) {
      conf.setIfMissing("spark.jars", JobJars.list());
    }
    try {
      boolean hosted = SparkContext$.MODULE$.getActive().isDefined();
      SparkSession session = SparkSession.builder().config(conf).getOrCreate();
      if (hosted) {
        return of(session, progress);
      }

      Owned owned = new Owned(session, new SparkScratch(session.sparkContext(), progress));
      return new SparkRuntime(configure(session), owned, progress);
    } catch (Exception e) { // Scala throws checked exceptions undeclared
      throw new Failure(
          "Spark did not start on %s (%s); check --master, or add --verbose for Spark's log"
              .formatted(url, firstLine(e)),
          e);
    }
  }

  /** Runs in a session that the caller started. It is neither changed nor stopped. */
  public static SparkRuntime of(SparkSession session, Consumer<String> progress) {
    SparkRelease.check();
    return new SparkRuntime(configure(Sessions.copyOf(session)), null, progress);
  }

  private static SparkSession configure(SparkSession session) {
    // The jobs choose their partitions, and a partition's number says what it holds.
    session.conf().set("spark.sql.adaptive.enabled", false);
    // Our groups are too many to hash, and this operator would fall back to sorting them twice.
    session.conf().set("spark.sql.execution.useObjectHashAggregateExec", false);
    if (!session.sparkContext().getConf().get(SHUFFLE_PARTITIONS, "").matches("\\d+")) {
      // Large shuffles name their own number of partitions, and the rest have a few rows.
      session.conf().set(SHUFFLE_PARTITIONS, 1);
    }
    return session;
  }

  /** Turns on the catalogues that are installed, which can be done only before Spark starts. */
  private static void enableCatalogs(SparkConf conf) {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    if (loader.getResource("io/delta/sql/DeltaSparkSessionExtension.class") != null) {
      conf.setIfMissing("spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension")
          .setIfMissing(
              "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog");
    }
    boolean hasMetastore =
        loader.getResource("hive-site.xml") != null
            || conf.contains("spark.hadoop.hive.metastore.uris");
    if (hasMetastore
        && loader.getResource("org/apache/spark/sql/hive/HiveExternalCatalog.class") != null) {
      conf.setIfMissing("spark.sql.catalogImplementation", "hive");
    }
  }

  public SparkSession session() {
    return session;
  }

  public JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(session.sparkContext());
  }

  public Configuration hadoop() {
    return session.sparkContext().hadoopConfiguration();
  }

  /** Whether Spark has ended, as it does when it loses its master. */
  public boolean isStopped() {
    return session.sparkContext().isStopped();
  }

  /**
   * Tells a listener what share of the work that Spark has in hand is done. It is 1 if there is
   * none.
   */
  public void reportTasksTo(DoubleConsumer listener) {
    if (owned != null) {
      session.sparkContext().addSparkListener(new TaskProgress(listener));
    }
  }

  /** Reports progress or a warning. */
  public void say(String line) {
    progress.accept(line);
  }

  /** Runs a job, and brings a fault that the user can mend out of Spark's wrapping. */
  public <T> T run(Supplier<T> job) {
    try {
      return job.get();
    } catch (Exception | OutOfMemoryError | FSError e) {
      throw asFailure(e);
    }
  }

  private static RuntimeException asFailure(Throwable thrown) {
    Throwable root = thrown;
    boolean io = false;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof Failure failure) {
        return failure;
      }
      io |= cause instanceof IOException || cause instanceof UncheckedIOException;
      root = cause;
    }
    if (root instanceof OutOfMemoryError) {
      return new Failure(
          "the job ran out of memory; give it more, as with PREFIXMILL_JAVA_OPTS=-Xmx8g, or raise"
              + " --shards and lower --head",
          thrown);
    }
    if (io) {
      return new Failure(
          "the job could not read or write a file (%s); check the free space and permissions of the store and the temporary folder"
              .formatted(firstLine(root)),
          thrown);
    }
    if (root instanceof SparkException) {
      return new Failure(
          "Spark gave up (%s); run again, with --verbose for Spark's log"
              .formatted(firstLine(root)),
          thrown);
    }
    return thrown instanceof RuntimeException bug ? bug : new IllegalStateException(thrown);
  }

  private static String firstLine(Throwable e) {
    return Objects.toString(e.getMessage(), e.toString()).lines().findFirst().orElse("no reason");
  }

  @Override
  public void close() {
    if (owned != null) {
      try (SparkScratch scratch = owned.scratch()) {
        owned.session().stop();
      }
    }
  }
}
