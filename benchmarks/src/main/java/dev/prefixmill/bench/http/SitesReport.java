package dev.prefixmill.bench.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.bench.http.Wrk.Target;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A server with fifty copies of a store beside one with a single copy, in turns on one core. */
public final class SitesReport {
  private static final int SITES = 50;
  private static final int PREFIXES = 100_000;
  private static final int CONNECTIONS = 64;
  private static final int WARM_UP_SECONDS = 20;
  private static final int ROUNDS = 15;

  private SitesReport() {}

  /** Takes a folder with the stores 0 to 49. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    List<String> typed = new ArrayList<>();
    try (Version base =
        Objects.requireNonNull(Store.local(folder.resolve("0")).openCurrent(Layer.BASE))) {
      base.forEach(
          "",
          query ->
              IntStream.range(1, query.key().length())
                  .forEach(end -> typed.add(query.key().substring(0, end))));
    }
    Collections.shuffle(typed, new Random(1));
    Wrk plain = load(folder.resolve("plain"), typed, i -> "");
    System.out.println(
        "| Requests | Rate, of that of a server with one store | Range | Failed |\n|---|---|---|---|");
    try (ServerProcess one =
            ServerProcess.prefixmill(folder.resolve("0"), folder.resolve("one.log"));
        ServerProcess many = ServerProcess.sites(folder, SITES, folder.resolve("many.log"))) {
      compare("All to one site", load(folder.resolve("same"), typed, i -> "/0"), many, plain, one);
      compare(
          "To each in turn",
          load(folder.resolve("spread"), typed, i -> "/" + i % SITES),
          many,
          plain,
          one);
    }
  }

  private static Wrk load(Path folder, List<String> typed, IntFunction<String> site)
      throws IOException {
    return Wrk.prepare(
        Files.createDirectories(folder),
        IntStream.range(0, PREFIXES)
            .mapToObj(
                i ->
                    site.apply(i)
                        + "/v1/suggest?q="
                        + URLEncoder.encode(typed.get(i % typed.size()), UTF_8))
            .toList());
  }

  private static void compare(
      String name, Wrk load, ServerProcess many, Wrk plain, ServerProcess one) throws IOException {
    double[] ratios = new double[ROUNDS];
    long failed = 0;
    for (int round = -1; round < ROUNDS; round++) {
      int seconds = round < 0 ? WARM_UP_SECONDS : 1;
      Wrk.Run run = load.run(new Target(many, "&"), CONNECTIONS, 0, seconds);
      failed += run.failed();
      ratios[Math.max(0, round)] =
          run.perSecond() / plain.run(new Target(one, "&"), CONNECTIONS, 0, seconds).perSecond();
    }
    Arrays.sort(ratios);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f | %.2f-%.2f | %d |%n",
        name,
        ratios[ROUNDS / 2],
        ratios[0],
        ratios[ROUNDS - 1],
        failed);
  }
}
