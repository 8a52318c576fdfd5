package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.Vectors;
import java.util.List;

/**
 * A t test that an arm and the control do not differ in something fixed before treatment, by the
 * design's own variance.
 */
public record BalanceTest(double difference, double variance, double df) {
  /** A sound trial fails one of a family of these tests this often. */
  private static final double FALSE_ALARMS = 0.001;

  /** {@code contrast} compares an arm with the control, in means that have not been compacted. */
  public static BalanceTest of(JointMeans means, Layout layout, int arm, Gradient contrast) {
    double difference = 0;
    for (int k = 0; k < contrast.entries().length; k++) {
      difference += contrast.slopes()[k] * means.centredMean(contrast.entries()[k]);
    }
    double total = 0;
    double ofControl = 0;
    double ofArm = 0;
    for (Part part : means.parts()) {
      for (VarianceComponent component : part.components()) {
        double[] deviations = component.along(contrast);
        double variance = Vectors.dot(deviations, deviations);
        total += variance;
        ofControl += component.units().areOfArm(0) ? variance : 0;
        ofArm += component.units().areOfArm(arm) ? variance : 0;
      }
    }
    // A small arm that lacks a skewed column's large values shows too little variance. Under the
    // null the arms vary alike, so the pooled variance is a floor.
    double[] working = layout.workingVariances();
    double share = (double) layout.units(arm) / (double) (layout.units(0) + layout.units(arm));
    double pooled =
        (share * ofArm / working[arm] + (1 - share) * ofControl / working[0])
            * (working[0] + working[arm]);
    return new BalanceTest(
        difference,
        total + Math.max(0, pooled - ofControl - ofArm),
        means.degreesOfFreedom(contrast));
  }

  /** The average of a test over repeated splits. */
  public static BalanceTest average(List<BalanceTest> repeats) {
    double difference = 0;
    double variance = 0;
    for (BalanceTest repeat : repeats) {
      difference += repeat.difference / repeats.size();
      variance += repeat.variance / repeats.size();
    }
    return new BalanceTest(difference, variance, repeats.get(0).df);
  }

  public double statistic() {
    return difference == 0 ? 0 : difference / Math.sqrt(variance);
  }

  public double pValue() {
    return Student.pValue(statistic(), df);
  }

  /** Whether the test rejects, with Bonferroni's allowance for so many tests. */
  public boolean isBeyondChance(int tests) {
    return pValue() * tests < FALSE_ALARMS;
  }
}
