package dev.prefixmill.bench.ranking;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.api.Suggester;
import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.json.Json;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.Wording;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Simulates a shop's visitors using the suggestions, night after night, with and without their
 * picks in the logs.
 *
 * <p>Each row of the log is a visitor who wants its item and types its query. After each character
 * they look at the list half the time, and then see row p with a chance of 1 / p. They take a row
 * that is their query, or whose usual item is theirs, and that text is then what they search for.
 */
public final class PickLoopSimulation {
  private static final int NIGHTS = 7;
  private static final double LOOKS = 0.5;
  private static final String NEW_QUERY = "gears of glory";
  private static final double NEW_SHARE = 0.03;

  private record Visit(String query, Instant time, String user, String item) {}

  private final SparkRuntime spark;
  private final List<Visit> visits;
  private final Map<String, String> usualItems = new HashMap<>();

  private PickLoopSimulation(SparkRuntime spark, List<Visit> visits) {
    this.spark = spark;
    this.visits = visits;
    visits.stream()
        .collect(
            Collectors.groupingBy(
                Visit::query,
                Collectors.groupingBy(Visit::item, TreeMap::new, Collectors.counting())))
        .forEach(
            (query, items) ->
                usualItems.put(
                    query,
                    Collections.max(items.entrySet(), Map.Entry.comparingByValue()).getKey()));
  }

  /** Takes a scratch folder, the log of clicks, and the first simulated day of each trial. */
  public static void main(String[] arguments) throws IOException {
    SparkRuntime.configureLog(false);
    try (SparkRuntime spark = SparkRuntime.start(null, line -> {})) {
      List<Visit> visits =
          Logs.open(spark.session(), List.of(arguments[1]), ReadOptions.defaults())
              .searches()
              .collect()
              .stream()
              .map(
                  event ->
                      new Visit(
                          event.text().toLowerCase(Locale.ROOT),
                          Instant.ofEpochMilli(event.time()),
                          String.valueOf(event.user()),
                          String.valueOf(event.item())))
              .toList();
      System.out.println(
          "| First day | Logs | MRR on each simulated day | Mean | The new query's row for 'gea' |\n|---|---|---|---|---|");
      for (String first : List.of(arguments).subList(2, arguments.length)) {
        for (String logs : List.of("typed", "searches", "picks")) {
          new PickLoopSimulation(spark, visits)
              .run(
                  Files.createTempDirectory(Path.of(arguments[0]), logs),
                  LocalDate.parse(first),
                  logs);
        }
      }
    }
  }

  /**
   * The logs are "typed" if nobody uses the box, "searches" if picks are not logged, and otherwise
   * "picks".
   */
  private void run(Path folder, LocalDate first, String logs) throws IOException {
    Random random = new Random(1);
    List<Double> scores = new ArrayList<>();
    List<Integer> newRows = new ArrayList<>();
    compile(folder, "start", between(LocalDate.EPOCH, first), "");
    for (int night = 0; night < NIGHTS; night++) {
      List<Visit> day = new ArrayList<>(between(first.plusDays(night), first.plusDays(night + 1L)));
      List<Visit> searched = new ArrayList<>();
      StringBuilder picks = new StringBuilder();
      try (Suggester box = Suggester.open(folder.resolve("store"))) {
        scores.add(mrr(box, day));
        newRows.add(texts(box, "gea").indexOf(NEW_QUERY) + 1);
        day.addAll(
            IntStream.range(0, (int) (NEW_SHARE * day.size()))
                .mapToObj(i -> new Visit(NEW_QUERY, day.get(i).time, "new " + i, "new"))
                .toList());
        day.forEach(
            visit -> searched.add(logs.equals("typed") ? visit : use(box, visit, random, picks)));
      }
      if (night < NIGHTS - 1) {
        compile(folder, "night" + night, searched, logs.equals("picks") ? picks.toString() : "");
      }
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %s | %.4f | %s |%n",
        first,
        logs,
        scores.stream().map(score -> Wording.digits(score, 3)).toList(),
        scores.stream().mapToDouble(score -> score).average().orElse(0),
        newRows);
  }

  /** Returns the search that the visitor makes in the end. */
  private Visit use(Suggester box, Visit visit, Random random, StringBuilder picks) {
    for (int typed = 1; typed < visit.query.length(); typed++) {
      List<String> rows =
          random.nextDouble() < LOOKS ? texts(box, visit.query.substring(0, typed)) : List.of();
      for (int row = 1; row <= rows.size(); row++) {
        String text = rows.get(row - 1);
        if (satisfies(text, visit) && random.nextDouble() * row < 1) {
          int user = visit.user.hashCode();
          picks.append(
              "10.%d.%d.%d - - [%s] \"GET /v1/picked?q=%s&text=%s&position=%d HTTP/1.1\" 204 0\n"
                  .formatted(
                      user & 255,
                      user >> 8 & 255,
                      user >> 16 & 255,
                      visit.time,
                      URLEncoder.encode(visit.query.substring(0, typed), UTF_8),
                      URLEncoder.encode(text, UTF_8),
                      row));
          return new Visit(text, visit.time, visit.user, visit.item);
        }
      }
    }
    return visit;
  }

  /** Of the first row that would satisfy the visitor, over every proper prefix. */
  private double mrr(Suggester box, List<Visit> day) {
    return day.stream()
        .flatMapToDouble(
            visit ->
                IntStream.range(1, visit.query.length())
                    .mapToDouble(
                        typed -> {
                          List<String> rows = texts(box, visit.query.substring(0, typed));
                          return IntStream.range(0, rows.size())
                              .filter(row -> satisfies(rows.get(row), visit))
                              .mapToDouble(row -> 1.0 / (row + 1))
                              .findFirst()
                              .orElse(0);
                        }))
        .average()
        .orElse(0);
  }

  private boolean satisfies(String text, Visit visit) {
    return text.equals(visit.query) || visit.item.equals(usualItems.get(text));
  }

  private static List<String> texts(Suggester box, String typed) {
    return box.suggest(typed).stream().map(row -> row.text().toLowerCase(Locale.ROOT)).toList();
  }

  private List<Visit> between(LocalDate from, LocalDate until) {
    return visits.stream()
        .filter(
            visit -> {
              LocalDate day = LocalDate.ofInstant(visit.time, ZoneOffset.UTC);
              return !day.isBefore(from) && day.isBefore(until);
            })
        .toList();
  }

  /** The logs have no items, which would teach the ranking what the picks are to show. */
  private void compile(Path folder, String name, List<Visit> searches, String picks)
      throws IOException {
    Path logs = Files.createDirectory(folder.resolve(name));
    Files.write(
        logs.resolve("searches.json"),
        searches.stream()
            .map(
                visit ->
                    Json.write(
                            Json.object(
                                "query",
                                visit.query,
                                "time",
                                visit.time.toString(),
                                "user",
                                visit.user))
                        .strip())
            .toList());
    Files.writeString(logs.resolve("picks.log"), picks);
    CompileJob.run(
        spark,
        Store.local(folder.resolve("store")),
        CompileOptions.of(
                List.of(logs.toString()), ReadOptions.defaults(), CountPolicy.defaults(), null)
            .withRun(true, true));
  }
}
