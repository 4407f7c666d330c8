package dev.prefixmill.job.ingest.kafka;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Time;

/** A real Kafka broker in KRaft mode, on loopback. */
final class LocalBroker implements AutoCloseable {
  private final String address;
  private final KafkaRaftServer server;
  private final Admin admin;
  private final KafkaProducer<byte[], byte[]> producer;
  private boolean closed;

  LocalBroker(Path data) throws IOException {
    this(data, null);
  }

  /** With a proxy, clients are told to come through it. */
  LocalBroker(Path data, SlowProxy proxy) throws IOException {
    String controller;
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocket first = new ServerSocket(0, 1, loopback);
        ServerSocket second = new ServerSocket(0, 1, loopback)) {
      address = "127.0.0.1:" + first.getLocalPort();
      controller = "127.0.0.1:" + second.getLocalPort();
    }
    Properties settings = new Properties();
    settings.setProperty("process.roles", "broker,controller");
    settings.setProperty("node.id", "1");
    if (proxy != null) {
      settings.setProperty("advertised.listeners", "PLAINTEXT://127.0.0.1:" + proxy.port());
      proxy.forwardTo(URI.create("//" + address).getPort());
    }
    settings.setProperty("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
    settings.setProperty("controller.listener.names", "CONTROLLER");
    settings.setProperty("controller.quorum.voters", "1@" + controller);
    settings.setProperty("log.dirs", data.toString());
    settings.setProperty("log.retention.ms", "-1");
    settings.setProperty("log.cleaner.enable", "false");
    settings.setProperty("transaction.state.log.num.partitions", "1");
    settings.setProperty("transaction.state.log.replication.factor", "1");
    settings.setProperty("transaction.state.log.min.isr", "1");
    settings.setProperty("controlled.shutdown.enable", "false");
    Path file = data.resolveSibling("server.properties");
    try (Writer out = Files.newBufferedWriter(file)) {
      settings.store(out, null);
    }
    StorageTool.execute(
        new String[] {"format", "-t", "cHJlZml4bWlsbC10ZXN0cw", "-c", file.toString()},
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
    server = new KafkaRaftServer(KafkaConfig.fromProps(settings), Time.SYSTEM);
    server.startup();
    Map<String, Object> client = Map.of("bootstrap.servers", address);
    admin = Admin.create(client);
    producer = new KafkaProducer<>(client, new ByteArraySerializer(), new ByteArraySerializer());
  }

  String address(String topic) {
    return "kafka://" + address + "/" + topic;
  }

  void create(String topic, int partitions) throws Exception {
    admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1))).all().get();
    producer.partitionsFor(topic); // waits until the broker knows it
  }

  /** Deletes the topic, and makes an empty one of its name. */
  void recreate(String topic, int partitions) throws Exception {
    admin.deleteTopics(List.of(topic)).all().get();
    awaitListed(topic, false);
    create(topic, partitions);
    awaitListed(topic, true);
  }

  /** The controller answers before the broker has followed it. */
  private void awaitListed(String topic, boolean listed) throws Exception {
    while (admin.listTopics().names().get().contains(topic) != listed) {
      Thread.sleep(20);
    }
  }

  /** Drops a partition's oldest records, as retention does. */
  void dropBefore(String topic, int partition, long offset) throws Exception {
    admin
        .deleteRecords(
            Map.of(new TopicPartition(topic, partition), RecordsToDelete.beforeOffset(offset)))
        .all()
        .get();
  }

  void send(String topic, int partition, long timestamp, byte[] value) throws Exception {
    producer.send(new ProducerRecord<>(topic, partition, timestamp, null, value)).get();
  }

  /** A producer that is ready to begin a transaction. */
  KafkaProducer<byte[], byte[]> transactional() {
    Map<String, Object> client = Map.of("bootstrap.servers", address, "transactional.id", "test");
    var made = new KafkaProducer<>(client, new ByteArraySerializer(), new ByteArraySerializer());
    made.initTransactions();
    return made;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      producer.close();
      admin.close();
      server.shutdown();
      server.awaitShutdown();
    }
  }
}
