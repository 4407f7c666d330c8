package dev.prefixmill.bench.lookup;

import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.rank.Tier;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Says where the time of a lookup goes, tier by tier. Reading the clock adds a little to each. */
public final class StepTimes {
  private static final long WARM_UP_NANOS = 5_000_000_000L;

  private static final class Step {
    long runs;
    long nanos;
  }

  private final Lookup lookup = new Lookup();
  private final Map<Tier, Step> steps = new EnumMap<>(Tier.class);
  private Tier current = Tier.PREFIX;
  private long since;

  private StepTimes() {
    lookup.onEachTier(this::turnTo);
  }

  /** Takes the data's folder, and one with the stores {@code web} and {@code hardware}. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[1]);
    Workload.write(Path.of(arguments[0]), folder);
    for (String name : List.of(Workload.PREFIXES, Workload.MISSPELLED, Workload.HARDWARE)) {
      SuggestIndex index =
          BenchmarkStores.open(folder, name.equals(Workload.HARDWARE) ? "hardware" : "web");
      List<String> texts = Files.readAllLines(folder.resolve(name));
      print(name, index, texts.stream().map(LookupRequest::of).toList());
      if (!name.equals(Workload.MISSPELLED)) {
        SlowTexts.print(index, texts);
      }
    }
  }

  static void print(String name, SuggestIndex index, List<LookupRequest> requests) {
    StepTimes times = new StepTimes();
    for (long end = System.nanoTime() + WARM_UP_NANOS; System.nanoTime() < end; ) {
      times.run(index, requests);
    }
    times.steps.clear();
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = threads.getCurrentThreadAllocatedBytes();
    times.run(index, requests);
    System.out.printf(
        Locale.ROOT,
        "%n| %s, allocating %d bytes a lookup | Share of lookups | µs when it runs | µs a lookup |%n|---|---|---|---|%n",
        name,
        (threads.getCurrentThreadAllocatedBytes() - allocated) / requests.size());
    times.steps.forEach(
        (tier, step) ->
            System.out.printf(
                Locale.ROOT,
                "| %s | %.0f%% | %.1f | %.2f |%n",
                tier,
                100.0 * (double) step.runs / requests.size(),
                (double) step.nanos / 1e3 / (double) step.runs,
                (double) step.nanos / 1e3 / requests.size()));
  }

  private void run(SuggestIndex index, List<LookupRequest> requests) {
    for (LookupRequest request : requests) {
      since = System.nanoTime();
      lookup.suggest(index, request, 0);
      turnTo(Tier.PREFIX);
    }
  }

  private void turnTo(Tier next) {
    long now = System.nanoTime();
    Step step = steps.computeIfAbsent(current, unused -> new Step());
    step.runs++;
    step.nanos += now - since;
    current = next;
    since = now;
  }
}
