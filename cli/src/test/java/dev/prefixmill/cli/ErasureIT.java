package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Follows the steps for erasing in docs/guides/privacy.md, and then searches the whole store. */
@DisabledOnOs(OS.WINDOWS)
class ErasureIT {
  private static final Path GUIDE =
      Path.of(System.getProperty("project.root"), "docs/guides/privacy.md");
  private static final String TEXT = "qzjx affair";

  @TempDir Path folder;

  @Test
  void nothingOfThePersonOrTheTextIsLeft() throws Exception {
    Path store = folder.resolve("store");
    Path log = Files.createDirectory(folder.resolve("logs")).resolve("a.csv");
    List<String> rows = new ArrayList<>(List.of("query,user", "qzjx ailment,ann", "tea,ann"));
    List.of("bo", "cy", "di")
        .forEach(user -> rows.addAll(List.of("tea," + user, TEXT + "," + user)));
    Files.write(log, rows);
    assertThat(Outcome.of(store, "compile", log.toString()).code()).isZero();
    new VersionBuilder()
        .add(TEXT, 9)
        .attach("note.txt", TEXT.getBytes(UTF_8))
        .publish(Store.local(store), Layer.OVERLAY);
    assertThat(Outcome.of(store, "block", TEXT).code()).isZero();
    assertThat(counted(store)).contains("tea=4", "qzjx ailment=1", TEXT + "=3");

    Files.write(
        log, rows.stream().filter(row -> !row.endsWith(",ann") && !row.contains(TEXT)).toList());
    List<String> steps =
        Pattern.compile("(?ms)^```sh\\n(.*?)^```$")
            .matcher(Files.readString(GUIDE))
            .results()
            .map(block -> block.group(1))
            .toList();
    for (String command : steps.get(0).lines().toList()) {
      String[] words =
          Stream.of(command.split(" ", -1))
              .skip(1)
              .map(word -> word.matches("store|logs/") ? folder.resolve(word).toString() : word)
              .toArray(String[]::new);
      assertThat(Outcome.of(words).code()).as(command).isZero();
    }
    assertThat(Outcome.of(store, "unblock", TEXT).code()).isZero();
    assertThat(
            Outcome.of(
                    new ProcessBuilder("bash", "-ec", steps.get(1))
                        .directory(folder.toFile())
                        .start())
                .lines())
        .isEmpty();

    assertThat(counted(store)).containsExactly("tea=3");
    assertThat(Store.local(store).versions(Layer.BASE)).hasSize(1);
    for (Path file : files(store)) {
      assertThat(Files.readString(file, ISO_8859_1)).as("%s", file).doesNotContain("qzjx");
    }
    assertThat(Outcome.of(store, "inspect", "--verify").code()).isZero();
    assertThat(Outcome.of(store, "query", "").lines()).containsExactly("tea");
    assertThat(Outcome.of(store, "compile", "--incremental", log.toString()).code()).isZero();
  }

  /** The queries in the counts of every base, each with its votes. */
  private static List<String> counted(Path store) throws IOException {
    String[] tables =
        files(store).stream()
            .map(Path::toString)
            .filter(name -> name.endsWith(".parquet") && !name.contains("_votes"))
            .toArray(String[]::new);
    try (SparkRuntime spark = SparkRuntime.start("local[1]", line -> {})) {
      List<Row> rows =
          spark
              .session()
              .read()
              .parquet(tables)
              .selectExpr("concat(key, '=', votes)")
              .collectAsList();
      return rows.stream().map(row -> row.getString(0)).toList();
    }
  }

  private static List<Path> files(Path store) throws IOException {
    try (Stream<Path> files = Files.walk(store)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
