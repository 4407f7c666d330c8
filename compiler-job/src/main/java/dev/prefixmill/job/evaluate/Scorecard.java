package dev.prefixmill.job.evaluate;

import dev.prefixmill.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** How well the suggestions foresaw some searches. Every figure is weighted by their counts. */
public final class Scorecard {
  static final int LONGEST_PREFIX = 5;

  private static final int[] CUTOFFS = {1, 5, 10};

  private static final class RankTotals {
    double prefixes;
    double reciprocalRanks;
    final double[] successes = new double[CUTOFFS.length];

    void add(int rank, double count) {
      prefixes += count;
      if (rank > 0) {
        reciprocalRanks += count / rank;
        for (int i = 0; i < CUTOFFS.length; i++) {
          successes[i] += rank <= CUTOFFS[i] ? count : 0;
        }
      }
    }

    void addAll(RankTotals other) {
      prefixes += other.prefixes;
      reciprocalRanks += other.reciprocalRanks;
      Arrays.setAll(successes, i -> successes[i] + other.successes[i]);
    }

    double mean(double sum) {
      return prefixes == 0 ? 0 : sum / prefixes;
    }

    Map<String, Object> toJson() {
      Map<String, Object> json = Json.object("mrr", rounded(mean(reciprocalRanks)));
      for (int i = 0; i < CUTOFFS.length; i++) {
        json.put("successAt" + CUTOFFS[i], rounded(mean(successes[i])));
      }
      return json;
    }

    String row(String label) {
      return String.format(
          Locale.ROOT,
          "%-13s  %5.3f  %5.1f%%  %5.1f%%  %5.1f%%",
          label,
          mean(reciprocalRanks),
          100 * mean(successes[0]),
          100 * mean(successes[1]),
          100 * mean(successes[2]));
    }
  }

  private final RankTotals all = new RankTotals();
  private final List<RankTotals> byLength =
      Stream.generate(RankTotals::new).limit(LONGEST_PREFIX).toList();
  private final RankTotals seen = new RankTotals();
  private final RankTotals unseen = new RankTotals();
  final Calibration calibration = new Calibration();
  final UnlinkedRows unlinked = new UnlinkedRows();

  /** The lists of the searches that some title of the catalogue has. */
  private final RankTotals titled = new RankTotals();

  private double deadEndLists;
  private @Nullable Double unlinkedRows;
  private double emptyLists;
  private double seenSearches;
  private double searches;
  private double characters;
  private double saved;

  Scorecard() {}

  /** Notes where a search stood in the list for one of its prefixes: from 1, or 0 if absent. */
  void addShortPrefix(int length, int rank, long count) {
    all.add(rank, (double) count);
    byLength.get(length - 1).add(rank, (double) count);
  }

  /** The same for a prefix of any length short of the whole search. */
  void addProperPrefix(boolean wasSeen, int rank, boolean empty, long count) {
    (wasSeen ? seen : unseen).add(rank, (double) count);
    emptyLists += empty ? (double) count : 0;
  }

  /** The same again if some title has all the words of the search. */
  void addTitledPrefix(int rank, boolean hasDeadEnd, long count) {
    titled.add(rank, (double) count);
    deadEndLists += hasDeadEnd ? (double) count : 0;
  }

  /** Settles the number of unlinked rows, given the rows of the base's counts. */
  Scorecard judgeLinks(Dataset<Row> counts) {
    // A base from a catalogue alone has no query that could link two words.
    unlinkedRows = counts.isEmpty() ? null : unlinked.perList(counts);
    return this;
  }

  void addAll(Scorecard other) {
    calibration.addAll(other.calibration);
    unlinked.addAll(other.unlinked);
    titled.addAll(other.titled);
    deadEndLists += other.deadEndLists;
    all.addAll(other.all);
    for (int i = 0; i < LONGEST_PREFIX; i++) {
      byLength.get(i).addAll(other.byLength.get(i));
    }
    seen.addAll(other.seen);
    unseen.addAll(other.unseen);
    emptyLists += other.emptyLists;
    seenSearches += other.seenSearches;
    searches += other.searches;
    characters += other.characters;
    saved += other.saved;
  }

