package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Measure;
import io.github.crossestimation.infer.ArmValue;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Series;
import java.util.Arrays;
import java.util.List;

/**
 * A first guess at each arm's ratio, or at the effect on compliers. The variance of either depends
 * only on the outcome less that multiple of the divisor, so that is what learners are to predict.
 *
 * @param multiples by arm; all 0 if there is no divisor
 */
record Pilot(Measure measure, double[] multiples) {
  static Pilot none(Measure measure, int arms) {
    return new Pilot(measure, new double[arms]);
  }

  static Pilot of(Measure measure, JointMeans unadjusted, List<String> arms) {
    double[] multiples = new double[arms.size()];
    if (measure == Measure.RATIO) {
      Arrays.setAll(multiples, arm -> new ArmValue(measure, arms).of(unadjusted, arm).value());
    } else if (measure == Measure.COMPLIERS) {
      Gradient onTakeUp = unadjusted.againstControl(Series.DIVISOR, 1);
      double firstStage = unadjusted.difference(onTakeUp);
      // Shrunk, since over a weak first stage the plain ratio may be anything.
      double square = firstStage * firstStage + unadjusted.variance(onTakeUp);
      double onOutcome = unadjusted.difference(unadjusted.againstControl(Series.OUTCOME, 1));
      Arrays.fill(multiples, square > 0 ? onOutcome * firstStage / square : 0);
    }
    return new Pilot(measure, multiples);
  }

  /** The summed variance of the differences from the control, in what learners predict. */
  double variance(JointMeans means) {
    double sum = 0;
    for (int arm = 1; arm < multiples.length; arm++) {
      Gradient difference = means.againstControl(Series.OUTCOME, arm);
      if (measure != Measure.MEAN) {
        int[] divisors = means.againstControl(Series.DIVISOR, arm).entries();
        difference =
            difference.plus(
                -1, new Gradient(divisors, new double[] {multiples[arm], -multiples[0]}));
      }
      sum += means.variance(difference);
    }
    return sum;
  }
}
