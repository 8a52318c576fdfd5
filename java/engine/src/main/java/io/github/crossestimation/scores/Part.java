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
record Part(List<VarianceComponent> components, DegreesOfFreedom df, double[] working) {
  /** The degrees of freedom for a function of some of the means; 0 if they have no part in this. */
  interface DegreesOfFreedom {
    double of(int[] entries);
  }

  double variance(Gradient gradient) {
    double sum = 0;
    for (VarianceComponent component : components) {
      double[] deviations = component.along(gradient);
      sum += Vectors.dot(deviations, deviations);
    }
    return sum;
  }

  Part map(UnaryOperator<VarianceComponent> change) {
    List<VarianceComponent> changed = new ArrayList<>();
    for (VarianceComponent component : components) {
      changed.add(change.apply(component));
    }
    return new Part(changed, df, working);
  }

  /** The sum of two covariances, with this one's degrees of freedom. */
  Part plus(Part other) {
    List<VarianceComponent> all = new ArrayList<>(components);
    all.addAll(other.components);
    return new Part(all, df, working);
  }
}
