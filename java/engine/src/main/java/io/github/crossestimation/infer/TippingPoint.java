package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;

/**
 * How far one arm's missing outcomes must differ from their model to change a conclusion: to make a
 * significant effect not significant, or the reverse. The other arm's stay as they were analysed.
 *
 * @param shiftedArm the arm that is compared, or the control
 * @param missingShare the share of that arm whose outcome is missing
 * @param delta the nearest such shift, in the outcome's unit; NaN if there is none
 * @param effect the effect at that shift, whose {@code arm} names the comparison
 */
public record TippingPoint(
    String outcome, String shiftedArm, double missingShare, double delta, Effect effect) {
  @Internal
  public TippingPoint {}
}
