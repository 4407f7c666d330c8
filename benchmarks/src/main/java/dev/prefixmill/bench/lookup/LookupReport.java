package dev.prefixmill.bench.lookup;

import com.google.errorprone.annotations.FormatMethod;
import dev.prefixmill.bench.lookup.Subject.Kind;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.MatchKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/**
 * Builds every index from one table of queries, then prints sizes, answers and times side by side.
 */
public final class LookupReport {
  private static final String ALL = MatchKind.format(MatchKind.ALL);

  private final Path folder;
  private final Timer timer;
  private final Lookup lookup = new Lookup();

  private LookupReport(Path folder) {
    this.folder = folder;
    timer = new Timer(folder);
  }

  public static void main(String[] args) throws IOException, RunnerException {
    if (args.length < 3) {
      System.err.println(
          "usage: LookupReport QUERIES.tsv[.gz] MISSPELLINGS.tsv EMPTY-FOLDER [prefixes]");
      System.exit(2);
    }
    Path folder = Files.createDirectories(Path.of(args[2]));
    Queries queries = Queries.read(Path.of(args[0]));
    List<MisspelledQueries.Case> typos = MisspelledQueries.make(Path.of(args[1]), queries.entries);
    BenchmarkStores.build(queries, folder);
    BenchmarkStores.compile(args[0], null, folder.resolve(BenchmarkStores.FULL));
    LuceneSuggesters.build(queries.entries, folder);
    Workload.write(queries, typos, folder);

    LookupReport report = new LookupReport(folder);
    report.compareAnswers();
    report.sizes(queries.entries.size());
    if (args.length > 3) {
      report.timePrefixes();
      report.everything("Default", Workload.PREFIXES);
      return;
    }
    report.recall(typos);
    report.times();
    report.costs();
  }

  private void compareAnswers() throws IOException {
    SuggestIndex index = BenchmarkStores.open(folder, BenchmarkStores.PLAIN);
    org.apache.lucene.search.suggest.Lookup wfst = LuceneSuggesters.wfst(folder);
    Workload prefixes = Workload.read(folder, Workload.PREFIXES);
    int same = 0;
    for (int i = 0; i < prefixes.size(); i++) {
      String typed = prefixes.next();
      same += keys(index, typed).equals(LuceneSuggesters.texts(wfst, typed)) ? 1 : 0;
    }
    print(
        "The same answers as WFSTCompletionLookup for %,d of %,d prefixes.", same, prefixes.size());
  }

  private void sizes(int queries) throws IOException {
    print("%n| Files for %,d queries | Bytes a query | Of WFST |%n|---|---|---|", queries);
    String[][] rows = {
      {"Prefixmill, prefixes only", BenchmarkStores.PLAIN},
      {"Prefixmill, everything on", BenchmarkStores.FULL},
      {"WFSTCompletionLookup", LuceneSuggesters.WFST},
      {"FuzzySuggester", LuceneSuggesters.FUZZY},
      {"AnalyzingInfixSuggester", LuceneSuggesters.INFIX}
    };
    for (String[] row : rows) {
      print(
          "| %s | %.1f | %.3fx |",
          row[0], bytes(row[1]) / queries, bytes(row[1]) / bytes(LuceneSuggesters.WFST));
    }
  }

  private void recall(List<MisspelledQueries.Case> typos) throws IOException {
    print(
        "%n| Meant query in the top 10 | Cases | Prefixmill | Fuzzy, 1 edit | Fuzzy, 2 edits |%n|---|---|---|---|---|");
    List<MisspelledQueries.Case> one = typos.stream().filter(typo -> typo.edits() == 1).toList();
    List<MisspelledQueries.Case> two = typos.stream().filter(typo -> typo.edits() == 2).toList();
    recall("Typed to the end of the misspelled word", typos, MisspelledQueries.Case::typed);
    recall("... one edit off", one, MisspelledQueries.Case::typed);
    recall("... two edits off", two, MisspelledQueries.Case::typed);
    recall("Typed whole", typos, MisspelledQueries.Case::whole);
  }

