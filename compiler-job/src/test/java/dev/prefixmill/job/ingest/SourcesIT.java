package dev.prefixmill.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.Site;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.event.QueryEvent;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs as their vendors deliver them, from the files to the suggestions, with no options. */
class SourcesIT {
  @TempDir Path folder;

  private static String source(String name) throws URISyntaxException {
    return Path.of(SourcesIT.class.getResource("sources/" + name).toURI()).toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "alb",
        "algolia-searches.json",
        "cloudflare",
        "ga4-bigquery.jsonl",
        "opensearch-request-slowlog.log",
        "prefixed-headings.csv",
        "solr-json-api.log",
        "solr-paging.log",
        "unnumbered-rows.xlsx"
      })
  void whatPeopleSearchedForAndFoundIsPublished(String name) throws URISyntaxException {
    Site site = new Site(folder);
    site.compile(CountPolicy.defaults(), source(name));
    assertThat(site.weights())
        .containsKey("garden hose")
        .doesNotContainKeys("rivalmart discount", "garden gnome xxl", "zzprivate divorce lawyer");
  }

  @Test
  void clicksInsideSourceJoinTheirSearches() throws URISyntaxException {
    List<QueryEvent> events = searches(LogsTest.spark(), source("ubi-dump"));
    assertThat(events.stream().mapToLong(QueryEvent::count).sum()).isEqualTo(24);
    assertThat(events).map(QueryEvent::item).filteredOn("1001"::equals).hasSize(4);
    assertThat(events)
        .filteredOn(event -> event.results() == 0)
        .map(QueryEvent::text)
        .containsOnly("garden hose");
  }

  @Test
  void ga4GivesTheSameSearchesAsJsonAsParquetAndAsATable() throws URISyntaxException {
    SparkSession spark = LogsTest.spark();
    Dataset<Row> export =
        spark
            .read()
            .json(source("ga4-bigquery.jsonl"))
            .withColumn("event_timestamp", functions.col("event_timestamp").cast("long"));
    export.write().parquet(folder + "/ga4");
    export.createOrReplaceTempView("ga4");
    List<QueryEvent> fromJson = searches(spark, source("ga4-bigquery.jsonl"));
    assertThat(fromJson)
        .hasSize(12)
        .contains(
            new QueryEvent("garden hose", 1_797_760_800_000L, "1000.1797760800", 1, -1, -1, null));
    assertThat(searches(spark, folder + "/ga4")).isEqualTo(fromJson);
    assertThat(searches(spark, "table:ga4")).isEqualTo(fromJson);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "array(named_struct('key', 'search_term', 'value', named_struct('string_value', string(null), 'int_value', 501L))) event_params",
        "map('term', 'bid', 'search_term', '501') event_params",
        "named_struct('query', '501') _source",
        "'501' query, id page from range(3)"
      })
  void aTableIsUnwrappedAndPagedAsJsonIs(String columns) {
    SparkSession spark = LogsTest.spark();
    spark.sql("select " + columns).createOrReplaceTempView("events");
    assertThat(searches(spark, "table:events")).map(QueryEvent::text).containsExactly("501");
  }

  private static List<QueryEvent> searches(SparkSession spark, String log) {
    return Logs.open(spark, List.of(log), ReadOptions.defaults()).searches().collect();
  }
}
