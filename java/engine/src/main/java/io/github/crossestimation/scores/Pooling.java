package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;

/** The strata's estimates, with the weight that each stratum has in each of the joint means. */
public final class Pooling {
  final Layout layout;
  final Keys keys;

  /** The weights by scope and stratum. They add to 1, and are 0 outside the scope. */
  final double[][] weights;

  private final CrossEstimator estimator;

  private Pooling(CrossEstimator estimator, double[] sizes) {
    this.estimator = estimator;
    layout = estimator.layout;
    keys = new Keys(layout, estimator.scores.length);
    weights = new double[keys.scopes.size()][sizes.length];
    for (int scope = 0; scope < weights.length; scope++) {
      for (int stratum = 0; stratum < sizes.length; stratum++) {
        weights[scope][stratum] = keys.scopes.get(scope).get(stratum) ? sizes[stratum] : 0;
      }
      double total = Vectors.sum(weights[scope]);
      Vectors.scale(weights[scope], total > 0 ? 1 / total : 0);
    }
  }

  /** The paper's n_k / n. */
  public static Pooling bySize(CrossEstimator estimator) {
    double[] sizes = estimator.layout.weightsOfStrata();
    Layout.Nesting nesting = estimator.layout.nesting;
    if (nesting != null) {
      Arrays.setAll(sizes, stratum -> sizes[stratum] * nesting.pools().upweights()[stratum]);
    }
    return new Pooling(estimator, sizes);
  }

  /** Pools the strata equally, as the 2017 package pools its folds. */
  public static Pooling equally(CrossEstimator estimator) {
    return new Pooling(estimator, PlainArrays.filled(estimator.layout.strata(), 1));
  }

  CrossEstimator.Score score(int entry) {
    Keys.Key key = keys.key(entry);
    return estimator.scores[key.column()][key.arm()];
  }

  /** A joint mean, less its level. */
  double mean(int entry) {
    return Vectors.dot(weights[keys.key(entry).scope()], score(entry).means());
  }

  /** The pair-like strata in a scope. */
  int[] pairs(int scope) {
    int[] pairs = new int[layout.strata()];
    int count = 0;
    for (int stratum = 0; stratum < pairs.length; stratum++) {
      if (layout.pairLike[stratum] && keys.scopes.get(scope).get(stratum)) {
        pairs[count++] = stratum;
      }
    }
    return Arrays.copyOf(pairs, count);
  }

  /** One arm's deviations, each times a factor for its mean's scope and its own stratum. */
  VarianceComponent component(int arm, double[][] factors, SamplingUnits units) {
    int[] strata = layout.stratumOfSlot[arm];
    double[][] byEntry = new double[keys.size()][];
    for (int entry = 0; entry < byEntry.length; entry++) {
      double[] deviations = score(entry).deviations()[arm];
      double[] factor = factors[keys.key(entry).scope()];
      byEntry[entry] = deviations.length == 0 ? deviations : new double[deviations.length];
      for (int slot = 0; slot < deviations.length; slot++) {
        byEntry[entry][slot] = factor[strata[slot]] * deviations[slot];
      }
    }
    return new VarianceComponent(strata.length, byEntry, units);
  }
}
