package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Keys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How one effect follows a shift of the missing outcomes, with no refit. An arm's mean moves by the
 * shift times its share of missing rows. A saved result keeps these numbers, in this order.
 *
 * @param means the arm's mean and the control's, and then their shares of missing rows
 * @param covariance of those four, row after row
 * @param given the shifts that the two means hold already
 */
@Internal
public record DeltaResponse(double[] means, double[] covariance, double[] given) {
  private static final int SIZE = 4 + 16 + 2;

  /** By arm after the control, from the joint means of an outcome and of its being missing. */
  public static List<DeltaResponse> of(JointMeans joint, IntToDoubleFunction deltaOfArm) {
    Keys keys = joint.keys();
    double[][] all = joint.covariance();
    List<DeltaResponse> responses = new ArrayList<>();
    for (int arm = 1; arm < keys.arms(); arm++) {
      int[] entries = {
        keys.entry(0, arm), keys.controlFor(0, arm), keys.entry(1, arm), keys.controlFor(1, arm)
      };
      responses.add(
          new DeltaResponse(
              Arrays.stream(entries).mapToDouble(joint::mean).toArray(),
              IntStream.range(0, 16)
                  .mapToDouble(k -> all[entries[k / 4]][entries[k % 4]])
                  .toArray(),
              new double[] {deltaOfArm.applyAsDouble(arm), deltaOfArm.applyAsDouble(0)}));
    }
    return responses;
  }

  public static List<DeltaResponse> from(double[] numbers) {
    return IntStream.range(0, numbers.length / SIZE)
        .map(k -> k * SIZE)
        .mapToObj(
            at ->
                new DeltaResponse(
                    Arrays.copyOfRange(numbers, at, at + 4),
                    Arrays.copyOfRange(numbers, at + 4, at + 20),
                    Arrays.copyOfRange(numbers, at + 20, at + SIZE)))
        .toList();
  }

  public double[] numbers() {
    return PlainArrays.concatenate(List.of(means, covariance, given));
  }

  /** The share of missing rows in the arm, on side 0, or in the control. */
  double missingShare(int side) {
    return means[2 + side] > 1e-12 ? means[2 + side] : 0;
  }

  /**
   * An arm's effect with these shifts in it and in the control. It keeps its degrees of freedom.
   */
  Inference at(ArmEffects group, int arm, double[] deltas) {
    Inference fitted = group.inferences().get(arm - 1);
    Contrast contrast = Contrast.valueOf(fitted.scale().name());
    EventRates rates = group.pivots().eventRates();
    double[] moves = new double[2];
    double[] slopes = new double[4];
    double value = 0;
    for (int side = 0; side < 2; side++) {
      double further = deltas[side] - given[side];
      moves[side] = further * missingShare(side);
      value += (1 - 2 * side) * contrast.link(means[side] + moves[side]);
      slopes[side] = (1 - 2 * side) * contrast.linkSlope(means[side] + moves[side]);
      slopes[2 + side] = further * slopes[side];
    }
    double variance =
        Math.max(
            0,
            IntStream.range(0, 16)
                .mapToDouble(k -> slopes[k / 4] * slopes[k % 4] * covariance[k])
                .sum());
    Wald wald = new Wald(value, Math.sqrt(variance), fitted.df());
    return fitted
        .with(wald)
        .testedBy(
            rates == null || !Double.isFinite(value)
                ? null
                : rates.moved(arm, moves).of(Gradient.ofDifference(arm, 0), wald));
  }
}
