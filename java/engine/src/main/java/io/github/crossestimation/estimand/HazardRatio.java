package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The marginal hazard ratio of each arm against the control, and the log-rank test, both adjusted
 * as by Ye, Shao and Yi (2024). The influence values are Cox's score residuals over the
 * information: at the estimate for the ratio, and at a ratio of 1 for the test.
 *
 * @param stratified whether each block has a baseline hazard of its own
 * @param efron whether the ratio takes tied events by Efron's rule, or else by Breslow's
 */
public record HazardRatio(boolean stratified, boolean efron) implements Metric {
  private static final Kind KIND =
      Kind.dependingOnSample("a hazard ratio")
          .with(Kind.Property.TIME_TO_EVENT)
          .without(Feature.LIFT, "Leave the contrast out.")
          .without(Feature.ODDS_RATIO, "Leave the contrast out.")
          .without(
              Feature.MISSING_MODEL,
              "Use the restricted mean, or the survival or incidence at a horizon.");

  @Override
  public Kind kind() {
    return stratified
        ? KIND.without(
            Feature.NO_BLOCKS,
            "A stratified one gives each block a baseline hazard, but there are no blocks. Give the"
                + " strata through withBlocks().")
        : KIND;
  }

  @Override
  public IntPredicate events(List<double[]> recorded) {
    return row -> recorded.get(1)[row] == 1;
  }

  @Override
  public Scale scale(Contrast contrast) {
    return Scale.HAZARD_RATIO;
  }

  @Override
  public Response influenceColumns(
      List<double[]> recorded, Design design, PropensityWeights inverses) {
    double[] events = recorded.get(1);
    int[] strata = stratified ? design.blockOfRow() : null;
    Groups ties =
        strata == null
            ? Ties.of(recorded.get(0), Ties.OF_TIMES)
            : Ties.within(strata, recorded.get(0), Ties.OF_TIMES);
    if (design.arms() == 1) {
      double[] ones = PlainArrays.filled(events.length, 1);
      TwoArmCox pooled = new TwoArmCox(ties, strata, events, design.armOfRow(), ones);
      return new Response(this, new Mean(), recorded, List.of(pooled.martingaleResiduals()));
    }
    return new CoxPairs(design, ties, strata, events, efron).respond(this, recorded);
  }
}
