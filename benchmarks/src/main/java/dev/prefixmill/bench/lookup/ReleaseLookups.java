package dev.prefixmill.bench.lookup;

import dev.prefixmill.api.SuggestOptions;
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
  private static final int TEXTS_A_TURN = 3000;
  private static final Duration WARM_UP = Duration.ofSeconds(25);
  private static final int TURNS = 25;

  private ReleaseLookups() {}

  /** What is typed into which store, and how much is asked for. */
  private record Trial(String name, String store, String workload, int limit, int items) {}

  private static final List<Trial> TRIALS =
      List.of(
          new Trial("Prefixes of the web queries", "web", Workload.PREFIXES, 10, 0),
          new Trial("The same with a slip", "web", Workload.MISSPELLED, 10, 0),
          new Trial("The prefixes with `limit=50`", "web", Workload.PREFIXES, 50, 0),
          new Trial("The hardware catalogue with `items=3`", "hardware", Workload.HARDWARE, 10, 3));

  /**
   * Takes the data's folder, the other release's classes of the format, and a folder for each
   * release with the stores {@code web} and {@code hardware}.
   */
  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    Path folder = Path.of(arguments[3]);
    Workload.write(Path.of(arguments[0]), folder);
    System.out.println(
        "| Typed | Other release: mean, µs | p99 | This one: mean | p99 | Times faster | At p99 |\n|---|---|---|---|---|---|---|");
    for (Trial trial : TRIALS) {
      List<Consumer<String>> sides =
          List.of(
              open(List.of(arguments[1]), Path.of(arguments[2]), trial),
              open(List.of(), folder, trial));
      Workload typed = Workload.read(folder, trial.workload);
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
              .collect(Collectors.joining(" | ", "| " + trial.name + " | ", " |")));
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
    figures[4] = figures[0] / figures[2];
    figures[5] = figures[1] / figures[3];
    return figures;
  }

  private static Consumer<String> open(List<String> first, Path stores, Trial trial)
      throws IOException, ReflectiveOperationException {
    List<URL> urls = new ArrayList<>();
    for (String entry :
        Stream.concat(
                first.stream(),
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1)))
            .toList()) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    ClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    Class<?> type = loader.loadClass(Suggester.class.getName());
    Class<?> optionsType = loader.loadClass(SuggestOptions.class.getName());
    Object suggester = type.getMethod("open", Path.class).invoke(null, stores.resolve(trial.store));
    Object options =
        optionsType
            .getMethod("withLimit", int.class)
            .invoke(optionsType.getField("DEFAULTS").get(null), trial.limit);
    Method suggest = type.getMethod("suggest", String.class, optionsType);
    Method items = type.getMethod("items", String.class, int.class, optionsType);
    return typed -> {
      try {
        suggest.invoke(suggester, typed, options);
        if (trial.items > 0) {
          items.invoke(suggester, typed, trial.items, options);
        }
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("a lookup failed", e);
      }
    };
  }
}
