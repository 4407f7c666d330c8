package dev.prefixmill.bench.lookup;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/**
 * The JMH benchmark that {@link Timer} runs. Subjects take turns, one iteration each, because the
 * speed of a shared machine can change by half within seconds.
 */
@State(Scope.Thread)
public class InterleavedBenchmark {
  private record Turn(Subject.Invocation call, Workload typed) {}

  @Param("")
  public String folder;

  @Param("")
  public String subjects;

  private final List<Turn> turns = new ArrayList<>();
  private Turn turn;
  private int taken;

  @Setup
  public void open() throws IOException {
    Path path = Path.of(folder);
    for (String line : subjects.split(";", -1)) {
      Subject subject = Subject.parse(line);
      turns.add(new Turn(subject.open(path), Workload.read(path, subject.workload())));
    }
  }

  @Setup(Level.Iteration)
  public void next() {
    turn = turns.get(taken++ % turns.size());
  }

  @Benchmark
  public void run(Blackhole sink) throws IOException {
    turn.call().run(turn.typed().next(), sink);
  }
}
