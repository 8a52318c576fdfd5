package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;

/** Standard errors, t tests and intervals for estimands of one set of joint means. */
@Internal
public final class DeltaMethod {
  private final JointMeans means;
  private final List<Estimand> estimands;
  private final List<Estimand.Linearized> linearized = new ArrayList<>();

  public DeltaMethod(JointMeans means, List<Estimand> estimands) {
    this.means = means;
    this.estimands = estimands;
    for (Estimand estimand : estimands) {
      linearized.add(estimand.at(means));
    }
  }

  /** An estimand's value on the scale of its test. */
  public double value(int index) {
    return linearized.get(index).value();
  }

  /** The variance of that value. */
  public double variance(int index) {
    double variance = means.variance(linearized.get(index).gradient());
    // Arms that are each constant leave only rounding, which must not pass for precision.
    double noise = 1e-14 * value(index);
    return variance > noise * noise ? variance : 0;
  }

  public List<Effect> effects(double level) {
    return IntStream.range(0, estimands.size()).mapToObj(index -> effect(index, level)).toList();
  }

  /** The covariance of the estimates as they are reported, given that of the means. */
  public List<List<Double>> covariance(double[][] ofMeans) {
    List<List<Double>> rows = new ArrayList<>();
    for (int s = 0; s < estimands.size(); s++) {
      double[] row = new double[estimands.size()];
      for (int t = 0; t < row.length; t++) {
        row[t] = slope(s) * slope(t) * (s == t ? variance(s) : covariance(ofMeans, s, t));
      }
      rows.add(List.copyOf(Vectors.toList(row)));
    }
    return List.copyOf(rows);
  }

  private double covariance(double[][] ofMeans, int s, int t) {
    Gradient one = linearized.get(Math.min(s, t)).gradient();
    Gradient other = linearized.get(Math.max(s, t)).gradient();
    double sum = 0;
    for (int k = 0; k < one.entries().length; k++) {
      sum +=
          one.slopes()[k]
              * Vectors.sparseDot(
                  other.entries(),
                  other.slopes(),
                  0,
                  other.entries().length,
                  ofMeans[one.entries()[k]]);
    }
    return sum;
  }

  private double slope(int index) {
    return estimands.get(index).reportedSlope(value(index));
  }

  private Effect effect(int index, double level) {
    Estimand estimand = estimands.get(index);
    double value = value(index);
    double error = Math.sqrt(variance(index));
    double freedom = means.degreesOfFreedom(linearized.get(index).gradient());
    TDistribution t = new TDistribution(null, freedom, 1e-13);
    double half = t.inverseCumulativeProbability((1 + level) / 2) * error;
    double statistic = error > 0 ? value / error : Double.NaN;
    double pValue = error > 0 ? 2 * t.cumulativeProbability(-Math.abs(statistic)) : Double.NaN;
    return new Effect(
        estimand.label(),
        estimand.reported(value),
        slope(index) * error,
        statistic,
        freedom,
        pValue,
        estimand.reported(value - half),
        estimand.reported(value + half));
  }
}
