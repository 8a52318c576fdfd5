package io.github.crossestimation.learn;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import java.util.List;

/**
 * Held-out error along a tuning parameter.
 *
 * @param model which fit was tuned
 * @param parameter "lambda", "terms" or "rounds"
 * @param standardErrors empty where there are none
 * @param chosen the index of the value used
 */
public record TuningCurve(
    String model,
    String parameter,
    List<Double> values,
    List<Double> errors,
    List<Double> standardErrors,
    int chosen) {
  @Internal
  public TuningCurve {
    values = List.copyOf(values);
    errors = List.copyOf(errors);
    standardErrors = List.copyOf(standardErrors);
  }

  static TuningCurve of(
      String model,
      String parameter,
      double[] values,
      double[] errors,
      double[] standardErrors,
      int chosen) {
    return new TuningCurve(
        model,
        parameter,
        PlainArrays.toList(values),
        PlainArrays.toList(errors),
        PlainArrays.toList(standardErrors),
        chosen);
  }
}
