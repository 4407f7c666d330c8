package dev.prefixmill.cli;

import dev.prefixmill.job.runtime.SparkRuntime;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** A real name node and data node in this JVM, on free loopback ports. */
final class Hdfs {
  private Hdfs() {}

  static MiniDFSCluster start(Path folder) throws IOException {
    SparkRuntime.quietUnlessConfigured();
    Configuration settings = new Configuration();
    settings.set("dfs.namenode.http-address", "127.0.0.1:0");
    settings.set("dfs.datanode.hostname", "127.0.0.1");
    MiniDFSCluster cluster = new MiniDFSCluster.Builder(settings, folder.toFile()).build();
    cluster.waitActive();
    return cluster;
  }

  static String uri(MiniDFSCluster cluster, String path) {
    return "hdfs://127.0.0.1:" + cluster.getNameNodePort() + "/" + path;
  }
}
