package dev.prefixmill.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.trend.TrendJob;
import dev.prefixmill.job.trend.TrendOptions;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.VersionBuilder;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.metrics2.AbstractMetric;
import org.apache.hadoop.metrics2.impl.MetricsCollectorImpl;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Where HDFS differs from a local disk, on a real name node and data node. */
@Timeout(180)
class HdfsIT {
  @TempDir static java.nio.file.Path folder;
  private static MiniDFSCluster hdfs;
  private static String root;

  @BeforeAll
  static void start() throws IOException {
    SparkRuntime.configureLog(false);
    Configuration settings = new Configuration();
    settings.set("dfs.namenode.http-address", "127.0.0.1:0");
    settings.set("dfs.datanode.hostname", "127.0.0.1");
    hdfs = new MiniDFSCluster.Builder(settings, folder.resolve("hdfs").toFile()).build();
    hdfs.waitActive();
    root = "hdfs://127.0.0.1:" + hdfs.getNameNodePort();
  }

  @AfterAll
  static void stop() {
    hdfs.shutdown();
  }

  @Test
  void aLogThatHasBeenOpenForAnHourTrends() throws IOException {
    Site site = new Site(folder);
    new VersionBuilder().add("tea", 9000).publish(site.store, Layer.BASE);
    Instant now = Instant.now();
    FileSystem system = hdfs.getFileSystem();
    Path log = new Path("/logs/open.csv");
    try (FSDataOutputStream out = system.create(log)) {
      out.write("query,count,time\n".getBytes(UTF_8));
      out.hflush();
      system.setTimes(log, now.minusSeconds(3600).toEpochMilli(), -1);
      out.write(("tent,90," + now.minusSeconds(1) + "\n").getBytes(UTF_8));
      out.hflush();
      assertThat(system.getFileStatus(log).getLen()).isLessThan(out.getPos());

      TrendJob.run(
          site.cluster(),
          site.store,
          new TrendOptions(
              List.of(root + "/logs"),
              ReadOptions.defaults(),
              TrendOptions.DEFAULT_WINDOW,
              now,
              TrendOptions.DEFAULT_TTL,
              false));
    }
    assertThat(site.weights(Layer.OVERLAY)).containsOnlyKeys("tent");
  }

  @Test
  void whatAJobWritesIsOnDiskOnceClosed() throws IOException {
    HadoopFolder draft = HadoopFolder.at(root + "/store/draft", new Configuration());
    long before = syncs();
    draft.write("shard", new byte[] {1});
    draft.write("shard", new byte[] {2});
    assertThat(syncs()).isEqualTo(before + 2);
    assertThat(draft.read("shard")).containsExactly(2);

    HadoopFolder next = HadoopFolder.at(root + "/store/next", new Configuration());
    next.linkOrCopy(draft, "shard");
    assertThat(syncs()).isEqualTo(before + 3);
    assertThat(next.read("shard")).containsExactly(2);
  }

  private static long syncs() {
    MetricsCollectorImpl collector = new MetricsCollectorImpl();
    String source = hdfs.getDataNodes().get(0).getMetrics().name();
    DefaultMetricsSystem.instance().getSource(source).getMetrics(collector, true);
    for (AbstractMetric metric : collector.getRecords().get(0).metrics()) {
      if (metric.name().equals("FsyncCount")) {
        return metric.value().longValue();
      }
    }
    throw new AssertionError("the data node does not count its syncs");
  }
}
