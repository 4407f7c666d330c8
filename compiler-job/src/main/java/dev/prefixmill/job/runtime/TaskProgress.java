package dev.prefixmill.job.runtime;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/** Reports what share of the tasks of Spark's running stages is done. */
final class TaskProgress extends SparkListener {
  private final DoubleConsumer progress;

  /** By stage, how many tasks it has and how many are done. */
  private final Map<Integer, int[]> stages = new HashMap<>();

  TaskProgress(DoubleConsumer progress) {
    this.progress = progress;
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    stages.put(event.stageInfo().stageId(), new int[] {event.stageInfo().numTasks(), 0});
    report();
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    int[] stage = stages.get(event.stageId());
    if (stage != null && event.taskInfo().successful()) {
      stage[1]++;
      report();
    }
  }

  @Override
  public void onStageCompleted(SparkListenerStageCompleted event) {
    stages.remove(event.stageInfo().stageId());
    report();
  }

  private void report() {
    int tasks = stages.values().stream().mapToInt(stage -> stage[0]).sum();
    int done = stages.values().stream().mapToInt(stage -> stage[1]).sum();
    progress.accept(tasks == 0 ? 1 : Math.min(1, (double) done / tasks));
  }
}
