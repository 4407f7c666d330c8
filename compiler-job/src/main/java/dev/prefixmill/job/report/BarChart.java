package dev.prefixmill.job.report;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws columns as inline SVG. The labels are HTML, so that they keep their size on a phone. */
final class BarChart {
  private static final int HEIGHT = 100;
  private static final int MAX_LABELLED = 12;

  private BarChart() {}

  /** Takes at least one value, by label and in order. */
  static Html of(String title, Map<String, Long> values) {
    List<String> labels = List.copyOf(values.keySet());
    String highest = Collections.max(values.entrySet(), Map.Entry.comparingByValue()).getKey();
    long most = Math.max(1, values.getOrDefault(highest, 0L));
    Html bars =
        Html.join(
            IntStream.range(0, labels.size())
                .mapToObj(
                    i -> {
                      long value = values.getOrDefault(labels.get(i), 0L);
                      double height = (double) HEIGHT * (double) value / (double) most;
                      return Html.of(
                          "<rect x='%.2f' y='%.2f' width='.8' height='%.2f'><title>%s: %,d</title></rect>",
                          i + 0.1, HEIGHT - height, height, labels.get(i), value);
                    }));
    boolean every = labels.size() <= MAX_LABELLED && labels.get(0).length() < 4;
    Html axis =
        Html.join(
            (every
                    ? labels.stream()
                    : Stream.of(labels.get(0), labels.get(labels.size() - 1)).distinct())
                .map(label -> Html.of("<span>%s</span>", label)));
    return Html.of(
        """
        <figure><figcaption>The highest column is %s, with %,d.</figcaption>
        <svg role='img' aria-label='%s' viewBox='0 0 %d %d' preserveAspectRatio='none'>%s</svg>
        <div class='axis %s'>%s</div></figure>""",
        highest, most, title, labels.size(), HEIGHT, bars, every ? "every" : "ends", axis);
  }
}
