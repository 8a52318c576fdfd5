package io.github.crossestimation.products;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A training set that works from rows, and checks optimality without reading most columns.
 *
 * <p>Residuals move almost in a line along a path. The exact gradients of a few recent ones, the
 * anchors, therefore give any new one's to within the Cauchy-Schwarz bound on what they miss. Only
 * features that could break their penalty within that bound are computed exactly.
 */
public final class RowTrainingSet extends TrainingSet {
  private static final int ANCHORS = 3;

  /** Screening reads a residual about this often, so a few columns are sooner read themselves. */
  private static final double PASSES_TO_SCREEN = 25;

  public final RowProducts products;
  private final Deque<Anchor> anchors = new ArrayDeque<>();
  private final double[] norms;
  private final double largestNorm;
  private final int[] doubtful;
  private final double[] screened;

  /** Since the latest anchor: the checks, and the features that they computed exactly. */
  private int checks;

  private double computed;

  private int lastComputed;

  /** The latest residual, unless it is an anchor. */
  double @Nullable [] unanchored;

  private record Anchor(double[] residual, double[] gradient) {}

  RowTrainingSet(Scaling scaling, RowProducts products, Workers workers) {
    super(scaling, products, workers);
    this.products = products;
    norms = new double[scaling.features];
    Arrays.setAll(norms, f -> Math.sqrt(scaling.diagonal[f]));
    largestNorm = norms.length == 0 ? 0 : Descriptives.range(norms)[1];
    doubtful = new int[scaling.features];
    screened = new double[scaling.features];
  }

  @Override
  public RowTrainingSet rows() {
    return this;
  }

  @Override
  public double columnWork() {
    return products.sorted.columnWork;
  }

  /** A solution's scaled residual, in an array of its own. */
  public double[] residual(Coefficients b) {
    double[] residual = products.evaluate(residualOf(scaling.unscaled(b))).clone();
    Vectors.scale(residual, 1 / scaling.outcomeScale);
    return residual;
  }

  @Override
  public double[] screenedGradient(Coefficients b, double l1, BitSet members) {
    return screenedGradient(residual(b), l1, members);
  }

  /** The screened gradient of any centred vector, which must not be changed afterwards. */
  public double[] screenedGradient(double[] residual, double l1, BitSet members) {
    int outsiders = screened.length - members.cardinality();
    if (outsiders * columnWork() < PASSES_TO_SCREEN * residual.length) {
      for (int k = 0, f = members.nextClearBit(0); k < outsiders; f = members.nextClearBit(f + 1)) {
        doubtful[k++] = f;
      }
      unanchored = null;
      return withExact(outsiders, residual);
    }
    int count = anchors.isEmpty() ? screened.length : screen(residual, l1, members);
    checks++;
    computed += count;
    lastComputed = count;
    if (anchors.isEmpty() || worthOfAnchor() > 1) {
      double[] gradient = newAnchor(residual);
      products.addFeatureProducts(residual, gradient);
      return gradient;
    }
    unanchored = residual;
    return withExact(count, residual);
  }

  private double[] withExact(int count, double[] residual) {
    double[] exact = new double[count];
    products.featureProducts(doubtful, count, residual, exact);
    for (int k = 0; k < count; k++) {
      screened[doubtful[k]] = exact[k];
    }
    return screened;
  }

  /**
   * What a fresh anchor may cost, in passes over the columns. It is best renewed when the next
   * check would cost more than the average since the last, with it.
   */
  double worthOfAnchor() {
    return (2.0 * lastComputed * checks - computed) / scaling.columns;
  }

  /** Estimates every gradient, and returns how many are in doubt. */
  private int screen(double[] residual, double l1, BitSet members) {
    double[] missed = residual.clone();
    project(missed);
    double radius = Math.sqrt(Vectors.dot(missed, missed) / scaling.weight);
    double surelyBelow = l1 * scaling.leastPenalty - radius * largestNorm;
    int count = 0;
    for (int f = Vectors.nextLarger(screened, 0, surelyBelow);
        f < screened.length;
        f = Vectors.nextLarger(screened, f + 1, surelyBelow)) {
      if (Math.abs(screened[f]) + radius * norms[f] > l1 * scaling.penalty[f] && !members.get(f)) {
        doubtful[count++] = f;
      }
    }
    return count;
  }

  /** Returns the anchor's gradient, as zeros for the caller to add to. */
  double[] newAnchor(double[] residual) {
    unanchored = null;
    checks = 0;
    computed = 0;
    double[] gradient =
        anchors.size() < ANCHORS ? new double[screened.length] : anchors.removeLast().gradient();
    Arrays.fill(gradient, 0);
    anchors.addFirst(new Anchor(residual, gradient));
    return gradient;
  }

  /** Takes the anchors' least-squares fit off a residual, and adds up their gradients alike. */
  private void project(double[] residual) {
    Cholesky factor = new Cholesky(1e-8);
    List<Anchor> independent = new ArrayList<>();
    for (Anchor anchor : anchors) {
      double[] entries = new double[independent.size()];
      Arrays.setAll(entries, k -> Vectors.dot(independent.get(k).residual(), anchor.residual()));
      if (factor.append(
          entries,
          Vectors.dot(anchor.residual(), anchor.residual()),
          Vectors.dot(anchor.residual(), residual),
          0)) {
        independent.add(anchor);
      }
    }
    double[] weights = new double[ANCHORS];
    factor.solve(0, weights);
    double[][] gradients = new double[ANCHORS][];
    Arrays.fill(gradients, anchors.getFirst().gradient());
    for (int k = 0; k < independent.size(); k++) {
      Vectors.add(residual, -weights[k], independent.get(k).residual(), 0, residual.length);
      gradients[k] = independent.get(k).gradient();
    }
    combine(weights[0], gradients[0], weights[1], gradients[1], weights[2], gradients[2]);
  }

  /** One pass, since the gradients of all the folds do not stay in cache. */
  private void combine(double a, double[] x, double b, double[] y, double c, double[] z) {
    double[] sum = screened;
    for (int f = 0; f < sum.length; f++) {
      sum[f] = a * x[f] + b * y[f] + c * z[f];
    }
  }
}
