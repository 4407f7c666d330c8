package dev.prefixmill.bench.lookup;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.ListStatistics;

/** Runs an {@link InterleavedBenchmark} in JMH, and reports microseconds per call. */
public final class Timer {
  private static final int FORKS = 3;
  private static final int WARM_UP_TURNS = 15;
  private static final int TURNS = 10;
  private static final TimeValue TURN = TimeValue.milliseconds(200);

  private final Path folder;

  public Timer(Path folder) {
    this.folder = folder;
  }

  /** For each subject, the median of its turns' means. */
  public double[] means(Subject... subjects) throws RunnerException {
    ListStatistics[] means = new ListStatistics[subjects.length];
    Arrays.setAll(means, i -> new ListStatistics());
    for (BenchmarkResult fork : run(Mode.AverageTime, subjects).getBenchmarkResults()) {
      int turn = 0;
      for (IterationResult iteration : fork.getIterationResults()) {
        means[turn++ % subjects.length].addValue(iteration.getPrimaryResult().getScore());
      }
    }
    return Arrays.stream(means).mapToDouble(all -> all.getPercentile(50)).toArray();
  }

  double p99(Subject subject) throws RunnerException {
    return run(Mode.SampleTime, subject).getPrimaryResult().getStatistics().getPercentile(99);
  }

  private RunResult run(Mode mode, Subject... subjects) throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include(InterleavedBenchmark.class.getName())
                .mode(mode)
                .timeUnit(TimeUnit.MICROSECONDS)
                .forks(FORKS)
                .jvmArgs("-Xms1g", "-Xmx1g", "-XX:+UseParallelGC")
                .warmupIterations(WARM_UP_TURNS * subjects.length)
                .warmupTime(TURN)
                .measurementIterations(TURNS * subjects.length)
                .measurementTime(TURN)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .param("folder", folder.toString())
                .param(
                    "subjects",
                    Arrays.stream(subjects).map(Subject::format).collect(Collectors.joining(";")))
                .build())
        .runSingle();
  }
}