  private void recall(
      String name,
      List<MisspelledQueries.Case> typos,
      Function<MisspelledQueries.Case, String> typing)
      throws IOException {
    SuggestIndex index = BenchmarkStores.open(folder, BenchmarkStores.FULL);
    List<org.apache.lucene.search.suggest.Lookup> peers =
        List.of(LuceneSuggesters.fuzzy(folder, 1), LuceneSuggesters.fuzzy(folder, 2));
    double[] percent = new double[3];
    for (MisspelledQueries.Case typo : typos) {
      for (int i = 0; i < percent.length; i++) {
        List<String> found =
            i == 0
                ? keys(index, typing.apply(typo))
                : LuceneSuggesters.texts(peers.get(i - 1), typing.apply(typo));
        percent[i] += found.contains(typo.meant()) ? 100.0 / typos.size() : 0;
      }
    }
    print(
        "| %s | %,d | %.1f%% | %.1f%% | %.1f%% |",
        name, typos.size(), percent[0], percent[1], percent[2]);
  }

  private void timePrefixes() throws RunnerException {
    print("%n| Top 10 | Prefixmill, µs | Lucene, µs | Times faster |%n|---|---|---|---|");
    double[] prefix =
        timer.means(
            prefixes(Kind.BYTES, BenchmarkStores.PLAIN),
            new Subject(Kind.WFST, Workload.PREFIXES),
            prefixes(Kind.STRINGS, BenchmarkStores.PLAIN));
    compare("Prefix, as UTF-8", prefix[0], prefix[1]);
    compare("Prefix, as strings", prefix[2], prefix[1]);
  }

  private void times() throws RunnerException {
    timePrefixes();
    compare(
        "Default, beside prefixes alone",
        new Subject(Kind.STRINGS, Workload.PREFIXES, BenchmarkStores.FULL, ALL),
        new Subject(Kind.WFST, Workload.PREFIXES));
    compare(
        "Any word",
        new Subject(Kind.STRINGS, Workload.WORDS, BenchmarkStores.FULL, "prefix,word"),
        new Subject(Kind.INFIX, Workload.WORDS));
    compare(
        "One edit",
        new Subject(Kind.STRINGS, Workload.ONE_EDIT, BenchmarkStores.FULL, "prefix,typo"),
        new Subject(Kind.FUZZY, Workload.ONE_EDIT));
    compare(
        "The walk alone: our trie, their FST",
        new Subject(Kind.TRIE_WALK, Workload.PREFIXES),
        new Subject(Kind.LUCENE_FST_WALK, Workload.PREFIXES));
  }

  private void costs() throws RunnerException {
    print("%n| Prefixmill alone | µs | Of a plain prefix lookup |%n|---|---|---|");
    double[] times =
        timer.means(
            prefixes(Kind.BYTES, BenchmarkStores.PLAIN),
            prefixes(Kind.BYTES, BenchmarkStores.FULL),
            prefixes(Kind.BYTES, BenchmarkStores.TRENDING),
            prefixes(Kind.JSON, BenchmarkStores.PLAIN));
    cost("Prefix", times[0], times[0]);
    cost("Prefix, hiding near-duplicates", times[1], times[0]);
    cost("Prefix, with an overlay of 50,000", times[2], times[0]);
    cost("Prefix, to a JSON reply", times[3], times[0]);
    print("%n| Everything on | Mean, µs | p99, µs |%n|---|---|---|");
    everything("Prefixes", Workload.PREFIXES);
    everything("Misspelled", Workload.MISSPELLED);
  }

  private void everything(String name, String workload) throws RunnerException {
    Subject subject = new Subject(Kind.BYTES, workload, BenchmarkStores.FULL, ALL);
    print("| %s | %.1f | %.0f |", name, timer.means(subject)[0], timer.p99(subject));
  }

  private static Subject prefixes(Kind kind, String store) {
    return new Subject(kind, Workload.PREFIXES, store, "prefix");
  }

  private List<String> keys(SuggestIndex index, String typed) {
    return BenchmarkStores.keys(lookup.suggest(index, LookupRequest.of(typed), 0));
  }

  private double bytes(String name) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve(name))) {
      return files
          .filter(
              file ->
                  Files.isRegularFile(file) && !file.startsWith(folder.resolve(name + "/counts")))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }

  private void compare(String name, Subject ours, Subject theirs) throws RunnerException {
    double[] times = timer.means(ours, theirs);
    compare(name, times[0], times[1]);
  }

  private static void compare(String name, double ours, double theirs) {
    print("| %s | %.2f | %.2f | %.1fx |", name, ours, theirs, theirs / ours);
  }

  private static void cost(String name, double time, double plain) {
    print("| %s | %.2f | %.2fx |", name, time, time / plain);
  }

  @FormatMethod
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
