package dev.prefixmill.sample;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The queries of one language, with Zipf-like weights. Its resource has one subject a line, most
 * popular first, as in {@code garden hose: ~ reel, expandable ~}, where {@code ~} stands for the
 * subject.
 */
final class QueryDistribution {
  private QueryDistribution() {}

  static WeightedSampler<String> of(String language) {
    var queries = new WeightedSampler<String>();
    int rank = 0;
    for (String line : lines(language + ".txt")) {
      String[] parts = line.split(": ", 2);
      List<String> refinements = new ArrayList<>();
      if (parts.length == 2) {
        refinements.addAll(List.of(parts[1].split(", ", -1)));
      }
      double weight = 1 / StrictMath.pow(rank++ + 4, 0.8);
      // A subject that ends in an ellipsis, such as "wall…", is no search by itself.
      String subject = parts[0].replace("…", "");
      if (subject.equals(parts[0])) {
        queries.add(subject, weight);
      }
      for (int i = 0; i < refinements.size(); i++) {
        queries.add(refinements.get(i).replace("~", subject), weight * 1.2 / (i + 3));
      }
    }
    return queries;
  }

  /**
   * The queries of one language that refine a subject, such as "garden hose reel", each with that
   * subject.
   */
  static List<Map.Entry<String, String>> refinements(String language) {
    List<Map.Entry<String, String>> queries = new ArrayList<>();
    for (String line : lines(language + ".txt")) {
      String[] parts = line.split(": ", 2);
      String subject = parts[0].replace("…", "");
      for (String refinement : parts.length == 2 ? parts[1].split(", ", -1) : new String[0]) {
        queries.add(Map.entry(refinement.replace("~", subject), subject));
      }
    }
    return queries;
  }

  static List<String> lines(String resource) {
    try (InputStream in =
        requireNonNull(QueryDistribution.class.getResourceAsStream(resource), resource)) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
