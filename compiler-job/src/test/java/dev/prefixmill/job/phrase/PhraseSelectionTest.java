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

  private List<String> kept(int most) {
    Dataset<Row> all =
        new Site(folder)
            .cluster()
            .session()
            .createDataFrame(
                List.of(
                    RowFactory.create("rare pair", 90.0),
                    RowFactory.create("rarer pair", 80.0),
                    RowFactory.create("hose reel", 30.0),
                    RowFactory.create("lawn feed", 20.0),
                    RowFactory.create("zinnia", 10.0)),
                StructType.fromDDL("key string, weight double"));
    PhraseSelection selection = PhraseSelection.of(all, most);
    List<String> keys =
        selection.phrases().collectAsList().stream().map(row -> row.getString(0)).toList();
    assertThat(selection.size()).isEqualTo(keys.size());
    return keys;
  }

  @Test
  void pastTheLimitTheLightestAreLeftOut() {
    assertThat(kept(5)).hasSize(5);
    assertThat(kept(3)).containsOnly("rare pair", "rarer pair", "hose reel");
  }
}
