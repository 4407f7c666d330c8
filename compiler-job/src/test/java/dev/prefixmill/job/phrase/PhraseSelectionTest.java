package dev.prefixmill.job.phrase;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.Site;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PhraseSelectionTest {
  @TempDir Path folder;

  private List<String> kept(int most, int mostOfOneQuery) {
    Dataset<Row> all =
        new Site(folder)
            .cluster()
            .session()
            .createDataFrame(
                List.of(
                    RowFactory.create("rare pair", 90.0, true, false),
                    RowFactory.create("rarer pair", 80.0, true, false),
                    RowFactory.create("hose reel", 30.0, false, false),
                    RowFactory.create("lawn feed", 20.0, false, false),
                    RowFactory.create("zinnia", 10.0, true, true)),
                StructType.fromDDL(
                    "key string, weight double, of_one_query boolean, is_word boolean"));
    PhraseSelection selection = PhraseSelection.of(all, most, mostOfOneQuery);
    List<String> keys =
        selection.phrases().collectAsList().stream().map(row -> row.getString(0)).toList();
    assertThat(selection.size()).isEqualTo(keys.size());
    return keys;
  }

  @Test
  void thePhrasesOfOneQueryGoFirstAndThenTheLightest() {
    assertThat(kept(10, 10)).hasSize(5);
    assertThat(kept(10, 1)).containsOnly("rare pair", "hose reel", "lawn feed", "zinnia");
    assertThat(kept(4, 10)).containsOnly("rare pair", "hose reel", "lawn feed", "zinnia");
    assertThat(kept(2, 10)).containsOnly("hose reel", "lawn feed");
  }
}
