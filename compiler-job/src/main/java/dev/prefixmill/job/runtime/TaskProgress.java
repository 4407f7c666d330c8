package dev.prefixmill.job.runtime;

import java.time.Duration;
import java.util.function.Consumer;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/** Says now and then how far a long step has come. Short steps pass in silence. */
final class TaskProgress extends SparkListener {
  private static final long PAUSE_NANOS = Duration.ofSeconds(5).toNanos();

  private final Consumer<String> progress;
  private int tasks;
  private int done;
  private long lastSaid;

  TaskProgress(Consumer<String> progress) {
    this.progress = progress;
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    tasks = event.stageInfo().numTasks();
    done = 0;
    lastSaid = System.nanoTime();
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    if (event.taskInfo().successful()
        && ++done < tasks
        && System.nanoTime() - lastSaid > PAUSE_NANOS) {
      lastSaid = System.nanoTime();
      progress.accept(done + " of " + tasks + " parts done");
    }
  }
}
