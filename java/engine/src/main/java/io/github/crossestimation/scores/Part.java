package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * An independent part of the joint means' covariance, with degrees of freedom of its own.
 *
 * @param working by entry, in proportion to the variance that its own arm is taken to give it;
 *     empty for a part that lies between pairs
 */
record Part(List<Spread> spreads, Freedom freedom, double[] working) {
  /** The degrees of freedom for a function of some of the means; 0 if they have no part in this. */
  interface Freedom {
    double of(int[] entries);
  }

  double variance(Gradient gradient) {
    double sum = 0;
    for (Spread spread : spreads) {
      double[] deviations = spread.along(gradient);
      sum += Vectors.dot(deviations, deviations);
    }
    return sum;
  }

  Part map(UnaryOperator<Spread> change) {
    List<Spread> changed = new ArrayList<>();
    for (Spread spread : spreads) {
      changed.add(change.apply(spread));
    }
    return new Part(changed, freedom, working);
  }

  /** The sum of two covariances, with this one's degrees of freedom. */
  Part plus(Part other) {
    List<Spread> all = new ArrayList<>(spreads);
    all.addAll(other.spreads);
    return new Part(all, freedom, working);
  }
}
