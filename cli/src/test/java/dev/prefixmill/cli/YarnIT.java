package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.runtime.SparkRuntime;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The job jar in cluster mode on Hadoop's mini cluster, where an exit counts as a crash. */
class YarnIT {
  @Test
  @Timeout(600)
  void successTakesOneAttemptAndAFailureFailsTheApplication(@TempDir Path folder) throws Exception {
    LoopbackNamespace.run(Scenario.class, folder, List.of(), Installed.spark("3.5"));
  }

  /** It runs in a namespace because some of YARN's servers cannot be told where to listen. */
  static final class Scenario {
    public static void main(String[] arguments) {
      LoopbackNamespace.inside(() -> run(Path.of(arguments[0]), Path.of(arguments[1])));
    }

    private static void run(Path folder, Path sparkHome) throws Exception {
      SparkRuntime.configureLog(false);
      YarnConfiguration settings = new YarnConfiguration();
      settings.setBoolean(YarnConfiguration.NM_DISK_HEALTH_CHECK_ENABLE, false);
      settings.set("yarn.scheduler.capacity.root.queues", "default");
      settings.set("yarn.scheduler.capacity.root.default.capacity", "100");
      settings.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
      MiniYARNCluster yarn = new MiniYARNCluster("yarn", 1, 1, 1);
      yarn.init(settings);
      yarn.start();
      Configuration client = new Configuration(false);
      for (String address :
          List.of(YarnConfiguration.RM_ADDRESS, YarnConfiguration.RM_SCHEDULER_ADDRESS)) {
        client.set(address, yarn.getConfig().get(address));
      }
      try (OutputStream out = Files.newOutputStream(folder.resolve("yarn-site.xml"))) {
        client.writeXml(out);
      }

      List<String> options =
          new ArrayList<>(
              List.of("--master", "yarn", "--deploy-mode", "cluster", "--num-executors", "1"));
      for (String setting :
          List.of(
              "yarn.jars=local:" + sparkHome + "/jars/*",
              "yarn.stagingDir=file:" + folder,
              "yarn.appMasterEnv.SPARK_LOCAL_IP=127.0.0.1",
              "executorEnv.SPARK_LOCAL_IP=127.0.0.1",
              "driver.extraJavaOptions=-XX:TieredStopAtLevel=1",
              "executor.extraJavaOptions=-XX:TieredStopAtLevel=1")) {
        options.addAll(List.of("--conf", "spark." + setting));
      }
      SparkSubmit spark = new SparkSubmit(sparkHome, folder, options);
      Path log = Files.writeString(folder.resolve("searches.csv"), "query,count\ngarden hose,5\n");
      Path store = folder.resolve("store");
      spark.run("compile", "--store", store, log).lines();
      RMApp application =
          yarn.getResourceManager().getRMContext().getRMApps().values().iterator().next();
      assertThat(application.getFinalApplicationStatus())
          .isEqualTo(FinalApplicationStatus.SUCCEEDED);
      assertThat(application.getAppAttempts()).hasSize(1);
      assertThat(Outcome.of(store, "query", "gar").lines()).containsExactly("garden hose");

      Outcome failed = spark.run("compile", "--store", store, folder.resolve("missing.csv"));
      assertThat(failed.code()).isNotZero();
      assertThat(failed.err()).contains("there is no file or folder", "FAILED");
    }
  }
}
