package dev.prefixmill.job.runtime;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** How long each named step of a job took. Steps may run side by side. */
public final class StepTimes {
  private final Map<String, Double> seconds = Collections.synchronizedMap(new LinkedHashMap<>());
  private final long started = System.nanoTime();

  /** Runs a step, and adds its time to that of its name. */
  public <T> T run(String name, Supplier<T> step) {
    long from = System.nanoTime();
    T result = step.get();
    seconds.merge(name, secondsSince(from), Double::sum);
    return result;
  }

  /** The steps that have ended, in that order. */
  public Map<String, Double> seconds() {
    return new LinkedHashMap<>(seconds);
  }

  /** Since the job began. */
  double total() {
    return secondsSince(started);
  }

  /** The line for a summary. */
  public String report() {
    return seconds().entrySet().stream()
        .map(step -> String.format(Locale.ROOT, "%s %.1f", step.getKey(), step.getValue()))
        .collect(
            Collectors.joining(", ", String.format(Locale.ROOT, "Took %.1f s: ", total()), "."));
  }

  private static double secondsSince(long nanos) {
    return Math.rint((double) (System.nanoTime() - nanos) / 1e6) / 1e3;
  }
}