  /** Notes how many of a search's characters had to be typed before it was listed. */
  void addSearch(int length, int needed, boolean wasSeen, long count) {
    seenSearches += wasSeen ? (double) count : 0;
    searches += (double) count;
    characters += (double) count * length;
    saved += (double) count * (length - needed);
  }

  public long searches() {
    return (long) searches;
  }

  /** The mean reciprocal rank in the top 10, over prefixes of 1 to 5 characters. */
  public double mrr() {
    return all.mean(all.reciprocalRanks);
  }

  public Map<String, Object> toJson() {
    Map<String, Object> json = Json.object("searches", searches());
    json.putAll(all.toJson());
    json.put("keystrokesSaved", rounded(saved / characters));
    List<Map<String, Object>> lengths = new ArrayList<>();
    for (RankTotals sums : byLength) {
      Map<String, Object> row = Json.object("length", lengths.size() + 1);
      row.putAll(sums.toJson());
      lengths.add(row);
    }
    json.put("byPrefixLength", lengths);
    RankTotals every = everyPrefix();
    Map<String, Object> overall = every.toJson();
    overall.put("emptyLists", rounded(every.mean(emptyLists)));
    overall.put("seen", toJson(seen, seenSearches));
    overall.put("unseen", toJson(unseen, searches - seenSearches));
    if (unlinkedRows != null) {
      overall.put("unlinkedRows", rounded(unlinkedRows));
    }
    if (titled.prefixes > 0) {
      overall.put("inCatalog", titled.toJson());
      overall.put("deadEnds", rounded(titled.mean(deadEndLists)));
    }
    json.put("everyPrefix", overall);
    json.put("calibration", calibration.toJson());
    return json;
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(String.format(Locale.ROOT, "MRR %.3f over %,d searches.", mrr(), searches()));
    lines.add("");
    lines.add("Prefix length    MRR   First   Top 5  Top 10");
    for (int i = 0; i < LONGEST_PREFIX; i++) {
      lines.add(byLength.get(i).row(Integer.toString(i + 1)));
    }
    lines.add(all.row("all"));
    lines.add("");
    RankTotals every = everyPrefix();
    lines.add("Every prefix     MRR   First   Top 5  Top 10  Searches");
    lines.add(seen.row("seen") + searchesColumn(seenSearches));
    lines.add(unseen.row("unseen") + searchesColumn(searches - seenSearches));
    lines.add(every.row("together") + searchesColumn(searches));
    if (titled.prefixes > 0) {
      lines.add(titled.row("in catalogue"));
    }
    lines.add("");
    lines.addAll(calibration.lines());
    lines.add("");
    if (unlinkedRows != null) {
      lines.add(String.format(Locale.ROOT, "Unlinked rows: %.2f a list.", unlinkedRows));
    }
    if (titled.prefixes > 0) {
      lines.add(
          String.format(
              Locale.ROOT,
              "Lists with a dead end in the top 5: %.1f%%.",
              100 * titled.mean(deadEndLists)));
    }
    lines.add(String.format(Locale.ROOT, "Empty lists: %.1f%%.", 100 * every.mean(emptyLists)));
    lines.add(
        String.format(
            Locale.ROOT,
            "Keystrokes saved: %.1f%%, or %.1f a search.",
            100 * saved / characters,
            saved / searches));
    return lines;
  }

  private RankTotals everyPrefix() {
    RankTotals every = new RankTotals();
    every.addAll(seen);
    every.addAll(unseen);
    return every;
  }

  private static Map<String, Object> toJson(RankTotals sums, double searches) {
    Map<String, Object> json = Json.object("searches", (long) searches);
    json.putAll(sums.toJson());
    return json;
  }

  private static String searchesColumn(double searches) {
    return String.format(Locale.ROOT, "  %,8.0f", searches);
  }

  static double rounded(double share) {
    return Math.rint(share * 1e6) / 1e6;
  }
}
