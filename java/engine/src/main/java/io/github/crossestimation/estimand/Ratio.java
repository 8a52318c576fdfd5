package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;

/** A ratio metric, or a rate: an arm's mean numerator over its mean denominator. */
public record Ratio() implements Metric, Estimand {
  private static final Kind KIND =
      Kind.named("a ratio metric")
          .with(Kind.Property.RATIO_OF_TOTALS)
          .without(Feature.COMPLIERS, "Give its numerator and its denominator as two outcomes.");

  private static final int NUMERATOR = 0;
  static final int DENOMINATOR = 1;

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public Response influenceColumns(
      List<double[]> recorded, Design design, PropensityWeights inverses) {
    return new Response(this, this, recorded, recorded);
  }

  @Override
  public MomentKind momentForm() {
    return MomentKind.RATIO;
  }

  /** The numerator does not bound the ratio, which varies even if the numerator is constant. */
  @Override
  public double[] range(double[] observed) {
    return new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
  }

  /** The numerator less the arm's ratio times the denominator. */
  @Override
  public Linearization linearize(JointMeans unadjusted) {
    double[] ratios = new double[unadjusted.keys().arms()];
    for (int arm = 0; arm < ratios.length; arm++) {
      double denominator = unadjusted.mean(unadjusted.keys().entry(DENOMINATOR, arm));
      double numerator = unadjusted.mean(unadjusted.keys().entry(NUMERATOR, arm));
      // A ratio that is not defined is refused when its value is asked for.
      ratios[arm] = denominator > 0 ? numerator / denominator : 0;
    }
    return Linearization.of(ratios);
  }

  @Override
  public double[] influenceOnArm(List<double[]> columns, Design design) {
    double[][] totals = new double[2][design.arms()];
    for (int column = 0; column < 2; column++) {
      for (int row = 0; row < design.rows(); row++) {
        totals[column][design.armOfRow()[row]] += design.weight(row) * columns.get(column)[row];
      }
    }
    double[] ratios = new double[design.arms()];
    for (int arm = 0; arm < ratios.length; arm++) {
      if (!(totals[DENOMINATOR][arm] > 0)) {
        throw ratios.length > 1
            ? undefinedIn(design.armLabels().get(arm), true)
            : new Inestimable(
                "The ratio's denominator is zero in every row.", "Check that column.");
      }
      ratios[arm] = totals[NUMERATOR][arm] / totals[DENOMINATOR][arm];
    }
    double[] influence = Linearization.of(ratios).apply(columns, design.armOfRow());
    // A constant ratio leaves only rounding, and gets 0.
    double[] numerator = columns.get(NUMERATOR);
    boolean constant =
        Vectors.dot(influence, influence) < 1e-28 * Vectors.dot(numerator, numerator);
    Vectors.scale(influence, constant ? 0 : design.rows() / Vectors.sum(totals[DENOMINATOR]));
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
    return ArmContrast.of(this, "mean", means, arm, contrast, arms);
  }

  @Override
  public UnaryOperator<JointMeans> smallSampleCorrection(JointMeans unadjusted, Layout layout) {
    return RatioLeverage.of(unadjusted, layout);
  }
}
