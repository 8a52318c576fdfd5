package io.github.crossestimation.products;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.PartStatistics;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * glmnet's scale for one training set. Solvers see an outcome of mean square 1 and, if they are
 * standardized, features of variance 1; every mean is over the total weight, not one less.
 */
public final class Scaling {
  public final Terms terms;
  public final int heldOut;
  public final int columns;
  public final int outcomeColumn;
  public final int features;
  public final PartStatistics.Pooled[] arms;
  public final long rows;
  public final double weight;
  public final double outcomeScale;

  /** One over each feature's scale, or 0 for one that is constant or excluded. */
  public final double[] inverseScale;

  /** Each scaled feature's mean square. */
  public final double[] diagonal;

  /** Each feature's share of the penalty, averaging 1. */
  public final double[] penalty;

  public final double leastPenalty;

  Scaling(
      FoldedRegression data,
      int heldOut,
      Terms terms,
      boolean standardize,
      double @Nullable [] penaltyFactors) {
    this.terms = terms;
    this.heldOut = heldOut;
    columns = data.covariates();
    outcomeColumn = data.columnOfOutcome(terms.outcome());
    features = columns * terms.patterns();
    arms = new PartStatistics.Pooled[terms.arms()];
    long rowCount = 0;
    double totalWeight = 0;
    double outcomeSquares = 0;
    boolean centred = data.centring() != Centring.NONE;
    double[] spread = new double[features];
    diagonal = new double[features];
    for (int a = 0; a < arms.length; a++) {
      PartStatistics.Pooled arm =
          data.statistics().pool(a, heldOut, data.centring() == Centring.WITHIN_FOLDS);
      arms[a] = arm;
      if (!terms.covers(a)) {
        continue;
      }
      rowCount += arm.rows();
      totalWeight += arm.weight();
      outcomeSquares += squares(arm, outcomeColumn, centred);
      for (int s = 0; s < terms.patterns(); s++) {
        double share = terms.pattern(s)[a] * terms.pattern(s)[a];
        for (int j = 0; j < columns; j++) {
          spread[j * terms.patterns() + s] += share * arm.squares()[j];
          diagonal[j * terms.patterns() + s] += share * squares(arm, j, centred);
        }
      }
    }
    rows = rowCount;
    // With no rows no feature is usable, and any weight keeps the arithmetic finite.
    weight = totalWeight > 0 ? totalWeight : 1;
    outcomeScale = outcomeSquares > 0 ? Math.sqrt(outcomeSquares / weight) : 1;
    penalty =
        penaltyFactors == null ? PlainArrays.filled(features, 1) : averagingOne(penaltyFactors);
    leastPenalty = penaltyFactors == null ? 1 : Arrays.stream(penalty).min().orElse(0);
    inverseScale = new double[features];
    for (int f = 0; f < features; f++) {
      boolean excluded = penaltyFactors != null && Double.isInfinite(penaltyFactors[f]);
      if (spread[f] > 0 && outcomeSquares > 0 && !excluded) {
        inverseScale[f] = standardize ? Math.sqrt(weight / spread[f]) : 1;
        diagonal[f] *= inverseScale[f] * inverseScale[f] / weight;
      } else {
        diagonal[f] = 0;
      }
    }
  }

  public boolean isUsable(int feature) {
    return inverseScale[feature] != 0;
  }

  /**
   * Adds one arm's products with a range of columns, {@code from} first, to the mean products with
   * features.
   */
  void addByFeature(
      double[] byFeature, double[] byColumn, int arm, int from, int to, double multiple) {
    int patterns = terms.patterns();
    for (int s = 0; s < patterns; s++) {
      double factor = multiple * terms.pattern(s)[arm] / weight;
      for (int j = from, f = from * patterns + s; factor != 0 && j < to; j++, f += patterns) {
        byFeature[f] += factor * byColumn[j - from] * inverseScale[f];
      }
    }
  }

  /** A solver's coefficients on the data's own scale. */
  public Coefficients unscaled(Coefficients scaled) {
    double[] values = new double[scaled.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = scaled.values()[k] * inverseScale[scaled.features()[k]] * outcomeScale;
    }
    return new Coefficients(scaled.features(), values);
  }

  private static double squares(PartStatistics.Pooled arm, int column, boolean centred) {
    return arm.squares()[column]
        + (centred ? 0 : arm.weight() * arm.means()[column] * arm.means()[column]);
  }

  /** As in glmnet, an excluded feature counts as 1 in the average. */
  private static double[] averagingOne(double[] factors) {
    double[] shares =
        Arrays.stream(factors).map(factor -> Double.isInfinite(factor) ? 1 : factor).toArray();
    double sum = Vectors.sum(shares);
    Vectors.scale(shares, sum > 0 ? shares.length / sum : 0);
    return shares;
  }
}
