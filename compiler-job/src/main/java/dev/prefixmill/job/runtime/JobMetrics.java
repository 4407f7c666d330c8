package dev.prefixmill.job.runtime;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.Utf8;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Writes how a job's last run went into the store's folder {@code metrics}, for the textfile
 * collector of Prometheus's node exporter.
 */
public final class JobMetrics {
  public static final String FOLDER = "metrics";

  /** The metrics, each named prefixmill_job_ and then this in lower case. */
  public enum Figure {
    LAST_RUN_TIMESTAMP_SECONDS("When the last run ended."),
    DURATION_SECONDS("How long the last run took."),
    SUCCESS("1 if the last run ended without an error."),
    PUBLISHED("1 if the last run made a version live."),
    QUERIES("The queries in the version that the last run built."),
    BYTES("The size of the version that the last run built."),
    MRR("The mean reciprocal rank over prefixes of 1 to 5 characters.");

    private final String help;

    Figure(String help) {
      this.help = help;
    }
  }

  private JobMetrics() {}

  /** Runs a job, and records its outcome whether it returns or throws. */
  public static <T> T measure(
      Store store,
      String command,
      Function<T, Map<Figure, Number>> figuresOf,
      Function<StepTimes, T> job) {
    StepTimes steps = new StepTimes();
    Map<Figure, Number> figures = new EnumMap<>(Map.of(Figure.SUCCESS, (Number) 0));
    try {
      T result = job.apply(steps);
      figures.put(Figure.SUCCESS, 1);
      figures.putAll(figuresOf.apply(result));
      return result;
    } finally {
      figures.put(Figure.DURATION_SECONDS, steps.total());
      figures.put(Figure.LAST_RUN_TIMESTAMP_SECONDS, Instant.now().getEpochSecond());
      StringBuilder text = new StringBuilder();
      figures.forEach(
          (figure, value) ->
              text.append(
                  "# HELP %1$s %2$s\n# TYPE %1$s gauge\n%1$s{command=\"%3$s\"} %4$s\n"
                      .formatted(
                          "prefixmill_job_" + figure.name().toLowerCase(Locale.ROOT),
                          figure.help,
                          command,
                          value)));
      write(store, command + ".prom", text + stepsOf(command, steps));
    }
  }

  /** Writes a file into the folder, unless there is no store or it cannot be written. */
  public static void write(Store store, String name, String text) {
    try {
      if (store.exists()) {
        store.storage().createFolder(FOLDER);
        store.storage().replace(FOLDER + "/" + name, Utf8.bytes(text));
      }
    } catch (Failure readOnly) {
      // The job's result stands. A timestamp that stops moving is what an alert looks for.
    }
  }

  private static String stepsOf(String command, StepTimes steps) {
    String name = "prefixmill_job_step_duration_seconds";
    String lines =
        steps.seconds().entrySet().stream()
            .map(
                step ->
                    "%s{command=\"%s\",step=\"%s\"} %s\n"
                        .formatted(name, command, step.getKey(), step.getValue()))
            .collect(Collectors.joining());
    return lines.isEmpty()
        ? ""
        : "# HELP %1$s How long a step of the last run took.\n# TYPE %1$s gauge\n%2$s"
            .formatted(name, lines);
  }
}
