package dev.prefixmill.job.ingest.kafka;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.Site;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.LogsTest;
import dev.prefixmill.job.ingest.ReadResult;
import dev.prefixmill.job.ingest.detect.schema.SchemaSampler;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.source.KafkaAddress;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.trend.TrendJob;
import dev.prefixmill.job.trend.TrendOptions;
import dev.prefixmill.store.Layer;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class KafkaLogIT {
  private static final long HOUR = 3_600_000;
  private static final long NOON = 1_746_100_800_000L;
  private static final CountPolicy PLAIN = CountPolicy.defaults().withDecay(Decay.NONE);

  @TempDir static Path folder;
  private static LocalBroker broker;

  @BeforeAll
  static void start() throws Exception {
    SparkRuntime.configureLog(false);
    broker = new LocalBroker(folder.resolve("data"));
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  private static Logs open(String topic) {
    return Logs.open(LogsTest.spark(), List.of(patient(topic)), ReadResult.DEFAULTS);
  }

  private static String patient(String topic) {
    return broker.address(topic.contains("?") ? topic : topic + "?default.api.timeout.ms=120000");
  }

  private static void search(String topic, int partition, String query, int times, long time)
      throws Exception {
    for (int i = 0; i < times; i++) {
      broker.send(topic, partition, time, json(query, time));
    }
  }

  private static List<String> add(Site site, String... logs) {
    return site.compile(Site.options(PLAIN, logs).withRun(true, false)).summary();
  }

  private static byte[] json(String query, long time) {
    return ("{\"query\":\"" + query + "\",\n\"time\":" + time + "}").getBytes(UTF_8);
  }

  @Test
  void onlyTheNeededRangeIsRead() throws Exception {
    broker.create("searches", 3);
    for (int hour = 0; hour < 20; hour += 2) {
      broker.send("searches", hour % 4, NOON + hour * HOUR, json("h" + hour, NOON + hour * HOUR));
    }
    Logs logs = open("searches");
    TimeRange needed = new TimeRange(NOON + 6 * HOUR, NOON + 9 * HOUR);
    assertThat(logs.searches(needed).map(QueryEvent::text).collect())
        .containsExactlyInAnyOrder("h6", "h8");
    assertThat(logs.report().rows()).isEqualTo(2);
    assertThat(open("searches").searches(new TimeRange(NOON + 99 * HOUR, Long.MAX_VALUE)).count())
        .isZero();
  }

  @Test
  void backfilledSearchesAreFoundByTheirOwnTime() throws Exception {
    broker.create("backfill", 1);
    broker.send("backfill", 0, NOON + 500 * HOUR, json("old", NOON));
    assertThat(open("backfill").searches(new TimeRange(NOON, NOON + 1)).count()).isEqualTo(1);
  }

  @Test
  void badRecordsAreCountedAndTheTimestampStandsInForATime() throws Exception {
    broker.create("mixed", 2);
    broker.send("mixed", 1, NOON, new byte[] {0, (byte) 0xFF, 7});
    broker.send("mixed", 1, NOON, "{\"q\":\"cut".getBytes(UTF_8));
    broker.send("mixed", 1, NOON, null);
    broker.send("mixed", 1, NOON + 1, "{\"q\":\"sofa\"}".getBytes(UTF_8));
    Logs logs = open("mixed");
    broker.send("mixed", 1, NOON + 2, "{\"q\":\"after opening\"}".getBytes(UTF_8));
    assertThat(logs.searches().collect())
        .containsExactly(new QueryEvent("sofa", NOON + 1, null, 1, -1, -1, null));
    assertThat(String.join("\n", logs.report().lines()))
        .contains("time = 'Kafka timestamp'", "Skipped 2 rows", "/mixed, partition 1, offset 0");
    assertThatThrownBy(logs.report()::check).hasMessageContaining("2 of 4 rows are unreadable");
  }

  @Test
  void anEmptyTopicHasNoRowsAndAMissingOneIsNamed() throws Exception {
    broker.create("empty", 2);
    Logs logs = open("empty");
    assertThat(logs.searches().count()).isZero();
    assertThat(logs.report().warnings()).singleElement().asString().contains("is empty");
    assertThatThrownBy(() -> open("mistyped")).hasMessageContaining("there is no topic at");
    assertThatThrownBy(() -> Logs.checkPresent(List.of(patient("empty"), patient("mistyped"))))
        .hasMessageContaining("there is no topic at " + broker.address("mistyped"));
  }

  @Test
  void settingsReachTheClientAndSecretsStayOutOfAddresses() throws IOException {
    Path file = Files.writeString(folder.resolve("client.properties"), "security.protocol=odd");
    assertThatThrownBy(() -> open("t?config=" + file)).hasMessageContaining("security.protocol");
    assertThatThrownBy(() -> open("t?ssl.key.password=hunter2"))
        .hasMessageContaining("?config=FILE")
        .hasMessageNotContaining("hunter2");
    assertThatThrownBy(() -> KafkaAddress.parse("kafka://no-port/t"))
        .hasMessageContaining("host:port");
  }

  @Test
  void aFileSharedWithOtherConsumersIsTaken() throws Exception {
    broker.create("shared", 1);
    search("shared", 0, "tea", 1, NOON);
    Path file =
        Files.writeString(
            folder.resolve("shared.properties"),
            "request.timeout.ms=120000 \nisolation.level=read_committed \ninterceptor.classes=\n");
    Logs logs = open("shared?config=" + file);
    assertThat(logs.resume(KafkaOffsets.NONE).next().values()).containsExactly(1L);
    assertThat(logs.searches().count()).isEqualTo(1);
  }

  @Test
  void aMisquotedPasswordIsNotShown() throws IOException {
    for (String login : List.of("required password=\"a\"hunter2\";", "hunter2;")) {
      Path file =
          Files.writeString(
              folder.resolve("login.properties"),
              "security.protocol=SASL_PLAINTEXT\nsasl.jaas.config=Module " + login);
      assertThatThrownBy(() -> open("t?config=" + file))
          .hasMessageContaining("sasl.jaas.config")
          .message()
          .doesNotContainIgnoringCase("hunter2");
    }
  }

  @Test
  void onlyCommittedRecordsAreReadHoweverManyWereAborted() throws Exception {
    broker.create("undone", 1);
    broker.create("dealings", 1);
    try (KafkaProducer<byte[], byte[]> producer = broker.transactional()) {
      begin(producer, "undone", "aborted", 2);
      producer.abortTransaction();
      begin(producer, "dealings", "aborted", SchemaSampler.SAMPLE_ROWS);
      producer.abortTransaction();
      begin(producer, "dealings", "tea", 2);
      producer.commitTransaction();
      begin(producer, "dealings", "aborted", SchemaSampler.SAMPLE_ROWS);
      producer.abortTransaction();
      begin(producer, "dealings", "pending", 1);

      Logs logs = open("dealings");
      // Three transactions and their markers: the next night starts at the pending record.
      assertThat(logs.resume(KafkaOffsets.NONE).next().values())
          .containsExactly(2L * SchemaSampler.SAMPLE_ROWS + 5);
      assertThat(logs.searches().map(QueryEvent::text).collect()).containsExactly("tea", "tea");
      assertThat(logs.report().warnings()).as("offsets without a record are no loss").isEmpty();
      assertThat(open("undone").report().warnings()).singleElement().asString().contains("empty");
    }
  }

  private static void begin(
      KafkaProducer<byte[], byte[]> producer, String topic, String query, int times) {
    producer.beginTransaction();
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    for (int i = 0; i < times; i++) {
      sent.add(producer.send(new ProducerRecord<>(topic, json(query, NOON))));
    }
    producer.flush();
    assertThat(sent).allMatch(Future::isDone);
  }

  @Test
  void theSizeIsThatOfTheRecordsToBeRead() throws Exception {
    long each = json("tea", NOON).length;
    broker.create("sized", 2);
    search("sized", 0, "tea", 300, NOON - 9 * HOUR);
    search("sized", 1, "tea", 40, NOON);
    Logs logs = open("sized");
    logs.searches();
    assertThat(logs.bytes()).isEqualTo(340 * each);
    logs.searches(new TimeRange(NOON, NOON + 1));
    assertThat(logs.bytes()).isEqualTo(40 * each);

    KafkaOffsets counted = logs.resume(KafkaOffsets.NONE);
    search("sized", 1, "tea", 3, NOON);
    Logs next = open("sized");
    next.resume(counted);
    next.searches();
    assertThat(next.bytes()).isEqualTo(3 * each);
  }

  @Test
  void retentionDuringARunIsAWarningAndLeavesTheRestToBeRead() throws Exception {
    broker.create("moving", 1);
    search("moving", 0, "tea", 6, NOON);
    Logs inTime = open("moving");
    assertThat(inTime.searches().count()).isEqualTo(6);
    Logs overtaken = open("moving");
    JavaRDD<QueryEvent> searches = overtaken.searches();
    broker.dropBefore("moving", 0, 4);

    assertThat(searches.count()).isEqualTo(2);
    assertThat(overtaken.report().warnings())
        .singleElement()
        .asString()
        .contains("/moving dropped up to 4 of its records");
    assertThat(inTime.report().warnings()).isEmpty();
  }

  @Test
  void noSecretSettingReachesTheVerboseLogOrTheStore() throws Exception {
    Site site = new Site(folder.resolve("secrets"));
    broker.create("guarded", 1);
    search("guarded", 0, "tea", 3, NOON);
    Path file =
        Files.writeString(
            folder.resolve("secret.properties"),
            "request.timeout.ms=120000\nssl.key.password=hunter2\nbasic.auth.user.info=me:hunter2\n"
                + "sasl.jaas.config=Module required clientSecret=hunter2;");
    Configuration hadoop = site.cluster().hadoop();
    hadoop.set("fs.s3a.secret.key", "hunter2");
    StringWriter log = new StringWriter();
    var appender = WriterAppender.newBuilder().setName("test").setTarget(log).build();
    appender.start();
    LoggerContext logging = LoggerContext.getContext(false);
    LoggerConfig verbose = new LoggerConfig("org", Level.INFO, false);
    verbose.addAppender(appender, null, null);
    logging.getConfiguration().addLogger("org", verbose);
    logging.updateLoggers();
    try {
      site.said.addAll(add(site, patient("guarded?config=" + file)));
    } finally {
      logging.getConfiguration().removeLogger("org");
      logging.updateLoggers();
      hadoop.unset("fs.s3a.secret.key");
    }

    assertThat(log.toString()).contains("ssl.key.password = [hidden]").doesNotContain("hunter2");
    assertThat(site.said).noneMatch(line -> line.contains("hunter2"));
    try (Stream<Path> stored = Files.walk(site.folder)) {
      assertThat(stored.filter(Files::isRegularFile))
          .isNotEmpty()
          .allSatisfy(each -> assertThat(each).content(ISO_8859_1).doesNotContain("hunter2"));
    }
  }

  @Test
  void aTopicIsCompiledAndItsLastMinutesTrend() throws Exception {
    Site site = new Site(folder.resolve("trend"));
    broker.create("shop", 3);
    search("shop", 0, "tea", 90, NOON - 9 * HOUR);
    search("shop", 1, "tent", 10, NOON - 9 * HOUR);
    search("shop", 1, "too rare", 2, NOON - 9 * HOUR);
    site.compile(PLAIN, patient("shop"));
    assertThat(site.weights()).containsOnly(entry("tea", 90.0), entry("tent", 10.0));

    search("shop", 0, "tea", 30, NOON - 1);
    search("shop", 1, "tent", 30, NOON - 1);
    search("shop", 1, "too late", 30, NOON);
    TrendJob.run(
        site.cluster(),
        site.store,
        new TrendOptions(
            List.of(patient("shop")),
            ReadResult.DEFAULTS,
            TrendOptions.DEFAULT_WINDOW,
            Instant.ofEpochMilli(NOON),
            TrendOptions.DEFAULT_TTL,
            false));
    // Half of the window, in a base that weighs 102.
    assertThat(site.weights(Layer.OVERLAY)).containsOnly(entry("tent", 51.0));
  }

  /** The searches have no users, so a record that was counted twice would show. */
  @Test
  void incrementalNightsCountEachRecordOnce() throws Exception {
    Site site = new Site(folder.resolve("nights"));
    String topic = patient("nights");
    broker.create("nights", 2);
    search("nights", 0, "tea", 3, NOON);
    site.compile(PLAIN, topic);

    search("nights", 0, "tea", 2, NOON + HOUR);
    search("nights", 1, "tent", 4, NOON);
    String sameTopic = topic.replace("127.0.0.1", "localhost");
    assertThat(add(site, topic, sameTopic)).contains("Read 6 rows, of which 6 usable.");
    assertThat(site.weights()).containsOnly(entry("tea", 5.0), entry("tent", 4.0));

    site.store.rollBack(damage -> {});
    add(site, site.log("a.csv", "query,count", List.of("tea,100")));
    add(site, topic);
    assertThat(site.said).noneMatch(line -> line.startsWith("Warning"));
    add(site, topic);
    assertThat(site.said).contains("Warning: there is no new search to count.");
    assertThat(site.weights()).containsOnly(entry("tea", 105.0), entry("tent", 4.0));
  }

  @Test
  void whatATopicHasDroppedStaysCounted() throws Exception {
    Site site = new Site(folder.resolve("retention"));
    String topic = patient("brief");
    broker.create("brief", 1);
    search("brief", 0, "tea", 3, NOON);
    add(site, topic);

    search("brief", 0, "tea", 4, NOON);
    broker.dropBefore("brief", 0, 5);
    CompileOptions otherDecay = Site.options(CountPolicy.defaults(), topic).withRun(true, false);
    assertThatThrownBy(() -> site.compile(otherDecay))
        .hasMessageContaining("cannot add to the counts");
    add(site, topic);
    assertThat(site.said).anyMatch(line -> line.contains("/brief dropped up to 2 of its records"));
    assertThat(site.weights()).containsOnly(entry("tea", 5.0));

    broker.recreate("brief", 1);
    search("brief", 0, "tea", 9, NOON);
    add(site, topic);
    assertThat(site.weights()).containsOnly(entry("tea", 14.0));
  }

  @Test
  void aPartitionThatEndsBeforeItsOffsetIsRefused() throws Exception {
    broker.create("cut", 1);
    search("cut", 0, "tea", 1, NOON);
    String partition = open("cut").resume(KafkaOffsets.NONE).next().keySet().iterator().next();
    assertThatThrownBy(() -> open("cut").resume(new KafkaOffsets(Map.of(partition, 2L))))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("partition 0", "without --incremental");
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void aBrokerThatIsAwayIsOneSentence() throws Exception {
    broker.create("last", 1);
    broker.send("last", 0, NOON, json("sofa", NOON));
    JavaRDD<QueryEvent> searches = open("last?default.api.timeout.ms=5000").searches();
    broker.close();
    SparkRuntime cluster = SparkRuntime.of(LogsTest.spark(), line -> {});
    assertThatThrownBy(() -> cluster.run(searches::count))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("no broker answers at " + broker.address("last") + ";");
    assertThatThrownBy(() -> open("last?default.api.timeout.ms=500"))
        .hasMessageContaining("no broker answers at");
  }
}
