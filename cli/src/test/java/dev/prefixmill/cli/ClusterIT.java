package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.runtime.storage.HadoopStorage;
import dev.prefixmill.sample.SampleLog;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jars on a real cluster, with the log and the store on HDFS. */
@Timeout(600)
class ClusterIT {
  private static final Path TARGET = StandaloneCluster.ROOT.resolve("cli/target");
  private static final Path JOB_JAR = TARGET.resolve("prefixmill-job.jar");
  private static final SampleLog SAMPLE = new SampleLog(Instant.parse("2026-03-01T12:00:00Z"));
  private static final int SHARDS = 12;

  @TempDir static Path folder;
  private static MiniDFSCluster hdfs;
  private static StandaloneCluster spark;
  private static String log;
  private static Store local;

  @BeforeAll
  @Timeout(600)
  static void start() throws Exception {
    hdfs = Hdfs.start(folder.resolve("hdfs"));
    spark = new StandaloneCluster(folder.resolve("spark"));
    spark.start();

    Path file = folder.resolve("searches.csv");
    SAMPLE.write(file);
    HadoopStorage.at(Hdfs.uri(hdfs, "logs")).replace("searches.csv", Files.readAllBytes(file));
    log = Hdfs.uri(hdfs, "logs/searches.csv");
    local = Store.local(folder.resolve("local"));
    Outcome.of(compile(local.toString(), file.toString())).lines();
  }

  @AfterAll
  static void stop() {
    if (spark != null) {
      spark.close();
    }
    if (hdfs != null) {
      hdfs.shutdown();
    }
  }

  @Test
  void theJobJarBuildsTheSameShardsThoughAnExecutorDiesAndThenFindsTrends() throws Exception {
    String uri = Hdfs.uri(hdfs, "submitted");
    Store store = new Store(HadoopStorage.at(uri));
    Process compile = spark.submit("compile", JOB_JAR, compile(uri, log));
    while (compile.isAlive() && !isWritingShards(store)) {
      Thread.sleep(20);
    }
    assertThat(compile.isAlive()).as(spark.log("compile")).isTrue();
    spark.executors().findFirst().orElseThrow().destroyForcibly();
    assertSucceeds(compile, "compile");
    assertThat(spark.log("compile")).contains("Lost executor");
    LiveBase.assertSame(store, local);

    String end = SAMPLE.end().toString();
    assertSucceeds(
        spark.submit("trend", JOB_JAR, "trend", "--store", uri, "--as-of", end, log), "trend");
    assertThat(store.manifest(Layer.OVERLAY, store.current(Layer.OVERLAY)).queries()).isPositive();
    assertSucceeds(
        spark.submit(
            "evaluate",
            JOB_JAR,
            "evaluate",
            "--store",
            uri,
            "--from",
            SAMPLE.spikeStart().toString(),
            log),
        "evaluate");
    assertThat(spark.log("evaluate")).contains("MRR");
  }

  @Test
  void theLaunchersClassPathBuildsTheSameShardsOnAMaster() throws Exception {
    String uri = Hdfs.uri(hdfs, "launched");
    List<String> line = new ArrayList<>(List.of(compile(uri, log)));
    line.addAll(List.of("--master", spark.url()));
    String classPath =
        TARGET.resolve("prefixmill-cli.jar") + File.pathSeparator + StandaloneCluster.libraries();
    assertSucceeds(spark.java("launched", classPath, Main.class.getName(), line), "launched");
    LiveBase.assertSame(new Store(HadoopStorage.at(uri)), local);
  }

  private static String[] compile(String store, String log) {
    return new String[] {
      "compile",
      "--store",
      store,
      "--shards",
      "" + SHARDS,
      "--as-of",
      SAMPLE.spikeStart().toString(),
      log
    };
  }

  private static boolean isWritingShards(Store store) {
    return store.versions(Layer.BASE).stream()
        .flatMap(version -> store.storage().list("base/" + version).stream())
        .anyMatch(file -> file.endsWith(".shard"));
  }

  private static void assertSucceeds(Process job, String name) throws Exception {
    int code = job.waitFor();
    assertThat(code).as(spark.log(name)).isZero();
  }
}
