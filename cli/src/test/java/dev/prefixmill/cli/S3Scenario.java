package dev.prefixmill.cli;

import static dev.prefixmill.cli.Polling.await;
import static dev.prefixmill.cli.Polling.get;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.runtime.storage.HadoopStorage;
import dev.prefixmill.job.runtime.storage.SmallFiles;
import dev.prefixmill.sample.SampleLog;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.store.VersionState;
import dev.prefixmill.store.storage.Parallel;
import dev.prefixmill.store.storage.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** What {@link S3IT} runs, in a network namespace of its own. */
final class S3Scenario {
  private static final String ENDPOINT = "http://127.0.0.1:8333";
  private static final String STORE = "s3a://site/store";
  private static final Map<String, String> SETTINGS =
      Map.of(
          "endpoint",
          ENDPOINT,
          "endpoint.region",
          "us-east-1",
          "path.style.access",
          "true",
          "access.key",
          "dummy",
          "secret.key",
          "dummy-secret",
          "aws.credentials.provider",
          "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider");
  private static final SampleLog SAMPLE = new SampleLog(Instant.parse("2026-03-01T12:00:00Z"));

  private final Path folder;
  private final Store store = new Store(HadoopStorage.at(STORE));

  private S3Scenario(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] arguments) {
    LoopbackNamespace.inside(
        () -> {
          SparkRuntime.configureLog(false);
          System.setProperty("aws.disableEc2Metadata", "true");
          SETTINGS.forEach(
              (name, value) -> System.setProperty("spark.hadoop.fs.s3a." + name, value));
          startServer(Path.of(arguments[0]), arguments[1]);
          new S3Scenario(Path.of(arguments[0])).run();
        });
  }

  private void run() throws Exception {
    Path log = folder.resolve("searches.csv");
    SAMPLE.write(log);
    Storage logs = HadoopStorage.at("s3a://private/logs");
    logs.replace("2026/03/01/searches.csv", Files.readAllBytes(log));
    String spike = SAMPLE.spikeStart().toString();
    String dead = killAWriter();

    command(
        "compile",
        "--counts",
        "s3a://private/counts",
        "--shards",
        "3",
        "--as-of",
        spike,
        "s3a://private/logs");
    Outcome.of(
            folder.resolve("local"), "compile", "--shards", "3", "--as-of", spike, log.toString())
        .lines();
    LiveBase.assertSame(store, Store.local(folder.resolve("local")));
    String first = store.current(Layer.BASE);

    Outcome.Running server =
        Outcome.Running.start(
            "serve",
            "--store",
            ENDPOINT + "/site/store",
            "--port",
            "0",
            "--cache-dir",
            folder.resolve("cache").toString());
    String url = server.url();
    logs.replace("night.csv", "query,count\nzither strings,900\nzither case,800\n".getBytes(UTF_8));
    assertThat(command("compile", "--incremental", "--as-of", spike, "s3a://private/logs"))
        .contains("Read 2 rows, of which 2 usable.");
    await(() -> get(url + "/v1/suggest?q=zith").contains("zither case"));

    assertThat(
            command("trend", "--as-of", SAMPLE.end().toString(), "s3a://private/logs/2026").get(0))
        .startsWith("Trending");
    await(() -> get(url + "/v1/status").contains(store.current(Layer.OVERLAY)));

    List<String> words = List.of("zither case", "b", "c", "d");
    Parallel.forEach(words, words.size(), word -> command("block", word));
    assertThat(store.rules().blocks()).containsExactlyInAnyOrderElementsOf(words);
    await(() -> !get(url + "/v1/suggest?q=zith").contains("zither case"));
    assertThat(get(url + "/v1/suggest?q=zith")).contains("zither strings");

    command("rollback");
    assertThat(store.current(Layer.BASE)).isEqualTo(first);
    await(() -> !get(url + "/v1/suggest?q=zith").contains("zither"));

    List<String> rivals =
        Parallel.map(
            List.of("tea", "jam"),
            text -> new VersionBuilder().add(text, 1).publish(store, Layer.BASE).version());
    assertThat(rivals).doesNotHaveDuplicates().contains(store.current(Layer.BASE));
    assertThat(store.earlier(Layer.BASE)).containsAnyElementsOf(rivals);

    await(
        () ->
            !store.versions(Layer.BASE).contains(dead)
                || store.state(Layer.BASE, dead) == VersionState.INCOMPLETE);
    store.prune(Layer.BASE, 5);
    assertThat(store.versions(Layer.BASE)).doesNotContain(dead);
    command("inspect", "--verify");
    assertThat(store.storage().list("")).doesNotContain("counts");
    theBucketRefusesTheLoserOfARace();
  }

  /** Kills a compile once it has begun a base, and returns that base's name. */
  private String killAWriter() throws Exception {
    ProcessBuilder compile =
        Outcome.jvm(
            Main.class,
            "compile",
            "--store",
            STORE,
            "--counts",
            "s3a://private/counts",
            "s3a://private/logs");
    SETTINGS.forEach(
        (name, value) -> compile.command().add(1, "-Dspark.hadoop.fs.s3a." + name + "=" + value));
    compile
        .command()
        .addAll(
            1,
            List.of(
                "-Daws.disableEc2Metadata=true",
                "@" + StandaloneCluster.ROOT.resolve("cli/spark.jvm-options")));
    Process writer = compile.inheritIO().start();
    await(() -> !HadoopStorage.at("s3a://private/counts").list("").isEmpty() || !writer.isAlive());
    writer.destroyForcibly().waitFor();
    String version = store.versions(Layer.BASE).get(0);
    assertThat(store.state(Layer.BASE, version)).isEqualTo(VersionState.BUILDING);
    assertThat(store.current(Layer.BASE)).isNull();
    return version;
  }

  private static void theBucketRefusesTheLoserOfARace() throws IOException {
    Configuration settings = new Configuration();
    SETTINGS.forEach((name, value) -> settings.set("fs.s3a." + name, value));
    var file = new org.apache.hadoop.fs.Path("s3a://private/LOCK");
    var bucket = file.getFileSystem(settings);
    SmallFiles.writeIfUnchanged(bucket, file, null, new byte[] {1});
    assertThatIOException()
        .isThrownBy(() -> SmallFiles.writeIfUnchanged(bucket, file, null, new byte[] {2}));
    var seen = bucket.getFileStatus(file);
    SmallFiles.writeIfUnchanged(bucket, file, seen, new byte[] {3});
    assertThatIOException()
        .isThrownBy(() -> SmallFiles.writeIfUnchanged(bucket, file, seen, new byte[] {4}));
    assertThat(HadoopStorage.at("s3a://private/").read("LOCK")).containsExactly(3);
  }

  private static void startServer(Path folder, String weed) throws Exception {
    Path users =
        Files.writeString(
            folder.resolve("users.json"),
            """
        {"identities": [
          {"name": "anonymous", "actions": ["Read:site"]},
          {"name": "job", "actions": ["Admin", "Read", "Write", "List"],
           "credentials": [{"accessKey": "dummy", "secretKey": "dummy-secret"}]}]}
        """);
    new ProcessBuilder(
            weed,
            "server",
            "-dir=" + Files.createDirectory(folder.resolve("data")),
            "-ip=127.0.0.1",
            "-ip.bind=127.0.0.1",
            "-master.telemetry=false",
            "-master.volumeSizeLimitMB=64",
            "-volume.max=60",
            "-s3",
            "-s3.config=" + users)
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("weed.log").toFile())
        .start();
    await(() -> !get(ENDPOINT + "/status").equals("unreachable"));
    Process shell = new ProcessBuilder(weed, "shell", "-master=127.0.0.1:9333").start();
    shell
        .getOutputStream()
        .write("s3.bucket.create -name site\ns3.bucket.create -name private\n".getBytes(UTF_8));
    Outcome.of(shell).lines();
  }

  private static List<String> command(String... line) {
    return Outcome.of(
            Stream.concat(Stream.of(line), Stream.of("--store", STORE)).toArray(String[]::new))
        .lines();
  }
}
