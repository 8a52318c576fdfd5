package io.github.crossestimation.linear.products;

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
  private static final double SHARE_WORTH_A_FULL_PASS = 0.25;
  private static final double SHARE_WORTH_A_SHARED_PASS = 0.03;
  private static final int MOST_WORKING_FEATURES = 2500;
  private static final int MOST_WORKING_FEATURES_IF_SPARSE = 250;
  private static final int ROWS_THAT_MAKE_GRAM_ROWS_SLOW = 5000;

  public final RowProducts products;
  private final Deque<Anchor> anchors = new ArrayDeque<>();
  private final double[] norms;
  private final int[] doubtful;
  private final double[] screened;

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

  /** Beyond this many features, updating residuals is cheaper than keeping their Gram matrix. */
  public int mostWorkingFeatures() {
    boolean sparse = products.valuesPerColumn() < scaling.rows / 8.0;
    return sparse && scaling.rows > ROWS_THAT_MAKE_GRAM_ROWS_SLOW
        ? MOST_WORKING_FEATURES_IF_SPARSE
        : MOST_WORKING_FEATURES;
  }

  /** A solution's scaled residual, in an array of its own. */
  public double[] residual(Coefficients b) {
    double[] residual = products.evaluate(residualOf(scaling.unscaled(b))).clone();
    Vectors.scale(residual, 1 / scaling.outcomeScale);
    return residual;
  }

  @Override
  public double[] screenedGradient(Coefficients b, double l1) {
    if (products.sorted.anySparse && scaling.rows > ROWS_THAT_MAKE_GRAM_ROWS_SLOW) {
      return gradient(b);
    }
    double[] residual = residual(b);
    double[] missed = residual.clone();
    Arrays.fill(screened, 0);
    project(missed, screened);
    int count = findDoubtful(Math.sqrt(Vectors.dot(missed, missed) / scaling.weight), l1);
    if (anchors.isEmpty() || count > SHARE_WORTH_A_FULL_PASS * screened.length) {
      double[] gradient = gradient(b);
      addAnchor(residual, gradient);
      return gradient;
    }
    unanchored = count > SHARE_WORTH_A_SHARED_PASS * screened.length ? residual : null;
    double[] exact = new double[count];
    products.featureProducts(doubtful, count, residual, exact);
    for (int k = 0; k < count; k++) {
      screened[doubtful[k]] = exact[k];
    }
    return screened;
  }

  private int findDoubtful(double radius, double l1) {
    double[] penalty = scaling.penalty;
    int count = 0;
    for (int f = 0; f < screened.length; f++) {
      if (Math.abs(screened[f]) + radius * norms[f] > l1 * penalty[f]) {
        doubtful[count++] = f;
      }
    }
    return count;
  }

  void addAnchor(double[] residual, double[] gradient) {
    unanchored = null;
    anchors.addFirst(new Anchor(residual, gradient));
    if (anchors.size() > ANCHORS) {
      anchors.removeLast();
    }
  }

  /** Takes the anchors' least-squares fit off a residual, and adds up their gradients alike. */
  private void project(double[] residual, double[] gradient) {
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
    for (int k = 0; k < weights.length; k++) {
      Vectors.add(residual, -weights[k], independent.get(k).residual(), 0, residual.length);
      Vectors.add(gradient, weights[k], independent.get(k).gradient(), 0, gradient.length);
    }
  }
}
