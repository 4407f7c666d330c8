package dev.prefixmill.job.ingest.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.Site;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.runtime.SparkRuntime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableLogIT {
  private static final long NOON = Instant.parse("2026-03-10T12:00:00Z").toEpochMilli();
  private static final CountPolicy PLAIN = CountPolicy.defaults().withDecay(Decay.NONE);

  @TempDir Path folder;
  private Site site;
  private SparkRuntime runtime;
  private SparkSession spark;

  @BeforeEach
  void open() {
    site = new Site(folder);
    runtime = site.cluster();
    spark = runtime.session();
  }

  /** The table has a search at noon of each of 20 days. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "t",
        "cast(t as timestamp_ntz)",
        "unix_millis(t)",
        "cast(unix_seconds(t) as int)",
        "unix_micros(t)",
        "date_format(t, 'yyyy-MM-dd HH:mm:ss')"
      })
  void aRangeOfTimeReachesTheSourceAndLosesNoRow(String time) {
    spark.conf().set("spark.sql.session.timeZone", "UTC");
    String path = folder.resolve("table").toString();
    spark
        .sql(
            "select concat('day ', id) as query, "
                + time
                + " as ts, cast(to_date(t) as string) as dt from (select id, timestamp_millis("
                + NOON
                + " + (id - 10) * 86400000) as t from range(20))")
        .coalesce(1)
        .write()
        .partitionBy("dt")
        .parquet(path);
    spark.read().parquet(path).createOrReplaceTempView("searches");
    TimeRange range = new TimeRange(NOON, NOON + 1);

    Logs logs = Logs.open(spark, List.of("table:searches"), ReadOptions.defaults());
    assertThat(logs.searches(range).map(QueryEvent::text).collect())
        .contains("day 10")
        .hasSizeLessThanOrEqualTo(5);

    spark.conf().set("spark.sql.maxMetadataStringLength", 1000);
    TableLog table =
        TableLog.open(
            spark,
            Logs.list(runtime.hadoop(), List.of("table:searches")).get(0),
            ReadOptions.defaults());
    String plan =
        table
            .within(table.detectSchema(new ArrayList<>()), range)
            .queryExecution()
            .executedPlan()
            .toString();
    assertThat(plan)
        .containsPattern("PartitionFilters: \\[[^]]*dt#\\d+ >= 2026-03-08")
        .containsPattern("PushedFilters: \\[[^]]*GreaterThanOrEqual\\(ts");
  }

  @Test
  void timesThatDoNotSortAreFilteredAfterReading() {
    spark
        .sql("select 'tea' as query, concat(id, '/03/2026 12:00') as time from range(10, 20)")
        .createOrReplaceTempView("searches");
    assertThat(
            Logs.open(spark, List.of("table:searches"), ReadOptions.defaults())
                .searches(new TimeRange(NOON, NOON + 1))
                .count())
        .isEqualTo(10);
  }

  @Test
  void anIncrementalCompileForgetsWhatTheTableHasDeleted() {
    CompileOptions options = Site.options(PLAIN, "table:searches").withRun(true, true);
    spark
        .sql("select * from values ('tea', 5), ('erased', 9) as rows(query, count)")
        .createOrReplaceTempView("searches");
    CompileJob.run(runtime, site.store, options);
    assertThat(site.weights()).containsOnlyKeys("tea", "erased");
    spark.sql("select 'tea' as query, 6 as count").createOrReplaceTempView("searches");
    CompileJob.run(runtime, site.store, options);
    assertThat(site.weights()).containsOnly(entry("tea", 6.0));
    assertThat(site.said)
        .anyMatch(line -> line.contains("rows may have been deleted from table:searches"));
  }

  @Test
  void aMissingTableIsNamed() {
    assertThatThrownBy(() -> site.compile(PLAIN, "table:no such"))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("cannot open table:no such");
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json, io.delta:delta-spark_2.13",
    "metadata/v1.metadata.json, iceberg-spark-runtime-4",
    ".hoodie/hoodie.properties, hudi-spark4"
  })
  void aTablesFilesAreNeverReadAsPlainParquet(String marker, String connector) throws IOException {
    Path table = folder.resolve("lake/searches");
    spark.sql("select 'erased' as query, 9 as count").write().parquet(table + "/day=1");
    Files.createDirectories(table.resolve(marker).getParent());
    Files.writeString(table.resolve(marker), "{}");
    for (Path whole : List.of(table, table.getParent(), table.resolveSibling("*"))) {
      assertThatThrownBy(() -> site.compile(PLAIN, whole.toString()))
          .hasMessageContainingAll("deleted rows", connector);
    }
    for (String part : List.of("/day=1", "/*/*.parquet")) {
      assertThatThrownBy(() -> site.compile(PLAIN, table + part))
          .hasMessageContaining("name the whole table, " + table);
    }
  }
}
