package dev.prefixmill.bench.ranking;

import dev.prefixmill.bench.ranking.AdditiveFit.Rivals;
import dev.prefixmill.bench.ranking.FittingTrials.Search;
import dev.prefixmill.bench.ranking.FittingTrials.Trial;
import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.suggest.rank.RowKind;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.spelling.Slips;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Fits the model that Prefixmill ships. It types later searches into several stores a character at
 * a time, and notes for every candidate whether it was the search that was meant.
 */
public final class RankerFitting {
  private static final int STEPS = 25;

  /** A search that differs from a guess by no more than about two slips is taken to mean it. */
  private static final double MAX_SLIP_COST = 12;

  private final Map<RowKind, AdditiveFit> fits = new EnumMap<>(RowKind.class);
  private final Lookup lookup = new Lookup();

  private RankerFitting() {}

  /** A store that the scratch folder holds already is used as it is. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 3) {
      System.err.println("Arguments: SCRATCH-FOLDER DATA-FOLDER MODEL-FILE");
      System.exit(2);
    }
    Path scratch = Path.of(arguments[0]);
    List<Trial> trials = FittingTrials.of(Path.of(arguments[1]), scratch);
    compile(
        trials.stream().filter(trial -> !Files.exists(scratch.resolve(trial.name()))).toList(),
        scratch);
    RankerFitting fitting = new RankerFitting();
    trials.forEach(trial -> fitting.replay(Store.local(scratch.resolve(trial.name())), trial));
    List<String> lines = new ArrayList<>();
    lines.add(
        "# The ranker's curves, as the benchmark 'ranker' fitted them. Do not edit them by hand.");
    for (int step = 0; step < STEPS; step++) {
      fitting.fits.values().forEach(AdditiveFit::step);
    }
    fitting.fits.values().forEach(fit -> lines.addAll(fit.lines()));
    System.out.println("Wrote " + Files.write(Path.of(arguments[2]), lines) + ".");
  }

  private static void compile(List<Trial> trials, Path scratch) {
    if (!trials.isEmpty()) {
      SparkRuntime.configureLog(false);
      try (SparkRuntime spark = SparkRuntime.start(null, line -> {})) {
        for (Trial trial : trials) {
          CompileJob.run(spark, Store.local(scratch.resolve(trial.name())), trial.options());
        }
      }
    }
  }

  private void replay(Store store, Trial trial) {
    try (Version base = Objects.requireNonNull(store.openCurrent(Layer.BASE))) {
      SuggestIndex index = SuggestIndex.of(base, null, store.rules());
      for (Search search : trial.searches()) {
        String text = search.typed();
        for (int end = 0; end < text.length(); ) {
          end = text.offsetByCodePoints(end, 1);
          note(
              lookup.suggest(
                  index, new LookupRequest(text.substring(0, end), 10, MatchKind.ALL, ""), 0),
              search);
        }
      }
    }
  }

  private void note(LookupResult list, Search search) {
    String meant = Folding.WITHOUT_ACCENTS.key(search.meant());
    boolean found = false;
    for (int i = 0; i < list.size(); i++) {
      found |= !list.composed(i) && list.key(i).equals(meant);
    }
    for (int i = 0; i < list.size() && !list.composed(i); i++) {
      // Most of the logs do not say what a mistyped search meant.
      boolean right =
          list.key(i).equals(meant)
              || (!found && list.match(i) != MatchKind.PREFIX && isSlipFor(meant, list.key(i)));
      found |= right;
      add(Objects.requireNonNull(list.features(i)), right, new Rivals());
    }
    Rivals composed = new Rivals();
    list.considered().forEach((key, row) -> add(row, key.equals(meant), composed));
  }

  private static boolean isSlipFor(String typed, String key) {
    return typed.replaceAll("\\D", "").equals(key.replaceAll("\\D", ""))
        && Slips.cost(typed, key) <= MAX_SLIP_COST;
  }

  private void add(Features row, boolean meant, Rivals rivals) {
    fits.computeIfAbsent(row.kind(), AdditiveFit::new).add(row, meant, rivals);
  }
}
