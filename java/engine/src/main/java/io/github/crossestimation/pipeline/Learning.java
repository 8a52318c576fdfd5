package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.ShiftCheck;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.InfluentialRow;
import io.github.crossestimation.scores.BalanceTest;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.trial.Notes;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What one fit shows of its learner in the whole trial.
 *
 * @param shifts for each effect, the test of how far the predictions moved it
 * @param explained by arm, the share of the variance that the predictions explain
 * @param members by its place in a stack, each learner's weight and its variance alone
 * @param variance that which the learner left
 */
record Learning(
    List<BalanceTest> shifts,
    double[] explained,
    Map<Integer, Adjustment.Member> members,
    double variance,
    Diagnostics diagnostics,
    InfluentialRow influentialRow,
    Notes doubts) {
  static Learning of(Baseline baseline, Fit fit, Observed whole, JointMeans means) {
    Map<Integer, Adjustment.Member> members = new TreeMap<>();
    List<Fit> alone = fit.members();
    for (int m = 0; m < alone.size(); m++) {
      Diagnostics.Member member = fit.diagnostics().members().get(m);
      JointMeans own =
          JointMeans.of(alone.get(m).measure(Slice.WHOLE, Strata.BLOCKS).measurements());
      members.put(
          member.place(),
          new Adjustment.Member(member.name(), member.weight(), baseline.varianceRatio(own)));
    }
    SliceEffects effects = baseline.analysis().effectsOf(Slice.WHOLE);
    return new Learning(
        ShiftCheck.tests(
            whole.measurements(),
            baseline.of(Slice.WHOLE).effectsAmong(means, whole.estimand(), effects)),
        fit.measure(Slice.WHOLE, Strata.NONE).measurements().explained(),
        members,
        baseline.variance(means),
        fit.diagnostics(),
        fit.influentialRow(),
        fit.doubts());
  }
}
