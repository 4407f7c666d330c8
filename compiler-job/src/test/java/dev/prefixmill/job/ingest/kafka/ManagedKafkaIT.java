package dev.prefixmill.job.ingest.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.LogsTest;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.runtime.SparkRuntime;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What hosted Kafka services add: slow fetches, and the framing of a Schema Registry. */
class ManagedKafkaIT {
  private static final long NOON = 1_746_100_800_000L;

  @TempDir static Path folder;
  private static SlowProxy proxy;
  private static LocalBroker broker;

  @BeforeAll
  static void start() throws IOException {
    SparkRuntime.configureLog(false);
    proxy = new SlowProxy();
    broker = new LocalBroker(folder.resolve("data"), proxy);
  }

  @AfterAll
  static void stop() throws IOException {
    broker.close();
    proxy.close();
  }

  @Test
  void aSlowFetchIsWaitedFor() throws Exception {
    broker.create("tiered", 1);
    broker.send("tiered", 0, NOON, "{\"q\":\"tea\"}".getBytes(UTF_8));
    proxy.delayMillis = 4000;
    try {
      assertThat(read("tiered")).containsExactly("tea");
    } finally {
      proxy.delayMillis = 0;
    }
  }

  @Test
  void jsonOfASchemaRegistryIsReadWhateverItsIdLooksLike() throws Exception {
    broker.create("framed", 1);
    for (int id : new int[] {1, '{', 100_001, 0xFF}) {
      broker.send("framed", 0, NOON, framed(id, "{\"query\":\"tea\"}"));
    }
    assertThat(read("framed")).containsExactly("tea", "tea", "tea", "tea");
  }

  @Test
  void avroAndProtobufAreRefusedByName() throws Exception {
    broker.create("avro", 1);
    broker.send("avro", 0, NOON, framed(7, "\006tea"));
    assertThatThrownBy(() -> read("avro")).hasMessageContainingAll("Avro or Protobuf", "from_avro");
  }

  private static byte[] framed(int schemaId, String value) {
    return ByteBuffer.allocate(5 + value.length())
        .put((byte) 0)
        .putInt(schemaId)
        .put(value.getBytes(UTF_8))
        .array();
  }

  private static List<String> read(String topic) {
    return Logs.open(LogsTest.spark(), List.of(broker.address(topic)), ReadOptions.defaults())
        .searches()
        .map(QueryEvent::text)
        .collect();
  }
}
