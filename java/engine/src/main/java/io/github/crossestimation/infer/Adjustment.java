package io.github.crossestimation.infer;

import io.github.crossestimation.learn.TuningCurve;
import io.github.crossestimation.run.Internal;
import java.util.List;

/**
 * What the covariates bought.
 *
 * @param gains one for each contrast
 * @param members a stack's learners; empty for any other
 * @param importance the covariates that were used, most used first
 * @param tuning from the first repeat
 * @param balance one for each encoded column that varies
 * @param shifts one for each arm but the control; empty if nothing was adjusted
 */
public record Adjustment(
    List<Gain> gains,
    List<Member> members,
    List<Importance> importance,
    List<TuningCurve> tuning,
    List<Balance> balance,
    List<Shift> shifts) {
  @Internal
  public Adjustment {}

  /**
   * One contrast beside its unadjusted form.
   *
   * @param varianceRatio adjusted over unadjusted, on the scale of the test
   * @param extraUnits how many more units the unadjusted analysis would need to match it
   */
  public record Gain(Effect unadjusted, double varianceRatio, double extraUnits) {
    @Internal
    public Gain {}
  }

  /**
   * How far the predictions moved an arm's effect against the control, on the scale of its test.
   * Randomization makes that 0 on average, so a t test of it checks the covariates.
   *
   * @param beyondChance at a level of 0.001 over all the effects of the analysis
   */
  public record Shift(
      String arm,
      double estimate,
      double standardError,
      double statistic,
      double degreesOfFreedom,
      double pValue,
      boolean beyondChance) {
    @Internal
    public Shift {}
  }

  /** A member's mean weight, and the variance ratio of the differences with it alone. */
  public record Member(String learner, double weight, double varianceRatio) {
    @Internal
    public Member {}
  }

  /** A covariate's share of the learner's fit. It describes the fit, and says nothing of causes. */
  public record Importance(String covariate, double share) {
    @Internal
    public Importance {}
  }

  /**
   * Each arm's mean of a column less the control's, in pooled standard deviations, blocks aside.
   */
  public record Balance(String column, List<Double> differences) {
    @Internal
    public Balance {}
  }
}
