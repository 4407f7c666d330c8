package dev.prefixmill.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.api.Suggester;
import dev.prefixmill.api.Suggestion;
import dev.prefixmill.cli.Main;
import dev.prefixmill.job.runtime.SparkRuntime;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrefixmillIT {
  @Test
  void aDataFrameIsCompiledAndItsSessionIsLeftAsItWas(@TempDir Path folder) throws IOException {
    SparkRuntime.configureLog(false);
    try (SparkRuntime host = SparkRuntime.start("local[2]", line -> {})) {
      SparkSession spark = host.session();
      spark.conf().set("spark.sql.adaptive.enabled", true);
      spark.conf().set("spark.sql.shuffle.partitions", 7);
      Dataset<Row> searches =
          spark
              .sql(
                  "select if(id < 5, 'tea', 'tent') as term, named_struct('id', id) as who from range(7)")
              .cache();
      String store = folder.resolve("store").toString();

      Prefixmill.Published first =
          Prefixmill.compile(searches, store, List.of("--column", "user=who.id"));
      assertThat(first.summary())
          .anyMatch(line -> line.contains("the DataFrame: table; query = 'term', user = 'who.id'"));
      assertThat(suggestions(store)).containsExactly("tea");

      Prefixmill.compile(
          spark.sql("select 'teapot' as query, 4 as count"), store, List.of("--incremental"));
      assertThat(suggestions(store)).containsExactly("tea", "teapot");

      assertThatThrownBy(() -> Prefixmill.compile(searches, store, List.of("--no-such")))
          .hasMessageContaining("--no-such");
      assertThatThrownBy(
              () -> Main.main(new String[] {"compile", "--store", store, "table:missing"}))
          .hasMessageContainingAll("cannot open table:missing", "exit code 1");
      assertThat(spark.conf().get("spark.sql.adaptive.enabled")).isEqualTo("true");
      assertThat(spark.conf().get("spark.sql.shuffle.partitions")).isEqualTo("7");
      assertThat(spark.sql("show views in global_temp").count()).isZero();
      assertThat(searches.storageLevel().useMemory()).isTrue();
    }
  }

  private static List<String> suggestions(String store) throws IOException {
    try (Suggester suggester = Suggester.open(Path.of(store))) {
      return suggester.suggest("te").stream().map(Suggestion::text).toList();
    }
  }
}
