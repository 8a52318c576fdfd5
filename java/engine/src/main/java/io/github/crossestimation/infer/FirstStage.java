package io.github.crossestimation.infer;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Switches;
import java.util.List;

/**
 * The two effects of assignment whose ratio is the effect on compliers.
 *
 * @param correlation of the estimates of the effect on take-up and of that on compliers
 * @param needsFieller whether the interval is Fieller's, and the test that of the effect on the
 *     outcome, as they are unless Wald's were asked for
 */
public record FirstStage(
    Effect onTakeUp, Effect onOutcome, double correlation, boolean needsFieller) {
  @Internal
  public FirstStage {}

  /** The square of the first stage's t statistic. */
  public double strength() {
    return 1 / (noise() * noise());
  }

  @Internal
  public boolean isWeak() {
    return isWeak(1 / noise());
  }

  /** Whether a first stage with this t statistic is weak. */
  @Internal
  public static boolean isWeak(double statistic) {
    return !(statistic * statistic >= Switches.WEAK_FIRST_STAGE);
  }

  /** A warning if the first stage is weak or negative, and otherwise none. */
  @Internal
  public List<String> warnings() {
    String moves = "assignment moves take-up by " + Labels.number(onTakeUp.estimate());
    if (isWeak()) {
      return List.of(
          "The first stage is weak: "
              + moves
              + ", with a standard error of "
              + Labels.number(onTakeUp.standardError())
              + (needsFieller
                  ? ". The interval and the test allow for that, but the estimate and its standard"
                      + " error say little."
                  : ". Wald's interval does not allow for it."));
    }
    return onTakeUp.estimate() > 0
        ? List.of()
        : List.of(
            "The first stage is negative: "
                + moves
                + ". If the larger value of the take-up stands for not taking the treatment, the"
                + " effect has the wrong sign: compare it with the value that stands for taking it."
                + " Otherwise check which arm is the control.");
  }

  /** The standard error of the first stage, over its size. */
  double noise() {
    return onTakeUp.standardError() / onTakeUp.estimate();
  }
}
