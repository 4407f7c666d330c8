package dev.prefixmill.job.evaluate;

import dev.prefixmill.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Compares the likelihoods of rows with how often those rows were the search that was made. */
final class Calibration {
  private static final double[] BAND_STARTS = {0, 0.01, 0.03, 0.1, 0.3, 0.6};

  private final double[] rows = new double[BAND_STARTS.length];
  private final double[] likelihoods = new double[BAND_STARTS.length];
  private final double[] meant = new double[BAND_STARTS.length];

  void add(double likelihood, boolean wasMeant, long count) {
    int band = BAND_STARTS.length - 1;
    while (likelihood < BAND_STARTS[band]) {
      band--;
    }
    rows[band] += (double) count;
    likelihoods[band] += (double) count * likelihood;
    meant[band] += wasMeant ? (double) count : 0;
  }

  void addAll(Calibration other) {
    Arrays.setAll(rows, band -> rows[band] + other.rows[band]);
    Arrays.setAll(likelihoods, band -> likelihoods[band] + other.likelihoods[band]);
    Arrays.setAll(meant, band -> meant[band] + other.meant[band]);
  }

  Map<String, Object> toJson() {
    List<Map<String, Object>> bands = new ArrayList<>();
    for (int band = 0; band < rows.length; band++) {
      if (rows[band] > 0) {
        bands.add(
            Json.object(
                "from",
                BAND_STARTS[band],
                "rows",
                (long) rows[band],
                "likelihood",
                Scorecard.rounded(likelihoods[band] / rows[band]),
                "meant",
                Scorecard.rounded(meant[band] / rows[band])));
      }
    }
    return Json.object("error", Scorecard.rounded(error()), "bands", bands);
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>(List.of("Likelihood from   Mean   Meant        Rows"));
    for (int band = 0; band < rows.length; band++) {
      if (rows[band] > 0) {
        lines.add(
            String.format(
                Locale.ROOT,
                "%-15.2f  %5.3f   %5.3f  %,10.0f",
                BAND_STARTS[band],
                likelihoods[band] / rows[band],
                meant[band] / rows[band],
                rows[band]));
      }
    }
    lines.add(String.format(Locale.ROOT, "Calibration error: %.3f.", error()));
    return lines;
  }

  /** The expected calibration error: the mean gap between the two, over all rows. */
  private double error() {
    double gaps = 0;
    for (int band = 0; band < rows.length; band++) {
      gaps += Math.abs(likelihoods[band] - meant[band]);
    }
    return gaps / Math.max(1, Arrays.stream(rows).sum());
  }
}
