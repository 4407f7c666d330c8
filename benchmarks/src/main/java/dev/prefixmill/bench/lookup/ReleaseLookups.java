package dev.prefixmill.bench.lookup;

import dev.prefixmill.api.Suggester;
import dev.prefixmill.text.Wording;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Times default lookups beside another release's, through the Java API. Each release has a class
 * loader and a store of its own, and the two take turns on the same texts.
 */
public final class ReleaseLookups {
  private static final int TEXTS_A_TURN = 3500;
  private static final Duration WARM_UP = Duration.ofSeconds(25);
  private static final int TURNS = 25;

  private ReleaseLookups() {}

  /**
   * Takes the tables of queries and misspellings, a scratch folder, the other release's jar of the
   * format, and its store of those queries.
   */
  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    Path folder = Path.of(arguments[2]);
    Queries queries = Queries.read(Path.of(arguments[0]));
    Workload.write(queries, MisspelledQueries.make(Path.of(arguments[1]), queries.entries), folder);
    Path store = folder.resolve(BenchmarkStores.FULL);
    BenchmarkStores.compile(arguments[0], null, store);
    List<Consumer<String>> sides =
        List.of(open(List.of(arguments[3]), Path.of(arguments[4])), open(List.of(), store));
    System.out.println(
        "| Typed | Other release: mean, µs | p99 | This one: mean | p99 | Ratio of the means | Of the p99s |\n|---|---|---|---|---|---|---|");
    for (String name : List.of(Workload.PREFIXES, Workload.MISSPELLED)) {
      Workload typed = Workload.read(folder, name);
      for (long end = System.nanoTime() + WARM_UP.toNanos(); System.nanoTime() < end; ) {
        turn(sides, typed);
      }
      List<double[]> turns = Stream.generate(() -> turn(sides, typed)).limit(TURNS).toList();
      System.out.println(
          IntStream.range(0, 6)
              .mapToObj(
                  i ->
                      Wording.digits(
                          turns.stream().mapToDouble(turn -> turn[i]).sorted().toArray()[TURNS / 2],
                          3))
              .collect(Collectors.joining(" | ", "| " + name + " | ", " |")));
    }
  }

  /** The mean and the 99th percentile of each side, and then their ratios. */
  private static double[] turn(List<Consumer<String>> sides, Workload typed) {
    List<String> texts = Stream.generate(typed::next).limit(TEXTS_A_TURN).toList();
    double[] figures = new double[6];
    for (int side = 0; side < 2; side++) {
      double[] micros = new double[texts.size()];
      for (int i = 0; i < micros.length; i++) {
        long start = System.nanoTime();
        sides.get(side).accept(texts.get(i));
        micros[i] = (double) (System.nanoTime() - start) / 1e3;
      }
      Arrays.sort(micros);
      figures[2 * side] = Arrays.stream(micros).average().orElseThrow();
      figures[2 * side + 1] = micros[micros.length * 99 / 100];
    }
    figures[4] = figures[2] / figures[0];
    figures[5] = figures[3] / figures[1];
    return figures;
  }

  private static Consumer<String> open(List<String> first, Path store)
      throws IOException, ReflectiveOperationException {
    List<URL> urls = new ArrayList<>();
    for (String entry :
        Stream.concat(
                first.stream(),
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1)))
            .toList()) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    Class<?> type =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())
            .loadClass(Suggester.class.getName());
    Object suggester = type.getMethod("open", Path.class).invoke(null, store);
    Method suggest = type.getMethod("suggest", String.class);
    return typed -> {
      try {
        suggest.invoke(suggester, typed);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("a lookup failed", e);
      }
    };
  }
}
