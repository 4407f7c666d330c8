package dev.prefixmill.job.ingest;

import static dev.prefixmill.job.ingest.ReadResult.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.runtime.SparkRuntime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real files, on Spark. */
public class LogsTest {
  public @TempDir Path folder;

  public static SparkSession spark() {
    SparkRuntime.configureLog(false);
    return SparkRuntime.start("local[2]", line -> {}).session();
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private List<LogFile> list(String... names) {
    return Logs.list(new Configuration(), Arrays.stream(names).map(n -> folder + "/" + n).toList());
  }

  private List<String> texts(String... names) {
    return Logs.ofFiles(spark(), list(names), DEFAULTS).searches().map(QueryEvent::text).collect();
  }

  @Test
  void foldersAndGlobsGiveEachLogOnce() throws IOException {
    write("logs [old]/a, b 100%.txt", "one\n");
    write("logs [old]/deep/2026-05-01T10:00:00.log", "two\n");
    write("logs [old]/_SUCCESS", "marker\n");
    write("logs [old]/.hidden/x.txt", "hidden\n");
    write("logs [old]/README.md", "notes\n");
    write("new/c.csv", "query\nthree\n");
    Files.createSymbolicLink(folder.resolve("new/loop"), folder.resolve("new"));
    assertThat(texts("logs [old]")).containsExactly("one", "two");
    assertThat(texts("logs [old]/*/*:00.log")).containsExactly("two");
    assertThat(texts("*", "new/c.{csv,tsv}", "new/loop/c.csv", "new/../new"))
        .containsExactly("one", "two", "three");
    assertThat(texts("logs [old]/_SUCCESS")).containsExactly("marker");
  }

  @Test
  void aWrongPathIsNamed() throws IOException {
    Files.createDirectory(folder.resolve("empty"));
    assertThatThrownBy(() -> list("gone.csv")).hasMessageContaining("no file or folder " + folder);
    assertThatThrownBy(() -> list("*.csv")).hasMessageContaining("no file matches");
    assertThatThrownBy(() -> list("empty")).hasMessageContaining("there are no logs in");
    assertThatThrownBy(() -> Logs.list(new Configuration(), List.of("nosuch:/logs")))
        .isInstanceOf(Failure.class);
  }

  @Test
  void manySmallFilesShareTasksAndALineOfTheSummary() throws IOException {
    for (int i = 0; i < 300; i++) {
      write("many/" + i + ".csv", "query,count\nsofa,1\n");
    }
    Logs logs = Logs.ofFiles(spark(), list("many"), DEFAULTS);
    assertThat(logs.searches().count()).isEqualTo(300);
    assertThat(logs.searches().getNumPartitions()).isLessThan(10);
    assertThat(logs.report().lines()).hasSize(2).anyMatch(line -> line.contains("and 299 more"));
  }

  @Test
  void aSplitFileIsCountedOnceHoweverOftenItIsRead() throws IOException {
    String table =
        "query,count\n" + "\"a\nb\",1\n(other),2\n".repeat(50) + "\nDay,Hits\n1/2/26,3\n";
    Path file = write("big.csv", table);
    Logs logs = Logs.ofFiles(spark(), list("big.csv"), DEFAULTS, 200);
    Files.writeString(file, "query,count\nappended,1\n", StandardOpenOption.APPEND);
    JavaRDD<QueryEvent> searches = logs.searches();
    assertThat(searches.getNumPartitions()).isGreaterThan(3);
    assertThat(searches.take(1)).hasSize(1);
    assertThat(searches.count()).isEqualTo(50);
    assertThat(searches.collect()).isEqualTo(ReadResult.of(table).searches());
    assertThat(logs.report().lines()).hasSize(4).startsWith("Read 102 rows, of which 50 usable.");
  }
}
