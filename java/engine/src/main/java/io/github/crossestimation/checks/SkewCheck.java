package io.github.crossestimation.checks;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.trial.Notes;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Warns of a skewed outcome in arms of unequal size. Equal arms cancel each other's skew, but
 * unequal ones leave that of the smaller.
 *
 * @param skewness of the units about their cells' means. It is taken over all the arms, since a
 *     small arm that lacks its rare large values shows none
 * @param forWeights how many times more skewed a weighted mean is than a plain one
 */
public record SkewCheck(double skewness, double forWeights) {
  /** Beyond this skewness of the estimate itself, a 95% interval covers about 92% or less. */
  private static final double MOST_SKEW = 0.5;

  /** An outcome's skewness counts beyond this many of the standard errors of a normal one's. */
  private static final double STANDARD_ERRORS = 4;

  /**
   * The check from the sums of the second and third powers of so many values, and of their weights.
   */
  static SkewCheck ofSums(double count, double[] ofValues, double[] ofWeights) {
    ToDoubleFunction<double[]> standardized =
        sums -> sums[0] > 0 ? sums[1] / sums[0] * Math.sqrt(count / sums[0]) : 0;
    return new SkewCheck(
        standardized.applyAsDouble(ofValues), standardized.applyAsDouble(ofWeights));
  }

  /** {@code counts} has the number that each unit stands for, or is null if each is one. */
  static SkewCheck ofUnits(Design design, double[] values, double @Nullable [] counts) {
    double[] centred = new GroupCentring(design.cellOfUnit()).centre(values, counts);
    double[] ofValues = new double[2];
    double[] ofWeights = new double[2];
    for (int unit = 0; unit < centred.length; unit++) {
      double count = counts == null ? 1 : counts[unit];
      addPowers(ofValues, count, centred[unit]);
      addPowers(ofWeights, count, design.isClustered() ? 1 : design.weight(unit));
    }
    return ofSums(counts == null ? centred.length : Vectors.sum(counts), ofValues, ofWeights);
  }

  static void addPowers(double[] sums, double count, double value) {
    sums[0] += count * value * value;
    sums[1] += count * value * value * value;
  }

  void warn(CellCounts counts, Notes notes) {
    double units = (double) Arrays.stream(counts.units()).sum();
    if (!(Math.abs(skewness) > STANDARD_ERRORS * Math.sqrt(6 / units))) {
      return;
    }
    double skew = skewness * forCentring(counts, units);
    for (int arm = 1; arm < counts.arms().size(); arm++) {
      if (Math.abs(skew * forWeights * skewLeft(counts, Gradient.ofDifference(arm, 0)))
          > MOST_SKEW) {
        notes.warn(
            "The outcome is skewed (skewness "
                + Labels.number(Math.round(10 * skew) / 10.0)
                + ") and arms \""
                + counts.arms().get(arm)
                + "\" and \""
                + counts.arms().get(0)
                + "\" differ in size, so the t interval may be too short on one side, and the"
                + " p-value too small."
                + Notes.HOW_TO_CHECK
                + " A randomization test, RandomizationTest.test(), stays exact.");
        return;
      }
    }
  }

  /** Residuals about the mean of a small cell are less skewed than its units. This undoes that. */
  private static double forCentring(CellCounts counts, double units) {
    double second = 0;
    double third = 0;
    for (long count : counts.units()) {
      second += Math.max(0, count - 1.0) / units;
      third += count > 2 ? (count - 1.0) * (count - 2.0) / (double) count / units : 0;
    }
    return third > 0 ? Math.pow(second, 1.5) / third : 1;
  }

  /** The skewness of a contrast of the arms' means, for outcomes of skewness 1. */
  public static double skewLeft(CellCounts counts, Gradient contrast) {
    double second = 0;
    double third = 0;
    for (int block = 0; block < counts.blocks().size(); block++) {
      int own = block;
      boolean hasAll =
          Arrays.stream(contrast.entries()).allMatch(arm -> counts.unitsIn(own, arm) > 0);
      for (int k = 0; hasAll && k < contrast.entries().length; k++) {
        double units = (double) counts.unitsIn(block, contrast.entries()[k]);
        double weight = contrast.slopes()[k] * (double) counts.rowsInBlock(block) / units;
        second += units * weight * weight;
        third += units * weight * weight * weight;
      }
    }
    return third / Math.pow(second, 1.5);
  }
}
