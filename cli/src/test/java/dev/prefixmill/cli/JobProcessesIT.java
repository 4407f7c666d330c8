package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Spark commands as real processes: killed, short of disk, and left running. */
@Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class JobProcessesIT {
  private static final String NOON = "2026-03-01T12:00:00Z";

  private final List<Process> started = new ArrayList<>();
  @TempDir Path folder;
  private Path storeFolder;
  private Store store;

  @BeforeEach
  void name() {
    storeFolder = folder.resolve("store");
    store = Store.local(storeFolder);
  }

  @AfterEach
  void stop() throws InterruptedException {
    for (Process process : started) {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void compileKilledAtAnyStepLeavesTheStoreServingAndItsCountsUsable() throws Exception {
    Outcome first = Outcome.of(start("compile", "--store", storeFolder, log("a.csv", "tea", 5)));
    assertThat(first.lines()).last().asString().startsWith("Published base");
    assertThat(first.err().lines()).allMatch(line -> line.endsWith("..."));

    Path next = log("b.csv", "tea", 7);
    for (String sign :
        List.of(
            "counts/%s/part-00000.parquet",
            "base/%s/attempt-00000.shard", "base/%s/manifest.json")) {
      List<String> before = store.versions(Layer.BASE);
      Process compile = start("compile", "--store", storeFolder, "--incremental", next);
      killWhen(
          compile,
          () ->
              store.versions(Layer.BASE).stream()
                  .filter(version -> !before.contains(version))
                  .anyMatch(version -> Files.exists(storeFolder.resolve(sign.formatted(version)))));
      assertThat(Outcome.of(storeFolder, "query", "t").lines()).containsExactly("tea");
    }

    Outcome.of(storeFolder, "compile", "--incremental", next.toString()).lines();
    assertThat(Outcome.of(storeFolder, "query", "--explain", "t").out()).contains("12 votes");
    Outcome.of(storeFolder, "inspect", "--verify").lines();
    assertThat(storeFolder.resolve("counts").toFile().list())
        .containsExactlyInAnyOrderElementsOf(store.versions(Layer.BASE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"java.io.tmpdir", "spark.local.dir", "SPARK_LOCAL_DIRS"})
  @DisabledOnOs(OS.WINDOWS)
  void scratchIsPrivateAndTheNextRunRemovesItOnlyOnceItsRunIsDead(String setting) throws Exception {
    Path scratch = Files.createDirectory(folder.resolve("scratch"));
    new VersionBuilder().add("tea", 1000).publish(store, Layer.BASE);
    Path log = log("now.csv", "tent", 40);
    Process trend =
        startIn(
            setting,
            scratch,
            "trend",
            "--store",
            storeFolder,
            "--as-of",
            NOON,
            "--every",
            "1h",
            log);
    assertThat(trend.inputReader(UTF_8).readLine()).isNotNull();
    Path blocks =
        scratch.toFile().listFiles((in, name) -> name.startsWith("blockmgr-"))[0].toPath();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(blocks)))
        .isEqualTo("rwx------");

    Object[] next = {"evaluate", "--store", storeFolder, log};
    Outcome.of(startIn(setting, scratch, next)).lines();
    assertThat(blocks).isNotEmptyDirectory();
    killWhen(trend, () -> true);
    assertThat(blocks).isNotEmptyDirectory();
    Outcome.of(startIn(setting, scratch, next)).lines();
    assertThat(scratch).isDirectoryNotContaining("glob:**/blockmgr-*");
  }

  @Test
  void uploadsAreBufferedInTheScratchFolder() {
    Configuration madeBeforeSpark = new Configuration();
    try (SparkRuntime spark = SparkRuntime.start("local[1]", line -> {})) {
      assertThat(madeBeforeSpark.get("fs.s3a.buffer.dir")).contains("blockmgr-");
    }
    assertThat(madeBeforeSpark.get("fs.s3a.buffer.dir")).doesNotContain("blockmgr-");
  }

  @Test
  void trendOutlivesAFailedRoundAndAKillLeavesTheStoreServing() throws Exception {
    new VersionBuilder().add("tea", 1000).publish(store, Layer.BASE);
    Path log = folder.resolve("now.csv");
    Object[] repeating = {"trend", "--store", storeFolder, "--as-of", NOON, "--every", "0.2s", log};
    Process trend = start(repeating);
    assertThat(trend.errorReader(UTF_8).lines().anyMatch(line -> line.contains("round failed")))
        .isTrue();
    Files.move(log("part.csv", "tent", 40), log);
    killWhen(trend, () -> !store.versions(Layer.OVERLAY).isEmpty());
    assertThat(Outcome.of(storeFolder, "query", "t").lines()).contains("tea");

    String before = store.current(Layer.OVERLAY);
    killWhen(
        start(repeating),
        () -> {
          List<String> versions = store.versions(Layer.OVERLAY);
          String live = store.current(Layer.OVERLAY);
          return live != null
              && !live.equals(before)
              && !versions.get(versions.size() - 1).equals(live);
        });
    assertThat(Outcome.of(storeFolder, "query", "ten").lines()).startsWith("tent\t(trending)");
    Outcome.of(storeFolder, "inspect", "--verify").lines();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aWriteThatTheSystemRefusesIsOneSentenceAndChangesNothing() throws Exception {
    String live = new VersionBuilder().add("tea", 9).publish(store, Layer.BASE).version();
    StringBuilder rows = new StringBuilder("query,count\n");
    for (long i = 1; i < 60_000; i++) {
      rows.append("item ").append(Long.toString(i * 2_654_435_761L, 36)).append(",5\n");
    }
    Path log = Files.writeString(folder.resolve("large.csv"), rows);
    ProcessBuilder limited = jvm("compile", "--store", storeFolder, log);
    // In blocks of 512 bytes: room to unpack native libraries, but not for the rows.
    limited.command().addAll(0, List.of("sh", "-c", "ulimit -f 2400; exec \"$@\"", "sh"));
    Outcome outcome = Outcome.of(limited.start());

    assertThat(outcome.code()).as(outcome.err()).isEqualTo(1);
    assertThat(outcome.err()).contains("free space").doesNotContain("\tat ");
    assertThat(store.versions(Layer.BASE)).containsExactly(live);
    assertThat(storeFolder.resolve("counts")).isEmptyDirectory();
  }

  @Test
  void theDemoServesATrendAndCleansUpAfterItself() throws Exception {
    Process demo =
        start(
            Outcome.examples("demo").get(0).stream()
                .map(word -> word.replaceFirst("^\\d+$", "0"))
                .toArray());
    BufferedReader out = demo.inputReader(UTF_8);
    String open = out.lines().filter(line -> line.startsWith("Open ")).findFirst().orElseThrow();
    Path demoStore = Path.of(out.readLine().replaceFirst(".*--store ", ""));
    URI trending = URI.create(open.replaceFirst("Open (\\S+).*", "$1v1/trending"));
    try (InputStream reply = trending.toURL().openStream()) {
      assertThat(new String(reply.readAllBytes(), UTF_8)).contains("paddling pool");
    }
    Store served = Store.local(demoStore);
    assertThat(served.manifest(Layer.OVERLAY, served.current(Layer.OVERLAY)).expiresAt())
        .isAfter(Instant.now().plusSeconds(30 * 86_400));
    demo.destroy();
    demo.waitFor();
    assertThat(demoStore).doesNotExist();
  }

  @Test
  void wrongUsageIsRefusedBeforeSparkStarts() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Outcome.of("demo", "--port", "" + taken.getLocalPort()).assertRefused(1, "--port");
    }
    Outcome.of(storeFolder, "compile", "--shards", "0", "a.csv").assertRefused(2, "--shards");
    Outcome.of(storeFolder, "compile", "--half-life", "7", "a.csv").assertRefused(2, "none");
    Outcome.of(storeFolder, "compile", "--blocklist", "absent.txt", "a.csv")
        .assertRefused(1, "absent.txt");
    Outcome.of(folder, "trend", "--window", "0", "a.csv").assertRefused(2, "--window");
    Outcome.of(folder, "trend", "a.csv").assertRefused(1, "prefixmill compile");
    Outcome.of(folder, "evaluate", "a.csv").assertRefused(1, "prefixmill compile");
  }

  /** Spark would refuse this master, so the message shows that it was not started. */
  @Test
  void aMissingLogIsNamedBeforeSparkStarts() {
    String absent = folder.resolve("absent.csv").toString();
    Outcome.of(storeFolder, "compile", "--master", "none", absent)
        .assertRefused(1, "prefixmill: there is no file", "absent.csv");
    assertThat(storeFolder).doesNotExist();
    new VersionBuilder().add("tea", 9).publish(store, Layer.BASE);
    for (String command : List.of("trend", "evaluate")) {
      Outcome.of(storeFolder, command, "--master", "none", absent).assertRefused(1, "absent.csv");
    }
  }

  private Path log(String name, String query, int count) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        "query,count,time\n" + query + "," + count + ",2026-03-01T11:59:00Z\n");
  }

  private ProcessBuilder jvm(Object... arguments) {
    ProcessBuilder builder = Outcome.jvm(Main.class, arguments);
    Path options = Path.of(System.getProperty("project.root"), "cli", "spark.jvm-options");
    // A killed Spark leaves its temporary files, so they go where the test removes them.
    builder.command().addAll(1, List.of("@" + options, "-Djava.io.tmpdir=" + folder));
    return builder;
  }

  private Process start(Object... arguments) throws IOException {
    Process process = jvm(arguments).start();
    started.add(process);
    return process;
  }

  /** Starts a command whose scratch folder is named by a property or a variable. */
  private Process startIn(String setting, Path scratch, Object... arguments) throws IOException {
    ProcessBuilder builder = jvm(arguments);
    if (setting.contains(".")) {
      builder.command().add(builder.command().indexOf("-cp"), "-D" + setting + "=" + scratch);
    } else {
      builder.environment().put(setting, scratch.toString());
    }
    Process process = builder.start();
    started.add(process);
    return process;
  }

  private static void killWhen(Process process, BooleanSupplier moment)
      throws InterruptedException {
    while (process.isAlive() && !moment.getAsBoolean()) {
      LockSupport.parkNanos(1_000_000);
    }
    assertThat(process.destroyForcibly().waitFor()).as("the status of a kill -9").isEqualTo(137);
  }
}
