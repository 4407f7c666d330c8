package dev.prefixmill.job.ingest.parquet;

import static dev.prefixmill.job.ingest.LogsTest.spark;
import static dev.prefixmill.job.ingest.ReadResult.DEFAULTS;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.runtime.SparkRuntime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.SimpleGroupFactory;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetLogIT {
  private static final long TEN = Instant.parse("2025-05-01T10:00:00Z").toEpochMilli();

  public @TempDir Path folder;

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
  void aPartitionedParquetTableIsReadBesideText() throws IOException {
    spark()
        .sql(
            """
            select named_struct('term', term) search, array(1, 2) results, 7L user_id,
              cast(n as double) count, map('shop', 'de') tags, '2025-05-01' date
            from values ('sofa', 1200), ('(not set)', 1), (null, 1), ('lamp', 1.234) t(term, n)
            """)
        .write()
        .partitionBy("date")
        .parquet(folder + "/table");
    Files.move(folder.resolve("table"), folder.resolve("table [1]"));
    write("x.csv", "query\nrug\n");
    ReadOptions options = DEFAULTS.withColumn(Role.CONTEXT, "tags.shop");
    Logs logs = Logs.ofFiles(spark(), list("table [1]", "x.csv"), options);
    assertThat(logs.searches().collect())
        .contains(new QueryEvent("sofa", TEN - 36_000_000, "7", 1200, QueryEvent.UNKNOWN, 2, "de"))
        .extracting(QueryEvent::text)
        .containsExactlyInAnyOrder("sofa", "rug");
    assertThat(String.join("\n", logs.report().lines()))
        .contains("Read 5 rows", "Parquet; query = 'search.term'", ".parquet)");
  }

  @Test
  void eachFileIsReadOnceFromAFolderWhoseNameLooksLikeAGlob() throws IOException {
    spark()
        .sql("select concat('q', id) query from range(0, 3, 1, 3)")
        .write()
        .parquet(folder + "/t");
    Path renamed = folder.resolve("t");
    for (String name : List.of("t [1]", "t {2} 10:30")) {
      renamed = Files.move(renamed, folder.resolve(name));
      assertThat(Logs.ofFiles(spark(), list(name), DEFAULTS).searches().collect())
          .extracting(QueryEvent::text)
          .containsExactlyInAnyOrder("q0", "q1", "q2");
    }
  }

  @Test
  void parquetTimesAreReadInEveryType() throws IOException {
    parquet("10:00 nanos", "int64 time (TIMESTAMP(NANOS,false))", TEN * 1_000_000);
    parquet("micros", "int64 time (TIMESTAMP(MICROS,false))", TEN * 1000);
    parquet("millis", "int64 time (TIMESTAMP(MILLIS,true))", TEN);
    parquet("seconds", "int64 time", TEN / 1000);
    assertThat(Logs.ofFiles(spark(), list(""), DEFAULTS).searches().map(QueryEvent::time).collect())
        .containsExactly(TEN, TEN, TEN, TEN);
  }

  @Test
  void theGivenZoneAppliesToParquetTimesThatStateNoneAndTheMachinesToNone() throws IOException {
    parquet("1", "int64 time (TIMESTAMP(NANOS,false))", TEN * 1_000_000);
    parquet("2", "int64 time (TIMESTAMP(MICROS,false))", TEN * 1000);
    parquet("3", "int64 time (TIMESTAMP(NANOS,true))", TEN * 1_000_000);
    parquet(
        "4", "int96 time", row -> row.append("time", new NanoTime(2_460_797, 36_000_000_000_000L)));
    ReadOptions east =
        new ReadOptions(Map.of(), null, null, null, ZoneOffset.ofHours(2), null, List.of());
    parquet("5", "int64 time (TIMESTAMP(MICROS,true))", TEN * 1000);
    TimeZone machine = TimeZone.getDefault();
    TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
    try {
      assertThat(Logs.ofFiles(spark(), list(""), east).searches().map(QueryEvent::time).collect())
          .containsExactly(TEN - 7_200_000, TEN - 7_200_000, TEN, TEN, TEN);
    } finally {
      TimeZone.setDefault(machine);
    }
  }

  @Test
  void parquetTypesThatSparkLacksAreRead() throws IOException {
    for (byte user : new byte[] {-1, -2}) {
      byte[] id = new byte[16];
      Arrays.fill(id, user);
      parquet(
          "user" + user,
          "fixed_len_byte_array(16) user (UUID); required int32 date (DATE); required int32 time (TIME(MILLIS,true))",
          row ->
              row.append("user", Binary.fromConstantByteArray(id))
                  .append("date", 20_209)
                  .append("time", 36_000_000));
    }
    List<QueryEvent> searches = Logs.ofFiles(spark(), list(""), DEFAULTS).searches().collect();
    assertThat(searches).extracting(QueryEvent::time).containsExactly(TEN, TEN);
    assertThat(searches).extracting(QueryEvent::user).doesNotContainNull().doesNotHaveDuplicates();
  }

  @Test
  void aParquetFileWithoutRowsAddsNone() throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message m { required binary query; }");
    ExampleParquetWriter.builder(new LocalOutputFile(folder.resolve("empty")))
        .withType(schema)
        .build()
        .close();
    parquet("full", "int64 time", TEN);
    assertThat(texts("")).containsExactly("a");
  }

  @Test
  void aChangedByteInAParquetPageIsNoticed() throws IOException {
    Path file = parquet("rotten", "binary user", row -> row.append("user", "somebody"));
    Files.writeString(
        file, Files.readString(file, ISO_8859_1).replace("somebody", "somebodx"), ISO_8859_1);
    assertThatThrownBy(() -> SparkRuntime.of(spark(), line -> {}).run(() -> texts("rotten")))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("rotten", "checksum");
  }

  @Test
  void anEncryptedParquetFileIsNotCalledDamaged() throws IOException {
    Path file = parquet("locked.parquet", "int64 time", 1);
    Files.writeString(file, Files.readString(file, ISO_8859_1).replace("PAR1", "PARE"), ISO_8859_1);
    assertThatThrownBy(() -> texts("locked.parquet")).hasMessageContaining("is an encrypted");
  }

  @Test
  void aLateDateInParquetSettlesTheOrder() {
    spark()
        .sql("select 'sofa' query, if(id < 999, '01/05/2025', '13/05/2025') day from range(1000)")
        .write()
        .parquet(folder + "/table");
    assertThat(Logs.ofFiles(spark(), list("table"), DEFAULTS).searches().first().time())
        .isEqualTo(TEN - 36_000_000);
  }

  @Test
  void anUnfinishedParquetFileIsNamed() throws IOException {
    Path file = parquet("cut", "int64 time", 1);
    byte[] bytes = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(bytes, bytes.length - 9));
    assertThatThrownBy(() -> texts("cut")).hasMessageContaining("cut is a damaged or unfinished");
  }

  private Path parquet(String name, String timeField, long time) throws IOException {
    return parquet(name, timeField, row -> row.append("time", time));
  }

  private Path parquet(String name, String fields, UnaryOperator<Group> values) throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required binary query; required " + fields + "; }");
    Path file = folder.resolve(name);
    try (var out =
        ExampleParquetWriter.builder(new LocalOutputFile(file)).withType(schema).build()) {
      out.write(values.apply(new SimpleGroupFactory(schema).newGroup().append("query", "a")));
    }
    return file;
  }
}
