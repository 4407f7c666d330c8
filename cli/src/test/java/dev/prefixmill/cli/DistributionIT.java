package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.cli.command.Commands;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The archive, unpacked under a path with spaces and run through a symbolic link. */
@Timeout(300)
class DistributionIT {
  private static final Path TARGET = Path.of(System.getProperty("project.root"), "cli/target");

  @TempDir static Path folder;
  private static Path home;

  @BeforeAll
  @Timeout(300)
  static void unpackAndCompile() throws Exception {
    home = unpack("my tools/prefixmill");
    Files.createSymbolicLink(folder.resolve("pm"), Path.of("my tools/prefixmill/bin/prefixmill"));
    Files.writeString(folder.resolve("my log.csv"), "query,count\ngarden hose,9\nGärten,5\n");
    run("./pm", "compile", "--store", "my store", "my log.csv").lines();
  }

  @Test
  void itAnswersFromWhatItCompiled() throws Exception {
    Outcome answer = run("./pm", "query", "--store", "my store", "gar");
    assertThat(answer.lines()).containsExactly("garden hose", "Gärten");
    assertThat(answer.err()).isEmpty();
    assertThat(run("./pm", "query", "--store", "my store", "--explain", "garden hose").out())
        .contains("9 votes");
  }

  @Test
  void jobsStartFromAnArchiveOfClassesAndPassOverAStaleOneInSilence() throws Exception {
    // Java 17 archives no class whose path has a space.
    Path plain = unpack("plain");
    ProcessBuilder compile =
        command(plain.resolve("bin/prefixmill"), "compile", "--store", "other store", "my log.csv");
    compile.environment().put("PREFIXMILL_JAVA_OPTS", "-Xlog:class+load:file=loaded.log");
    String shared = "org.apache.spark.SparkContext source: shared objects file";

    assertThat(run(plain.resolve("bin/prefixmill-archive-classes")).lines()).isEmpty();
    Outcome.of(compile.start()).lines();
    assertThat(Files.readString(folder.resolve("loaded.log")).contains(shared)).isTrue();

    try (Stream<Path> jars = Files.list(plain.resolve("lib/jars"))) {
      for (Path jar : jars.toList()) {
        Files.setLastModifiedTime(jar, FileTime.fromMillis(1_000_000));
      }
    }
    Outcome stale = Outcome.of(compile.start());
    assertThat(stale.lines()).first().asString().startsWith("Read 2 rows");
    assertThat(stale.err().lines()).allMatch(line -> line.endsWith("..."));
    assertThat(Files.readString(folder.resolve("loaded.log")).contains(shared)).isFalse();
  }

  @Test
  void itServesLookupsThePageAndMetrics() throws Exception {
    Process server =
        command("./pm", "serve", "--store", "my store", "--port", "0")
            .redirectErrorStream(true)
            .start();
    try (BufferedReader lines = server.inputReader(UTF_8)) {
      String announced = lines.lines().filter(line -> line.contains("http://")).findFirst().get();
      String url = announced.replaceAll(".*(http://127[.0-9]+:\\d+).*", "$1");
      assertThat(get(url + "/v1/suggest?q=grden")).contains("\"garden hose\"");
      assertThat(get(url + "/")).contains("prefixmill.js");
      assertThat(get(url + "/metrics")).contains("prefixmill_requests_total");
    } finally {
      server.destroyForcibly().waitFor();
    }
  }

