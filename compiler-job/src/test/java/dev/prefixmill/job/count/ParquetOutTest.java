package dev.prefixmill.job.count;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetOutTest {
  @TempDir Path disk;

  /** Parquet writes no row group for it, and a small log leaves some parts so. */
  @Test
  void aPartWithoutQueriesCanBeRead() {
    ParquetOut out = open();
    Counts counts = finish(out);
    assertThat(counts.find("", "tea")).isNull();
    assertThat(counts.history(0, 1)).isExhausted();
  }

  @Test
  void aChangedByteIsNoticed() throws IOException {
    ParquetOut out = open();
    out.write(KeyHash.of("tea"), "", "tea", "TEA", "PUBLISHED", 3L, 3L, 3.0, 1.0, 3.0, new byte[0]);
    Counts counts = finish(out);
    assertThat(counts.find("", "tea").text()).isEqualTo("TEA");

    Path file = disk.resolve(out.name());
    Files.writeString(file, Files.readString(file, ISO_8859_1).replace("TEA", "SEA"), ISO_8859_1);
    assertThatThrownBy(() -> counts.find("", "tea"))
        .hasMessageContainingAll("part.parquet", "damaged");
  }

  private ParquetOut open() {
    SparkRuntime.configureLog(false);
    return new ParquetOut(folder(), "part.parquet", Counts.QUERIES);
  }

  private Counts finish(ParquetOut out) {
    return new Counts(folder(), List.of(new Counts.Part(out.name(), null, out.finish())));
  }

  private HadoopFolder folder() {
    return HadoopFolder.at(disk.toUri().toString(), new Configuration());
  }
}
