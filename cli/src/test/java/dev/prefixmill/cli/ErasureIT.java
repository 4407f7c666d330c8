package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.shard.dictionary.Vocabulary;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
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
    recompile();
    assertThat(Outcome.of(store, "unblock", TEXT).code()).isZero();
    removeOldVersions();

    assertThat(counted(store)).containsExactly("tea=3");
    assertThat(Store.local(store).versions(Layer.BASE)).hasSize(1);
    assertThat(placesWith("qzjx", store)).isEmpty();
    assertThat(Outcome.of(store, "inspect", "--verify").code()).isZero();
    assertThat(Outcome.of(store, "query", "").lines()).containsExactly("tea");
    assertThat(Outcome.of(store, "compile", "--incremental", log.toString()).code()).isZero();
  }

  @Test
  void aTextThatBeganAShardIsGoneFromEveryKindOfFile() throws Exception {
    Path store = folder.resolve("store");
    Path log = Files.createDirectory(folder.resolve("logs")).resolve("a.csv");
    List<String> rows = new ArrayList<>(List.of("query,user"));
    for (String query :
        List.of(
            "apple pie",
            "bread bin",
            "cake tin",
            "dog bed",
            TEXT,
            "qzjx affairs abroad",
            "rake head",
            "tea pot",
            "urn")) {
      List.of("bo", "cy", "di").forEach(user -> rows.add(query + "," + user));
    }
    Files.write(log, rows);
    Outcome.of(store, "compile", "--shards", "2", log.toString()).lines();
    Outcome.of(store, "evaluate", log.toString()).lines();
    assertThat(placesWith("qzjx", store))
        .contains(
            "manifest.json",
            "0000.shard",
            "0001.shard",
            "0000.head",
            "0000.phrases",
            "0000.words",
            "Parquet");
    // The very first block was killed before it had written the pointer.
    Path rules = Files.createDirectories(store.resolve("rules/20260301-020000-123"));
    Files.createFile(rules.resolve("UNPUBLISHED"));
    Files.writeString(rules.resolve("manifest.json"), TEXT);

    Files.write(log, rows.stream().filter(row -> !row.contains("qzjx")).toList());
    recompile("--shards", "2");
    removeOldVersions();

    assertThat(placesWith("qzjx", store)).isEmpty();
    Store erased = Store.local(store);
    assertThat(erased.manifest(Layer.BASE, erased.current(Layer.BASE)).shards())
        .map(ShardFile::from)
        .containsExactly("", "r");
    assertThat(Outcome.of(store, "query", "rak").lines()).contains("rake head");
  }

  /** Runs the guide's first block, giving the compile the owner's usual options. */
  private void recompile(String... options) throws IOException {
    for (String command : step(0).lines().toList()) {
      String[] words =
          Stream.concat(
                  Stream.of(command.split(" ", -1)).skip(1),
                  command.contains(" compile ") ? Stream.of(options) : Stream.empty())
              .map(word -> word.matches("store|logs/") ? folder.resolve(word).toString() : word)
              .toArray(String[]::new);
      assertThat(Outcome.of(words).code()).as(command).isZero();
    }
  }

  private void removeOldVersions() throws Exception {
    Process shell = new ProcessBuilder("bash", "-ec", step(1)).directory(folder.toFile()).start();
    assertThat(Outcome.of(shell).lines()).isEmpty();
  }

  private static String step(int number) throws IOException {
    return Pattern.compile("(?ms)^```sh\\n(.*?)^```$")
        .matcher(Files.readString(GUIDE))
        .results()
        .toList()
        .get(number)
        .group(1);
  }

  /** Searches the name and bytes of every file, and what the compressed ones decode to. */
  private static Set<String> placesWith(String word, Path store) throws IOException {
    Set<String> places = new TreeSet<>();
    for (Path file : files(store)) {
      String name = file.getFileName().toString();
      if ((file + Files.readString(file, ISO_8859_1)).contains(word) || decodesTo(word, file)) {
        places.add(name);
      }
    }
    try (SparkRuntime spark = SparkRuntime.start("local[1]", line -> {})) {
      for (Path file : files(store)) {
        if (file.toString().endsWith(".parquet")
            && spark.session().read().parquet(file.toString()).collectAsList().stream()
                .anyMatch(row -> row.json().contains(word))) {
          places.add("Parquet");
        }
      }
    }
    return places;
  }

  private static boolean decodesTo(String word, Path file) throws IOException {
    String name = file.getFileName().toString();
    ByteBuffer bytes;
    try (FileChannel channel = FileChannel.open(file)) {
      bytes = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
    }
    List<Object> entries = new ArrayList<>();
    if (name.endsWith(".words")) {
      Dictionary words = Dictionary.open(name, bytes);
      if (words.vocabulary().costOfStart(word) != Vocabulary.UNKNOWN) {
        return true;
      }
      for (Dictionary.Table table : Dictionary.Table.values()) {
        words.table(table).forEach((key, value) -> entries.add(List.of(key, value)));
      }
    } else if (name.matches("\\d+\\.(shard|head|phrases|items)")) {
      Shard.open(name, bytes).forEach("", entries::add);
    }
    return entries.toString().contains(word);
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
