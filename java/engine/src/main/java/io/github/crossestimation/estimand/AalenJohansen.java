package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Proportion;
import io.github.crossestimation.linalg.Vectors;
import java.util.function.BooleanSupplier;

/**
 * The share of an arm that has had one kind of event by the horizon, where other kinds may come
 * first and prevent it (competing risks), by the estimator of Aalen and Johansen (1978).
 */
public final class AalenJohansen extends KaplanMeier {
  /** The code of the event that is counted. Any other but 0 is a competing one. */
  public static final double COUNTED = 1;

  public AalenJohansen(double horizon) {
    super(horizon, "the cumulative incidence by");
  }

  @Override
  public double[] range(double[] observed) {
    return new double[] {0, 1};
  }

  @Override
  public Proportion proportion(double[] range, BooleanSupplier isBinary) {
    return new Proportion(0, 1, true);
  }

  @Override
  double outcome(double followed, double event) {
    return event == COUNTED ? 1 : 0;
  }

  /** A row acts through the curve of any event, and through the hazard of the counted one. */
  @Override
  double[] pseudoValues(RiskSets curve) {
    double[] struck = curve.endedBy(COUNTED);
    double[] worth = new double[struck.length];
    double[] after = new double[struck.length];
    double incidence = 0;
    for (int s = curve.within - 1; s >= 0; s--) {
      worth[s] = (s == 0 ? 1 : curve.heights[s - 1]) / curve.atRisk(s);
      after[s] = incidence;
      incidence += worth[s] * struck[s];
    }
    double[] values = curve.pseudoValues(incidence, after);
    Vectors.add(
        values, 1, curve.integral(worth, struck, event -> event == COUNTED), 0, values.length);
    return values;
  }
}
