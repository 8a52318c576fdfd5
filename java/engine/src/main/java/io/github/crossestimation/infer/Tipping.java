package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Searches for the tipping points of one effect, from what its result keeps. */
@Internal
public final class Tipping {
  /** The search goes outward in steps of this ratio, from this share of a standard error. */
  private static final double GROWTH = 1.1;

  private static final double FIRST_STEP = 0.01;

  private final ArmEffects group;
  private final List<String> arms;
  private final int arm;
  private final DeltaResponse response;
  private final Hypothesis hypothesis;
  private final double level;

  private Tipping(
      ArmEffects group, List<String> arms, int arm, Hypothesis hypothesis, double level) {
    this.group = group;
    this.arms = arms;
    this.arm = arm;
    this.hypothesis = hypothesis;
    this.level = level;
    response = group.responses().get(arm - 1);
  }

  /**
   * One search for each effect of the whole trial that has modelled outcomes. {@code hypotheses}
   * are by an effect's place among all, and null for the usual test.
   */
  public static List<Tipping> of(
      JointEffects joint, IntFunction<@Nullable Hypothesis> hypotheses, double level) {
    if (!joint.factors().names().isEmpty() || joint.groups().get(0).pivots().firstStage() != null) {
      throw new IllegalArgumentException(
          "A tipping point is not supported for a factorial, or for the effect on compliers. Try"
              + " some values of withDelta().");
    }
    List<Tipping> searches = new ArrayList<>();
    for (int g = 0; g < joint.groups().size(); g++) {
      ArmEffects group = joint.groups().get(g);
      for (int arm = 1; arm <= group.responses().size(); arm++) {
        Hypothesis asked = hypotheses.apply(joint.offset(g) + arm - 1);
        if (asked != null && group.isOfShares()) {
          asked.requireOfShares(group.group().outcome());
        }
        searches.add(
            new Tipping(
                group,
                joint.arms(),
                arm,
                asked != null ? asked : group.inferences().get(arm - 1).anyEffect(),
                level));
      }
    }
    if (searches.isEmpty()) {
      throw new IllegalArgumentException(
          "A tipping point needs a mean whose missing values were modelled, and this result has"
              + " none. Analyse the trial with withDropoutModelled(), or with withMissingModelled()"
              + " and covariates or withDelta().");
    }
    return searches;
  }

  /** The point in the arm that is compared, and then that in the control. */
  public List<TippingPoint> points() {
    List<TippingPoint> points = new ArrayList<>();
    for (int side = 0; side < 2; side++) {
      double move = nearestMove(side);
      Effect effect =
          Double.isNaN(move)
              ? Inference.unknown(arms.get(arm), Scale.DIFFERENCE).at(level)
              : moved(side, move);
      points.add(
          new TippingPoint(
              group.group().outcome(),
              arms.get(side == 0 ? arm : 0),
              response.missingShare(side),
              response.given()[side] + move,
              effect));
    }
    return points;
  }

  /** The effect with these shifts in the arm and in the control. */
  public Effect at(double inArm, double inControl) {
    return response.at(group, arm, new double[] {inArm, inControl}).at(level, hypothesis);
  }

  private Effect moved(int side, double move) {
    return at(
        response.given()[0] + (side == 0 ? move : 0), response.given()[1] + (side == 1 ? move : 0));
  }

  /**
   * A significant effect has a sign, so that a step cannot leap from one side to the other unseen.
   */
  private double conclusion(Effect effect) {
    return effect.pValue() < 1 - level ? Math.signum(effect.statistic()) : 0;
  }

  private double nearestMove(int side) {
    double[] covariance = response.covariance();
    double unit = Math.sqrt(covariance[0] + covariance[5]) / response.missingShare(side);
    EventRates rates = group.pivots().eventRates();
    // A chance cannot move by more than 1.
    double farthest = rates == null ? 1e9 * unit : rates.span();
    double start = conclusion(moved(side, 0));
    double nearest = Double.NaN;
    for (int sign = -1; sign <= 1 && unit > 0 && Double.isFinite(unit); sign += 2) {
      int toward = sign;
      DoublePredicate tips = size -> conclusion(moved(side, toward * size)) != start;
      double low = 0;
      double high = Math.min(farthest, FIRST_STEP * unit);
      while (low < farthest && !tips.test(high)) {
        low = high;
        high = Math.min(farthest, GROWTH * high);
      }
      double move = low < farthest ? sign * Bisection.between(low, high, tips) : Double.NaN;
      if (!Double.isNaN(move) && !Double.isNaN(moved(side, move).pValue())) {
        nearest = move;
        farthest = Math.abs(move);
      }
    }
    return nearest;
  }
}
