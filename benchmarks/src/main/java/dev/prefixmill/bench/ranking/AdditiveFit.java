package dev.prefixmill.bench.ranking;

import dev.prefixmill.suggest.rank.Feature;
import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.suggest.rank.Model;
import dev.prefixmill.suggest.rank.RowKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealVector;

/**
 * Fits the curves of one kind of row by Newton's method, a step at a time. Each curve is a P-spline
 * of degree one (Eilers and Marx, 1996): bending it costs something, so it goes on straight where
 * there are few examples.
 */
final class AdditiveFit {
  private static final double BEND_PENALTY = 40;
  private static final double SLOPE_PENALTY = 3;
  private static final double HEIGHT_PENALTY = 0.5;
  private static final double FIRST_LOG_ODDS = -3;

  /** Newton's method can overshoot, the more so as the rivals of other kinds move too. */
  private static final double LONGEST_STEP = 1;

  /** Less likely examples add next to nothing to the curvature, and they are most of the work. */
  private static final double LEAST_CURVED = 0.001;

  /** The rows of which at most one was meant. They share a likelihood of 1 with everything else. */
  static final class Rivals {
    private double odds = 1;
  }

  private static final class Example {
    final float[] positions;
    final boolean meant;
    final Rivals rivals;
    double odds;

    Example(float[] positions, boolean meant, Rivals rivals) {
      this.positions = positions;
      this.meant = meant;
      this.rivals = rivals;
    }
  }

  private final RowKind kind;

  /** Where each curve's knots lie among the heights. The constant is the first height. */
  private final int[] starts;

  private final double[] heights;
  private final List<Example> examples = new ArrayList<>();

  // The knots that the current example touches, and by how much.
  private final int[] knots;
  private final double[] shares;
  private int touched;

  private double[] gradient = {};
  private double[][] hessian = {};

  AdditiveFit(RowKind kind) {
    this.kind = kind;
    starts = new int[kind.features().size() + 1];
    starts[0] = 1;
    for (int i = 0; i < kind.features().size(); i++) {
      starts[i + 1] = starts[i] + kind.features().get(i).knots();
    }
    heights = new double[starts[starts.length - 1]];
    heights[0] = FIRST_LOG_ODDS;
    knots = new int[2 * starts.length];
    shares = new double[knots.length];
  }

  void add(Features row, boolean meant, Rivals rivals) {
    float[] positions = new float[kind.features().size()];
    for (int i = 0; i < positions.length; i++) {
      positions[i] = row.position(kind.features().get(i));
    }
    examples.add(new Example(positions, meant, rivals));
    updateOdds(examples.get(examples.size() - 1));
  }

  /** Moves the curves towards their best, with those of the other kinds as they are. */
  void step() {
    gradient = new double[heights.length];
    hessian = new double[heights.length][heights.length];
    examples.forEach(this::addLoss);
    for (int i = 0; i < heights.length; i++) {
      for (int j = 0; j < i; j++) {
        hessian[j][i] = hessian[i][j];
      }
    }
    addPenalties();
    RealVector change =
        new LUDecomposition(new Array2DRowRealMatrix(hessian, false))
            .getSolver()
            .solve(new ArrayRealVector(gradient, false));
    double scale = Math.min(1, LONGEST_STEP / change.getLInfNorm());
    Arrays.setAll(heights, i -> heights[i] - scale * change.getEntry(i));
    examples.forEach(this::updateOdds);
  }

  /** The lines of the model's file. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add("# %d examples".formatted(examples.size()));
    lines.add(String.format(Locale.ROOT, "%s %s %.2f", kind, Model.CONSTANT, heights[0]));
    for (int curve = 0; curve + 1 < starts.length; curve++) {
      StringBuilder line = new StringBuilder(kind + " " + kind.features().get(curve));
      for (int knot = starts[curve]; knot < starts[curve + 1]; knot++) {
        line.append(String.format(Locale.ROOT, " %.2f", heights[knot]));
      }
      lines.add(line.toString());
    }
    return lines;
  }

  private void touch(Example example) {
    shares[0] = 1;
    touched = 1;
    for (int curve = 0; curve < example.positions.length; curve++) {
      int knot = (int) example.positions[curve];
      double beyond = example.positions[curve] - knot;
      knots[touched] = starts[curve] + knot;
      shares[touched++] = 1 - beyond;
      if (beyond > 0) {
        knots[touched] = starts[curve] + knot + 1;
        shares[touched++] = beyond;
      }
    }
  }

  private void updateOdds(Example example) {
    touch(example);
    double logOdds = 0;
    for (int i = 0; i < touched; i++) {
      logOdds += shares[i] * heights[knots[i]];
    }
    double odds = Math.exp(logOdds);
    example.rivals.odds += odds - example.odds;
    example.odds = odds;
  }

  /** Fills the lower triangle of the Hessian, leaving out the terms between rivals. */
  private void addLoss(Example example) {
    touch(example);
    double chance = example.odds / example.rivals.odds;
    for (int i = 0; i < touched; i++) {
      gradient[knots[i]] += shares[i] * (chance - (example.meant ? 1 : 0));
      double curvature = shares[i] * chance * (1 - chance);
      for (int j = 0; j <= i && chance >= LEAST_CURVED; j++) {
        hessian[knots[i]][knots[j]] += curvature * shares[j];
      }
    }
  }

  private void addPenalties() {
    for (int curve = 0; curve + 1 < starts.length; curve++) {
      Feature feature = kind.features().get(curve);
      int first = starts[curve] + (feature.startsWithAbsence() ? 1 : 0);
      for (int knot = starts[curve]; knot < starts[curve + 1]; knot++) {
        penalize(HEIGHT_PENALTY, knot, 1);
        if (knot - 1 >= first) {
          penalize(SLOPE_PENALTY, knot - 1, -1, 1);
        }
        if (knot - 2 >= first && feature.knots() > 3) {
          penalize(BEND_PENALTY, knot - 2, 1, -2, 1);
        }
      }
    }
  }

  /** Adds the square of a weighted sum of some knots in a row. */
  private void penalize(double penalty, int from, double... factors) {
    for (int i = 0; i < factors.length; i++) {
      for (int j = 0; j < factors.length; j++) {
        gradient[from + i] += penalty * factors[i] * factors[j] * heights[from + j];
        hessian[from + i][from + j] += penalty * factors[i] * factors[j];
      }
    }
  }
}
