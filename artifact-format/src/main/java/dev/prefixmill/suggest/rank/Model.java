package dev.prefixmill.suggest.rank;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * Gives the chance that a row is what the visitor means. It is a generalized additive model: the
 * log odds are a constant for the kind of row, plus the height of one curve for each feature. The
 * numbers are data, in {@code model.txt}, which {@code benchmarks/run ranker} fits.
 */
@SuppressWarnings("EnumOrdinal") // Arrays, since a lookup scores every candidate.
public final class Model {
  public static final Model SHIPPED = read();

  /** In the file, this stands in the place of a feature on the line of the constant. */
  public static final String CONSTANT = "CONSTANT";

  /** What one feature adds to the log odds. */
  public record Term(String description, double logOdds) {}

  /** The curves of one kind of row. Each has a spare knot, so that the last needs no test. */
  private static final class Curves {
    final int[] features;
    final int[] starts;
    final float[] heights;
    float constant;

    Curves(RowKind kind) {
      features = kind.features().stream().mapToInt(Feature::ordinal).toArray();
      starts = new int[features.length + 1];
      for (int i = 0; i < features.length; i++) {
        starts[i + 1] = starts[i] + kind.features().get(i).knots() + 1;
      }
      heights = new float[starts[features.length]];
    }

    float height(int curve, float[] positions) {
      float position = positions[features[curve]];
      int knot = (int) position;
      float low = heights[starts[curve] + knot];
      return low + (position - knot) * (heights[starts[curve] + knot + 1] - low);
    }
  }

  private final Curves[] byKind = new Curves[RowKind.values().length];

  /** Each line has a kind of row, a feature, and the heights at its knots. */
  public Model(String text) {
    Arrays.setAll(byKind, kind -> new Curves(RowKind.values()[kind]));
    for (String line : text.split("\n", -1)) {
      if (!line.isEmpty() && !line.startsWith("#")) {
        add(line.split(" ", -1));
      }
    }
  }

  /** The likelihood of a row that has no rivals. */
  public double likelihood(Features row) {
    double odds = odds(row);
    return odds / (1 + odds);
  }

  /** Among rivals, a row's likelihood is its odds over one plus the odds of them all. */
  public double odds(Features row) {
    Curves curves = byKind[row.kind().ordinal()];
    float logOdds = curves.constant;
    for (int curve = 0; curve < curves.features.length; curve++) {
      logOdds += curves.height(curve, row.positions);
    }
    return Math.exp(logOdds);
  }

  /** The terms whose sum is a row's log odds: the constant, and then the largest first. */
  public List<Term> terms(Features row) {
    Curves curves = byKind[row.kind().ordinal()];
    Term[] terms = new Term[curves.features.length + 1];
    terms[0] = new Term("its kind of row", curves.constant);
    for (int curve = 0; curve < curves.features.length; curve++) {
      String description = row.kind().features().get(curve).description();
      terms[curve + 1] = new Term(description, curves.height(curve, row.positions));
    }
    Arrays.sort(terms, 1, terms.length, Comparator.comparing(term -> -Math.abs(term.logOdds)));
    return List.of(terms);
  }

  private void add(String[] cells) {
    RowKind kind = RowKind.valueOf(cells[0]);
    Curves curves = byKind[kind.ordinal()];
    if (cells[1].equals(CONSTANT)) {
      curves.constant = Float.parseFloat(cells[2]);
      return;
    }
    Feature feature = Feature.valueOf(cells[1]);
    int curve = kind.features().indexOf(feature);
    if (curve < 0 || cells.length != 2 + feature.knots()) {
      throw new IllegalArgumentException("the model does not suit " + kind + " " + feature);
    }
    for (int knot = 0; knot < feature.knots(); knot++) {
      curves.heights[curves.starts[curve] + knot] = Float.parseFloat(cells[2 + knot]);
    }
  }

  private static Model read() {
    try (InputStream in = Model.class.getResourceAsStream("model.txt")) {
      return new Model(new String(Objects.requireNonNull(in).readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
