package dev.prefixmill.server.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.prefixmill.json.Json;
import dev.prefixmill.text.Folding;
import java.io.File;
import java.lang.Character.UnicodeScript;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the JavaScript tests in {@code src/test/js} as part of the build. */
class SearchBoxIT {
  private static final Path ROOT = Path.of(System.getProperty("project.root"));

  private static final Set<UnicodeScript> SCRIPTS =
      EnumSet.of(
          UnicodeScript.COMMON,
          UnicodeScript.LATIN,
          UnicodeScript.GREEK,
          UnicodeScript.CYRILLIC,
          UnicodeScript.ARABIC,
          UnicodeScript.HEBREW,
          UnicodeScript.DEVANAGARI,
          UnicodeScript.THAI,
          UnicodeScript.HIRAGANA,
          UnicodeScript.KATAKANA,
          UnicodeScript.HANGUL);

  @TempDir Path scratch;

  @Test
  void ranksByHistory() throws Exception {
    run("rank.test.js", Map.of());
  }

  @Test
  void foldsAsTheServerDoes() throws Exception {
    Map<String, Object> keys = new LinkedHashMap<>();
    Stream.concat(
            IntStream.range(' ', Character.MAX_VALUE)
                .filter(c -> Character.isLetterOrDigit(c) && SCRIPTS.contains(UnicodeScript.of(c)))
                .mapToObj(Character::toString),
            Stream.of(
                "  Crème   BRÛLÉE",
                "ΟΔΟΣ İı",
                "ｶﾞｰﾃﾞﾝ か゛",
                "l’eau “a–b” ½ ™",
                "ёлка й",
                "أَحْمَـد",
                "किं น้ำ"))
        .forEach(text -> keys.put(text, Folding.WITHOUT_ACCENTS.key(text)));
    Path file = Files.writeString(scratch.resolve("keys.json"), Json.write(keys));
    run("folding.test.js", Map.of("KEYS", file.toString()));
  }

  @Test
  void worksInChromiumAgainstARealServer() throws Exception {
    runWithServer("browser.test.js", chromium());
  }

  @Test
  void worksInFirefoxAgainstARealServer() throws Exception {
    runWithServer("browser.test.js", Map.of("FIREFOX", program("firefox-esr", "firefox")));
  }

  @Test
  void thePackedPackageWorksInAnotherProject() throws Exception {
    runWithServer("package.test.js", chromium());
  }

  @Test
  void repliesAreAsOpenApiDescribesThem() throws Exception {
    runWithServer("openapi.test.js", Map.of());
  }

  private static Map<String, String> chromium() {
    return Map.of("CHROMIUM", program("chromium", "chromium-browser", "google-chrome"));
  }

  private void runWithServer(String file, Map<String, String> browser) throws Exception {
    if (!Files.isDirectory(ROOT.resolve("node_modules/playwright-core"))) {
      skip("run `npm ci` first");
    }
    Map<String, String> environment = new HashMap<>(browser);
    environment.put("JAVA", Path.of(System.getProperty("java.home"), "bin", "java").toString());
    environment.put("CLASSPATH", System.getProperty("java.class.path"));
    run(file, environment);
  }

  private void run(String file, Map<String, String> environment) throws Exception {
    Path report = scratch.resolve("report.txt");
    var command =
        new ProcessBuilder(program("node"), "--test-reporter=tap", file)
            .directory(ROOT.resolve("edge-server/src/test/js").toFile())
            .redirectErrorStream(true)
            .redirectOutput(report.toFile());
    command.environment().putAll(environment);
    command.environment().put("STORES", scratch.toString());
    Process node = command.start();
    if (!node.waitFor(10, TimeUnit.MINUTES)) {
      node.descendants().forEach(ProcessHandle::destroyForcibly);
      node.destroyForcibly();
    }
    assertThat(node.waitFor()).as(Files.readString(report)).isZero();
    assertThat(report).content().containsPattern("# pass [1-9]");
  }

  private static String program(String... names) {
    String[] folders = System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1);
    return Stream.of(names)
        .flatMap(name -> Arrays.stream(folders).map(folder -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .map(Path::toString)
        .findFirst()
        .orElseGet(() -> skip(names[0] + " is not on the PATH"));
  }

  private static String skip(String reason) {
    if (System.getenv("CI") != null) {
      return fail("The search box must be tested in CI: " + reason + ".");
    }
    String message = "Skipping tests of the search box: " + reason + ".";
    System.err.println(message); // Surefire counts a skip but does not print its reason.
    return abort(message);
  }
}
