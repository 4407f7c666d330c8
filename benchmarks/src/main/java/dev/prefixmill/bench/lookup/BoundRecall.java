package dev.prefixmill.bench.lookup;

import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How many lists the budget and a head change, against a base that was compiled with {@code --head
 * all}.
 */
public final class BoundRecall {
  private static final int CASES = 20_000;
  private static final int ROWS = 5;

  private record Case(String typed, String meant) {}

  private BoundRecall() {}

  /** Takes a table of queries and counts, a table of misspellings, and a scratch folder. */
  public static void main(String[] arguments) throws IOException {
    Queries queries = Queries.read(Path.of(arguments[0]));
    Random random = new Random(1);
    List<Case> prefixes =
        Stream.generate(() -> queries.draw(random))
            .map(key -> new Case(Queries.start(key, random), key))
            .limit(CASES)
            .toList();
    List<Case> slips =
        MisspelledQueries.make(Path.of(arguments[1]), queries.entries).stream()
            .map(slip -> new Case(slip.typed(), slip.meant()))
            .toList();
    Path folder = Path.of(arguments[2]);
    SuggestIndex unbounded = compile(arguments[0], null, folder);
    System.out.println(
        "| Head | Typed | Top 5 changed | First row changed | Meant query listed | The same, unbounded |\n|---|---|---|---|---|---|");
    for (int head :
        List.of(
            CompileOptions.DEFAULT_HEAD,
            queries.entries.size() * 7 / 10,
            queries.entries.size() / 5)) {
      SuggestIndex bounded = compile(arguments[0], head, folder);
      compare(head + " | Prefixes", prefixes, bounded, unbounded);
      compare(head + " | Misspellings", slips, bounded, unbounded);
    }
  }

  private static SuggestIndex compile(String log, @Nullable Integer head, Path folder) {
    BenchmarkStores.compile(
        BenchmarkStores.defaults(log).withHead(head), folder.resolve("head-" + head));
    return BenchmarkStores.open(folder, "head-" + head);
  }

  private static void compare(
      String name, List<Case> cases, SuggestIndex bounded, SuggestIndex unbounded) {
    Lookup lookup = new Lookup();
    double[] shares = new double[4];
    double one = 100.0 / cases.size();
    for (Case each : cases) {
      List<String> got =
          BenchmarkStores.keys(lookup.suggest(bounded, LookupRequest.of(each.typed), 0));
      List<String> wanted =
          BenchmarkStores.keys(lookup.suggest(unbounded, LookupRequest.of(each.typed), 0));
      shares[0] += top(got, ROWS).equals(top(wanted, ROWS)) ? 0 : one;
      shares[1] += top(got, 1).equals(top(wanted, 1)) ? 0 : one;
      shares[2] += got.contains(each.meant) ? one : 0;
      shares[3] += wanted.contains(each.meant) ? one : 0;
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f%% | %.2f%% | %.1f%% | %.1f%% |%n",
        name,
        shares[0],
        shares[1],
        shares[2],
        shares[3]);
  }

  private static List<String> top(List<String> keys, int rows) {
    return keys.subList(0, Math.min(rows, keys.size()));
  }
}
