package io.github.crossestimation.linear.products;
import java.util.BitSet;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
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

  /** In a pass that the folds share, each one's part costs this share of a pass of its own. */
  private static final double SHARED_PASS = 0.3;

  public final RowProducts products;
  private final Deque<Anchor> anchors = new ArrayDeque<>();
  private final double[] norms;
  private final int[] doubtful;
  private final double[] screened;

  /** Since the latest anchor: the checks, and the features that they computed exactly. */
  private int checks;

  private double computed;

  /** The latest residual, if the anchors have grown too old to screen it well. */
  double @Nullable [] unanchored;

  private record Anchor(double[] residual, double[] gradient) {}

  RowTrainingSet(Scaling scaling, RowProducts products, Workers workers) {
    super(scaling, products, workers);
    this.products = products;
    norms = new double[scaling.features];
    Arrays.setAll(norms, f -> Math.sqrt(scaling.diagonal[f]));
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

  /** The same for any centred vector, which must not be changed afterwards. */
  public double[] screenedGradient(double[] residual, double l1, BitSet members) {
    int count = anchors.isEmpty() ? screened.length : screen(residual, l1, members);
    checks++;
    computed += count;
    if (anchors.isEmpty() || repaysAnchor(count, 1)) {
      double[] gradient = products.featureProducts(residual);
      addAnchor(residual, gradient);
      return gradient;
    }
    unanchored = repaysAnchor(count, SHARED_PASS) ? residual : null;
    double[] exact = new double[count];
    products.featureProducts(doubtful, count, residual, exact);
    for (int k = 0; k < count; k++) {
      screened[doubtful[k]] = exact[k];
    }
    return screened;
  }

  /** Anchors are best renewed when a check costs more than the average since the last, with it. */
  private boolean repaysAnchor(int count, double pass) {
    return 2.0 * count * checks > pass * scaling.columns + computed;
  }

  /** Estimates every gradient, and returns how many are in doubt. */
  private int screen(double[] residual, double l1, BitSet members) {
    double[] missed = residual.clone();
    project(missed);
    double radius = Math.sqrt(Vectors.dot(missed, missed) / scaling.weight);
    double[] penalty = scaling.penalty;
    int count = 0;
    for (int f = 0; f < screened.length; f++) {
      doubtful[count] = f;
      count += Math.abs(screened[f]) + radius * norms[f] > l1 * penalty[f] ? 1 : 0;
    }
    int kept = 0;
    for (int k = 0; k < count; k++) {
      doubtful[kept] = doubtful[k];
      kept += members.get(doubtful[k]) ? 0 : 1;
    }
    return kept;
  }

  void addAnchor(double[] residual, double[] gradient) {
    unanchored = null;
    checks = 0;
    computed = 0;
    anchors.addFirst(new Anchor(residual, gradient));
    if (anchors.size() > ANCHORS) {
      anchors.removeLast();
    }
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
    double[] weights = new double[independent.size()];
    factor.solve(0, weights);
    Arrays.fill(screened, 0);
    for (int k = 0; k < weights.length; k++) {
      Vectors.add(residual, -weights[k], independent.get(k).residual(), 0, residual.length);
      Vectors.add(screened, weights[k], independent.get(k).gradient(), 0, screened.length);
    }
  }
}
