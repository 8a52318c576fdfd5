package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;

/** A ratio metric, or a rate: an arm's mean numerator over its mean denominator. */
public record Ratio() implements Metric {
  private static final int NUMERATOR = 0;
  static final int DENOMINATOR = 1;

  @Override
  public String label() {
    return "a ratio metric";
  }

  @Override
  public int columnCount() {
    return 2;
  }

  /** The numerator does not bound the ratio, which varies even if the numerator is constant. */
  @Override
  public double[] range(double[] observed) {
    return new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
  }

  /** An odds ratio is refused later, if some arm's ratio is not between 0 and 1. */
  @Override
  public void requireContrast(Contrast contrast, double[] range) {}

  @Override
  public boolean averagesRows() {
    return false;
  }

  /** The numerator less the arm's ratio times the denominator. */
  @Override
  public Linearization linearize(JointMeans unadjusted, List<String> arms) {
    double[] ratios = new double[arms.size()];
    for (int arm = 0; arm < ratios.length; arm++) {
      double denominator = unadjusted.mean(unadjusted.keys().entry(DENOMINATOR, arm));
      double numerator = unadjusted.mean(unadjusted.keys().entry(NUMERATOR, arm));
      // A ratio that is not defined is refused when its value is asked for.
      ratios[arm] = denominator > 0 ? numerator / denominator : 0;
    }
    return Linearization.of(ratios);
  }

  @Override
  public double[] influenceByArm(List<double[]> columns, Design design) {
    double[][] totals = new double[2][design.arms()];
    for (int column = 0; column < 2; column++) {
      for (int row = 0; row < design.rows(); row++) {
        totals[column][design.armOfRow()[row]] += design.weight(row) * columns.get(column)[row];
      }
    }
    double[] ratios = new double[design.arms()];
    for (int arm = 0; arm < ratios.length; arm++) {
      if (!(totals[DENOMINATOR][arm] > 0)) {
        throw undefinedIn(design.armLabels().get(arm), true);
      }
      ratios[arm] = totals[NUMERATOR][arm] / totals[DENOMINATOR][arm];
    }
    return withoutRounding(Linearization.of(ratios).apply(columns, design.armOfRow()), columns, 1);
  }

  @Override
  public double[] pooledInfluence(List<double[]> columns) {
    double[] numerator = columns.get(NUMERATOR);
    double denominator = Descriptives.mean(columns.get(DENOMINATOR));
    if (!(denominator > 0)) {
      throw new Inestimable("The ratio's denominator is zero in every row.", "Check that column.");
    }
    double[] influence =
        Linearization.of(new double[] {Descriptives.mean(numerator) / denominator})
            .apply(columns, new int[numerator.length]);
    return withoutRounding(influence, columns, 1 / denominator);
  }

  /** Scales an influence function in place. A constant ratio leaves only rounding, and gets 0. */
  private static double[] withoutRounding(
      double[] influence, List<double[]> columns, double scale) {
    double[] numerator = columns.get(NUMERATOR);
    boolean constant =
        Vectors.dot(influence, influence) < 1e-28 * Vectors.dot(numerator, numerator);
    Vectors.scale(influence, constant ? 0 : scale);
    return influence;
  }

  private static Inestimable undefinedIn(String arm, boolean zero) {
    return Inestimable.undefined(
        "The ratio's denominator is "
            + (zero ? "zero" : "negative once adjusted")
            + " in arm \""
            + arm
            + "\".",
        zero ? "An arm needs some exposure to have a ratio." : "Use fewer covariates.");
  }

  @Override
  public Linearized value(JointMeans means, IntUnaryOperator entries, List<String> arms) {
    int top = entries.applyAsInt(NUMERATOR);
    int bottom = entries.applyAsInt(DENOMINATOR);
    double denominator = means.mean(bottom);
    double rounding = ArmContrast.ROUNDING * means.level(bottom);
    if (!(denominator > rounding)) {
      throw undefinedIn(
          arms.get(means.keys().key(bottom).arm()), Math.abs(denominator) <= rounding);
    }
    // A numerator that is 0 in every block compared keeps the rounding of the others' level.
    boolean zero = Math.abs(means.mean(top)) <= 1e-15 * Math.abs(means.level(top));
    double ratio = zero ? 0 : means.mean(top) / denominator;
    return new Linearized(
        ratio,
        new Gradient(
            new int[] {top, bottom}, new double[] {1 / denominator, -ratio / denominator}));
  }

  @Override
  public Linearized effect(JointMeans means, int arm, Contrast contrast, List<String> arms) {
    return ArmContrast.of(this, means, arm, contrast, arms);
  }

  @Override
  public UnaryOperator<JointMeans> smallSampleCorrection(JointMeans unadjusted, Layout layout) {
    return DenominatorLeverage.of(unadjusted, layout);
  }
}
