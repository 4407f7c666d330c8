package dev.prefixmill.bench.lookup;

import dev.prefixmill.shard.Entry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Real misspellings, put into real queries that have the word that was meant. */
final class MisspelledQueries {
  /**
   * One misspelled query.
   *
   * @param typed the query up to the end of the misspelled word
   * @param whole all of it
   * @param edits between the misspelling and the word
   */
  record Case(String typed, String whole, String meant, int edits) {}

  private static final int QUERIES_A_MISSPELLING = 3;

  private MisspelledQueries() {}

  /** Reads tab-separated typed and meant words, with a header. */
  static List<Case> make(Path misspellings, List<Entry> entries) throws IOException {
    Map<String, List<String>> keysByWord = new HashMap<>();
    for (Entry entry : entries) {
      for (String word : entry.key().split(" ", -1)) {
        keysByWord.computeIfAbsent(word, unused -> new ArrayList<>()).add(entry.key());
      }
    }
    Random random = new Random(2);
    List<Case> cases = new ArrayList<>();
    for (String[] row : Queries.rows(misspellings)) {
      List<String> keys = keysByWord.getOrDefault(row[1], List.of());
      for (int i = 0; i < Math.min(QUERIES_A_MISSPELLING, keys.size()); i++) {
        String key = keys.get(random.nextInt(keys.size()));
        int start = (" " + key + " ").indexOf(" " + row[1] + " ");
        String typed = key.substring(0, start) + row[0];
        cases.add(
            new Case(
                typed,
                typed + key.substring(start + row[1].length()),
                key,
                distance(row[0], row[1])));
      }
    }
    return cases;
  }

  /** Levenshtein distance, with a swap of neighbours as one edit. */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int replaced = d[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        d[i][j] = Math.min(replaced, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
