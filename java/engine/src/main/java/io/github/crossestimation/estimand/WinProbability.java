package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Pivots;
import io.github.crossestimation.infer.RareValues;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.infer.WinProbabilityPivots;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.scores.JointMeans;
import java.util.ArrayList;
import java.util.List;

/**
 * The chance that a treated unit has a higher outcome than a control, with ties halved: the
 * Mann-Whitney parameter, or the area under the ROC curve. A row's influence is its placement among
 * the other arm's rows (DeLong, DeLong and Clarke-Pearson 1988). It is tested on the logit scale.
 */
public record WinProbability() implements Metric {
  private static final String OTHER_CONTRASTS =
      "Leave the contrast out, or use Contrast.ODDS_RATIO for the win odds.";
  private static final Kind KIND =
      Kind.dependingOnSample("a win probability")
          .without(Feature.RATIO, OTHER_CONTRASTS)
          .without(Feature.LIFT, OTHER_CONTRASTS)
          .without(
              Feature.FACTORIAL,
              "It compares only two arms at a time. Give one factor as the treatment, and the"
                  + " others as blocks.");

  /** A probability this near 0 or 1 is that but for rounding. */
  private static final double CERTAIN = 1e-10;

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public Scale scale(Contrast contrast) {
    return contrast == Contrast.ODDS_RATIO ? Scale.WIN_ODDS : Scale.WIN_PROBABILITY;
  }

  @Override
  public Response influenceColumns(
      List<double[]> recorded, Design design, PropensityWeights propensities) {
    double[] inverses = propensities.get();
    double[] outcomes = recorded.get(0);
    Groups ties = Ties.of(outcomes, 0);
    int[] armOfRow = design.armOfRow();
    List<double[]> columns = new ArrayList<>();
    double[] units = new double[design.arms() - 1];
    List<RareValues.Arm> sparse = new ArrayList<>();
    for (int arm = 1; arm < design.arms(); arm++) {
      double[] weights = ArmWeights.of(design, ArmWeights.scope(design, arm), inverses);
      double[] column = placements(ties, weights, armOfRow, arm);
      for (int row = 0; inverses != null && row < column.length; row++) {
        column[row] = Double.isNaN(outcomes[row]) ? Double.NaN : column[row];
      }
      columns.add(column);
      sparse.addAll(describe(new SparseArms(outcomes, weights, armOfRow, arm), column));
      units[arm - 1] = fewerUnits(design, weights, arm);
    }
    if (design.arms() == 1) {
      // Where the arms are hidden, each row is placed among all.
      columns.add(
          placements(
              ties, PlainArrays.filled(armOfRow.length, 1.0 / armOfRow.length), armOfRow, 0));
    }
    WinProbabilityPivots pivots = new WinProbabilityPivots(units, new RareValues(sparse));
    return new Response(
        this, new Wins(pivots), recorded, PairwiseEstimand.columns(columns, armOfRow));
  }

  /**
   * The control's are shifted, so that the arm's mean less the control's is the chance less 1/2.
   */
  private static double[] placements(Groups ties, double[] weights, int[] armOfRow, int arm) {
    double[] values = new double[weights.length];
    double[] sortedWeights = PlainArrays.pick(weights, ties.order());
    int[] sortedArms = PlainArrays.pick(armOfRow, ties.order());
    double controlsBelow = 0;
    double treatedBelow = 0;
    double chance = 0;
    for (int tie = 0; tie < ties.count(); tie++) {
      double controls = 0;
      double treated = 0;
      for (int place = ties.starts()[tie]; place < ties.starts()[tie + 1]; place++) {
        controls += sortedArms[place] == 0 ? sortedWeights[place] : 0;
        treated += sortedArms[place] == arm ? sortedWeights[place] : 0;
      }
      for (int place = ties.starts()[tie]; place < ties.starts()[tie + 1]; place++) {
        int own = sortedArms[place];
        values[ties.order()[place]] =
            own == arm ? controlsBelow + controls / 2 : own == 0 ? treatedBelow + treated / 2 : 0;
      }
      chance += treated * (controlsBelow + controls / 2);
      controlsBelow += controls;
      treatedBelow += treated;
    }
    for (int row = 0; row < values.length; row++) {
      values[row] += armOfRow[row] == 0 && arm > 0 ? chance - 0.5 : 0;
      // Sums of weights that should be equal differ by rounding, which must not pass for variance.
      values[row] = ties.count() == 1 ? 0.5 : values[row];
    }
    return values;
  }

  /** A row with any outcome would have that outcome's placement, shifted as the others are. */
  private static List<RareValues.Arm> describe(SparseArms arms, double[] placements) {
    return arms.describe(
        placements,
        (own, outcome) ->
            arms.average(
                    arms.arm() - own, row -> (1 + Math.signum(outcome - arms.outcomes()[row])) / 2)
                + (own == 0 ? arms.average(arms.arm(), row -> placements[row]) - 0.5 : 0));
  }

  /** Kish's effective number, in the arm or the control. */
  private static double fewerUnits(Design design, double[] weights, int arm) {
    double[] ofUnits = new double[design.units()];
    for (int row = 0; row < weights.length; row++) {
      ofUnits[design.unitOfRow()[row]] += weights[row];
    }
    double[] squares = new double[design.arms()];
    for (int unit = 0; unit < ofUnits.length; unit++) {
      squares[design.cellOfUnit()[unit] % squares.length] += ofUnits[unit] * ofUnits[unit];
    }
    return 1 / Math.max(squares[0], squares[arm]);
  }

  private record Wins(Pivots own) implements PairwiseEstimand {
    @Override
    public Linearized effect(JointMeans means, int arm, Contrast contrast, List<String> arms) {
      Linearized edge = PairwiseEstimand.super.effect(means, arm, contrast, arms);
      double chance = 0.5 + edge.value();
      return Math.min(chance, 1 - chance) < CERTAIN
          ? new Linearized(edge.value() * Double.POSITIVE_INFINITY, edge.gradient().times(0))
          : new Linearized(
              Contrast.ODDS_RATIO.link(chance),
              edge.gradient().times(Contrast.ODDS_RATIO.linkSlope(chance)));
    }

    @Override
    public Pivots pivots(Evidence evidence) {
      return own;
    }

    @Override
    public List<String> remarks(EffectTable effects, List<String> arms) {
      return effects.rows().stream()
          .map(EffectTable.Row::effect)
          .filter(effect -> Double.isNaN(effect.standardError()))
          .map(
              effect ->
                  "The outcomes of arm \""
                      + effect.arm()
                      + "\" and of the control do not overlap, so there is no standard error. The"
                      + " interval and the test use the largest variance that is possible.")
          .toList();
    }
  }
}