  @Test
  void theServerJarHasNoSparkAndSaysSoWhenItIsNeeded() throws Exception {
    Path jar = home.resolve("lib/prefixmill-server.jar");
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      assertThat(zip.stream().map(ZipEntry::getName))
          .contains("io/undertow/Undertow.class")
          .noneMatch(name -> name.matches("(org/apache/(spark|hadoop|parquet)|scala)/.*"));
    }
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    run(java, "-jar", jar, "compile", "--store", "my store", "my log.csv")
        .assertRefused(1, "bin/prefixmill");
    assertThat(run(java, "-jar", jar, "query", "--store", "my store", "--explain", "gar").err())
        .contains("bin/prefixmill");
  }

  @Test
  void aJarThatLacksSomeCommandsAcceptsTheirKeysAndRefusesMistypedOnes() throws Exception {
    Path config = folder.resolve("site.toml");
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Path jar = home.resolve("lib/prefixmill-server.jar");
    Files.writeString(
        config,
        "store = 'my store'\nlogs = ['a']\nttl = '1h'\nhead = 5\nout = 'a'\nkeep = 2\nport = 0\n");
    assertThat(run("./pm", "query", "--config", config, "gard").lines()).contains("garden hose");
    assertThat(run(java, "-jar", jar, "query", "--config", config, "gard").lines())
        .contains("garden hose");

    Files.writeString(config, "store = 'my store'\nmin_user = 5\nlimt = 2\n");
    run("./pm", "compile", "--config", config).assertRefused(2, "line 2", "min-users");
    run(java, "-jar", jar, "query", "--config", config, "gar").assertRefused(2, "line 3", "limit");
  }

  @Test
  void aLineOfTheReportRunsFromAnotherFolder() throws Exception {
    run("./pm", "report", "--store", "my store", "--out", "report.html").lines();
    String line =
        Jsoup.parse(folder.resolve("report.html"))
            .selectFirst("code:contains(garden hose)")
            .wholeText();

    assertThat(run("sh", "-c", "cd '" + home + "' && " + line + " --dry-run").lines())
        .contains("Would block '=garden hose'");
  }

  @Test
  void noLinkOfItsManualIsDead() throws IOException {
    assertThat(DocumentLinksTest.brokenLinksUnder(home)).isEmpty();
  }

  @Test
  void itsNoticesNameEveryLibraryAndGiveTheirLicences() throws IOException {
    String notices = Files.readString(home.resolve("THIRD-PARTY-NOTICES.txt"));

    assertThat(libraries())
        .hasSizeGreaterThan(100)
        .allMatch(jar -> isNamedIn(notices, jar), "named");
    assertThat(notices)
        .contains("UNICODE LICENSE V3", "Arno Unkrig", "Eclipse Public License - v 2.0", "SCOWL");
  }

  @ParameterizedTest
  @ValueSource(strings = {"server", "job"})
  void theNoticesOfAJarNameJustTheLibrariesInIt(String name) throws IOException {
    try (ZipFile jar = new ZipFile(home.resolve("lib/prefixmill-" + name + ".jar").toFile())) {
      String notices =
          new String(
              jar.getInputStream(jar.getEntry("META-INF/THIRD-PARTY-NOTICES.txt")).readAllBytes(),
              UTF_8);
      Set<String> held = contents(jar);
      for (Path library : libraries()) {
        try (ZipFile original = new ZipFile(library.toFile())) {
          Set<String> own = contents(original);
          assertThat(isNamedIn(notices, library))
              .as("%s", library)
              .isEqualTo(!own.isEmpty() && held.containsAll(own));
        }
      }
      assertThat(notices).contains("UNICODE LICENSE V3", "Apache License");
    }
  }

  @Test
  void helpListsEveryCommand() throws Exception {
    assertThat(run("./pm", "--help").out())
        .contains(Commands.NAMES.stream().map(name -> "\n  " + name + " ").toList());
  }

  @Test
  void whateverIsTypedFindsTheClassesThatItNeeds() throws Exception {
    run("./pm", "complie").assertRefused(2, "try compile");
    assertThat(run("./pm", "help").lines()).isEqualTo(run("./pm", "--help").lines());
    assertThat(run("./pm", "help", "compile").out()).contains("--min-users");
    assertThat(run("./pm", "query", "--store", "my store", "--explain=true", "garden hose").out())
        .contains("9 votes");
    for (String command : Commands.NAMES) {
      run("./pm", command, "--nonsense").assertRefused(2, command + " --help");
    }
  }

  @Test
  void theShellCompletesOptions() throws Exception {
    String script =
        """
        source "$1"
        COMP_LINE='prefixmill compile --min' COMP_WORDS=(prefixmill compile --min) COMP_CWORD=2
        _complete_prefixmill
        echo "${COMPREPLY[@]}"
        """;
    assertThat(run("bash", "-c", script, "-", home.resolve("completion/prefixmill.bash")).lines())
        .containsExactly("--min-users");
  }

  /** The jars of others that it holds. */
  private static List<Path> libraries() throws IOException {
    String ours =
        "-" + new Main.VersionProvider().getVersion()[0].replace("prefixmill ", "") + ".jar";
    try (Stream<Path> jars = Files.list(home.resolve("lib/jars"))) {
      return jars.filter(
              jar ->
                  Stream.of("artifact-format", "sample-data", "edge-server", "compiler-job", "cli")
                      .noneMatch(module -> jar.endsWith(module + ours)))
          .toList();
    }
  }

  private static boolean isNamedIn(String notices, Path jar) {
    return notices
        .lines()
        .map(line -> line.split("[: ]", -1))
        .anyMatch(
            parts ->
                parts.length == 4
                    && jar.getFileName().toString().startsWith(parts[1] + "-" + parts[2]));
  }

  /** Its classes and models, without their packages, which a jar may have renamed. */
  private static Set<String> contents(ZipFile jar) {
    return jar.stream()
        .map(entry -> entry.getName().replaceFirst(".*/", ""))
        .filter(name -> name.matches("[^-]*\\.class|.*\\.bin"))
        .collect(Collectors.toSet());
  }

  private static Path unpack(String where) throws Exception {
    Path target = Files.createDirectories(folder.resolve(where));
    String archive = new Main.VersionProvider().getVersion()[0].replace(' ', '-') + ".tar.gz";
    run("tar", "-xzf", TARGET.resolve(archive), "--strip-components=1", "-C", target).lines();
    return target;
  }

  private static Outcome run(Object... words) throws Exception {
    return Outcome.of(command(words).start());
  }

  private static ProcessBuilder command(Object... words) {
    List<String> line = new ArrayList<>(Stream.of(words).map(Object::toString).toList());
    ProcessBuilder builder = new ProcessBuilder(line).directory(folder.toFile());
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return builder;
  }

  private static String get(String url) throws IOException {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
