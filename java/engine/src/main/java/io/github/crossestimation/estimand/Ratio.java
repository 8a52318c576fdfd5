package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import java.util.Arrays;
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
    Arrays.setAll(
        ratios,
        arm -> value(unadjusted, column -> unadjusted.keys().entry(column, arm), arms).value());
    return Linearization.of(ratios);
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
    // A constant ratio leaves only rounding.
    boolean constant =
        Vectors.dot(influence, influence) < 1e-28 * Vectors.dot(numerator, numerator);
    Vectors.scale(influence, constant ? 0 : 1 / denominator);
    return influence;
  }

  @Override
  public Linearized value(JointMeans means, IntUnaryOperator entries, List<String> arms) {
    int top = entries.applyAsInt(NUMERATOR);
    int bottom = entries.applyAsInt(DENOMINATOR);
    double denominator = means.mean(bottom);
    double rounding = ArmContrast.ROUNDING * means.level(bottom);
    if (!(denominator > rounding)) {
      boolean zero = Math.abs(denominator) <= rounding;
      throw new Inestimable(
          "The ratio's denominator is "
              + (zero ? "zero" : "negative once adjusted")
              + " in arm \""
              + arms.get(means.keys().key(bottom).arm())
              + "\".",
          zero ? "An arm needs some exposure to have a ratio." : "Use fewer covariates.");
    }
    double ratio = means.mean(top) / denominator;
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
