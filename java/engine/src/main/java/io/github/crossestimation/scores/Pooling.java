package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.Objects;

/** Scores with the weight that each stratum has in each of the joint means. */
public final class Pooling {
  final Layout layout;
  final Keys keys;

  /** By scope and stratum. They add to 1, and are 0 outside the scope. */
  final double[][] weights;

  private final Scores scores;

  private Pooling(Scores scores, double[] sizes) {
    this.scores = scores;
    layout = scores.layout;
    keys = new Keys(scores);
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
  public static Pooling bySize(Scores scores) {
    double[] sizes = scores.layout.weightsOfStrata();
    Layout.Nesting nesting = scores.layout.nesting;
    if (nesting != null) {
      Arrays.setAll(sizes, stratum -> sizes[stratum] * nesting.pools().upweights()[stratum]);
    }
    return new Pooling(scores, sizes);
  }

  /** As the 2017 package pools its folds. */
  public static Pooling equally(Scores scores) {
    return new Pooling(scores, PlainArrays.filled(scores.layout.strata(), 1));
  }

  Scores.Score score(int entry) {
    Keys.Key key = keys.key(entry);
    return Objects.requireNonNull(scores.bySeries.get(key.series())).get(key.arm());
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
  Spread spread(int arm, double[][] factors, Owners owners) {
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
    return new Spread(strata.length, byEntry, owners);
  }
}
