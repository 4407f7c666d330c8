package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.cli.command.ExitCodes;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.sample.SampleLog;
import dev.prefixmill.store.Store;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The job jar through the real spark-submit of older Sparks. ClusterIT has the newest. */
@Timeout(600)
class SparkSubmitIT {
  private static final SampleLog SAMPLE = new SampleLog(Instant.parse("2026-03-01T12:00:00Z"));

  @TempDir Path folder;

  @Test
  void aConfigFileIsReadBesideTheParsersThatSparkHas() throws Exception {
    Files.writeString(folder.resolve("log.csv"), "query,count\nrake,2\n");
    Path config =
        Files.writeString(
            folder.resolve("site.toml"),
            "store = 'store'\nlogs = ['log.csv']\nmin-users = 2\nport = 0\n");

    SparkSubmit.local("3.5", folder).run("compile", "--config", config).lines();
    assertThat(Outcome.of("query", "--config", config.toString(), "ra").lines())
        .containsExactly("rake");
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.5", "4.0"})
  void theJobsGiveTheLaunchersResults(String release) throws Exception {
    SparkSubmit spark = SparkSubmit.local(release, folder);
    Path log = folder.resolve("searches.csv");
    SAMPLE.write(log);
    Path catalog =
        Files.writeString(
            folder.resolve("catalog.csv"), "id,title\n1,Garden hose reel\n2,Café table\n");
    Path workbook = folder.resolve("report.xlsx");
    try (OutputStream out = Files.newOutputStream(workbook);
        Workbook book = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Data");
      sheet.value(0, 0, "query");
      sheet.value(0, 1, "count");
      sheet.value(1, 0, "work bench");
      sheet.value(1, 1, 12);
    }
    Path parquet = folder.resolve("more.parquet");
    try (SparkRuntime own = SparkRuntime.start(null, line -> {})) {
      own.session()
          .sql(
              "select 'parquet floor' as query, id as user_id, timestamp '2026-02-27 10:00:00Z' as time, array(1) as results from range(9)")
          .write()
          .parquet(parquet.toString());
    }
    Path wide =
        Files.writeString(
            folder.resolve("wide.json"), "{\"query\":\"thé vert\",\"count\":7}\n", UTF_16);
    Path expected = folder.resolve("launched");
    Path actual = folder.resolve("submitted");
    String spike = SAMPLE.spikeStart().toString();
    for (List<Object> line :
        List.<List<Object>>of(
            List.of(
                "compile",
                "--shards",
                3,
                "--as-of",
                spike,
                "--catalog",
                catalog,
                log,
                workbook,
                parquet,
                wide),
            List.of(
                "compile",
                "--incremental",
                "--shards",
                3,
                "--as-of",
                SAMPLE.spikeStart().plusSeconds(1),
                "--catalog",
                catalog,
                log),
            List.of("trend", "--as-of", SAMPLE.end(), log),
            List.of("evaluate", "--from", spike, log))) {
      // One older Spark is enough for an incremental night.
      if (line.contains("--incremental") && !release.equals("3.5")) {
        continue;
      }
      List<String> wanted = Outcome.of(withStore(line, expected)).lines();
      List<String> got = spark.run((Object[]) withStore(line, actual)).lines();
      assertThat(withoutNames(got)).isEqualTo(withoutNames(wanted));
      LiveBase.assertSame(Store.local(actual), Store.local(expected));
    }
    assertThat(spark.run("compile", "--store", actual, "--min-users", 0, log).code())
        .isEqualTo(ExitCodes.WRONG_USAGE);
  }

  @Test
  void anOlderSparkGetsOneLine() throws Exception {
    Outcome refused =
        SparkSubmit.local("3.4", folder).run("compile", "--store", "store", "log.csv");
    assertThat(refused.code()).isEqualTo(ExitCodes.FAILED);
    assertThat(refused.err())
        .contains("prefixmill: this is Spark 3.4", "needs 3.5")
        .doesNotContain("\tat ");
  }

  @ParameterizedTest
  @CsvSource({
    "delta, 3.5, io.delta.sql.DeltaSparkSessionExtension, org.apache.spark.sql.delta.catalog.DeltaCatalog",
    "iceberg, 4.0, org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions, org.apache.iceberg.spark.SparkSessionCatalog"
  })
  void deletedRowsOfATableAreNeverPublished(
      String format, String release, String extension, String catalog) throws Exception {
    String jars = String.join(",", Installed.connector(format + "-" + release));
    Path table = folder.resolve("warehouse/default/searches");
    List<String> application =
        new ArrayList<>(
            List.of(
                "--jars",
                jars,
                "--class",
                TableWriter.class.getName(),
                "--driver-class-path",
                testClassesBefore(Installed.JOB_JAR, jars)));
    for (String setting :
        List.of(
            "extensions=" + extension,
            "catalog.spark_catalog=" + catalog,
            "catalog.spark_catalog.type=hadoop",
            "catalog.spark_catalog.warehouse=file:" + folder.resolve("warehouse"))) {
      application.addAll(List.of("--conf", "spark.sql." + setting));
    }
    assertThat(
            SparkSubmit.local(release, folder, application.toArray(String[]::new))
                .run(format, table, "named", "framed")
                .lines())
        .contains("rows afterwards: 5");
    assertThat(
            SparkSubmit.local(release, folder, "--jars", jars)
                .run("compile", "--store", "folder", table)
                .lines())
        .contains("Read 5 rows, of which 5 usable.");
    for (String store : List.of("named", "framed", "folder")) {
      assertThat(Outcome.of(folder.resolve(store), "query", "").lines())
          .containsExactly("kept query");
    }
    Outcome plain = Outcome.of(folder.resolve("plain"), "compile", table.toString());
    assertThat(plain.code()).isEqualTo(ExitCodes.FAILED);
    assertThat(plain.err()).contains("deleted rows", "--packages", format + "-spark");
  }

  private static String testClassesBefore(Path jar, String others) {
    return Installed.TARGET.resolve("test-classes") + ":" + jar + ":" + others.replace(',', ':');
  }

  private static String[] withStore(List<Object> line, Path store) {
    return Stream.concat(line.stream(), Stream.of("--store", store))
        .map(Object::toString)
        .toArray(String[]::new);
  }

  /** Paths are printed relative to the working folder, and versions are named by the clock. */
  private List<String> withoutNames(List<String> lines) {
    return lines.stream()
        .filter(line -> !line.startsWith("Took "))
        .filter(line -> !line.startsWith("Published"))
        .map(line -> line.replace(folder + "/", "").replaceAll("\\d{8}-\\d{6}-\\d{3}", ""))
        .toList();
  }
}
