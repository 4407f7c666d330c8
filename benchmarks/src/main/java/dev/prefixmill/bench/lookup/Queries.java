package dev.prefixmill.bench.lookup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPInputStream;

/**
 * A table of queries and counts. It is folded once, so that Prefixmill and Lucene index the same
 * keys.
 */
public final class Queries {
  private static final int LONGEST_PREFIX = 20;

  public final List<Entry> entries;
  private final double[] cumulative;

  private Queries(List<Entry> entries, double[] cumulative) {
    this.entries = entries;
    this.cumulative = cumulative;
  }

  /** Reads tab-separated query and count, with a header, plain or gzipped. */
  public static Queries read(Path file) throws IOException {
    Map<String, Entry> byKey = new LinkedHashMap<>();
    for (String[] row : rows(file)) {
      String text = SurfaceForm.clean(row[0]);
      String key = Folding.WITHOUT_ACCENTS.key(text);
      if (SurfaceForm.fits(text, key)) {
        byKey.merge(
            key,
            new Entry(key, text, Long.parseLong(row[1])),
            (a, b) -> new Entry(key, a.text(), a.weight() + b.weight()));
      }
    }
    List<Entry> entries = List.copyOf(byKey.values());
    double[] cumulative = entries.stream().mapToDouble(Entry::weight).toArray();
    Arrays.parallelPrefix(cumulative, Double::sum);
    return new Queries(entries, cumulative);
  }

  static List<String[]> rows(Path file) throws IOException {
    try (InputStream raw = Files.newInputStream(file);
        BufferedReader lines =
            new BufferedReader(
                new InputStreamReader(
                    file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw, UTF_8))) {
      return lines.lines().skip(1).map(line -> line.split("\t", -1)).toList();
    }
  }

  /** A base of these queries, with none of what only the job learns. */
  public VersionBuilder base() {
    VersionBuilder base = new VersionBuilder();
    entries.forEach(entry -> base.add(entry.text(), entry.weight()));
    return base;
  }

  /** A key, drawn by popularity. */
  String draw(Random random) {
    int found =
        Arrays.binarySearch(cumulative, random.nextDouble() * cumulative[cumulative.length - 1]);
    return entries.get(found < 0 ? ~found : found).key();
  }

  /** The first 1 to 20 characters of a key drawn by popularity. */
  public String prefix(Random random) {
    return start(draw(random), random);
  }

  /** The same, but from the start of any of the key's words. */
  String fromAnyWord(Random random) {
    List<String> words = List.of(draw(random).split(" ", -1));
    return start(
        String.join(" ", words.subList(random.nextInt(words.size()), words.size())), random);
  }

  static String start(String key, Random random) {
    int characters =
        1 + random.nextInt(Math.min(LONGEST_PREFIX, key.codePointCount(0, key.length())));
    return key.substring(0, key.offsetByCodePoints(0, characters));
  }
}
