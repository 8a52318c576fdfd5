package io.github.crossestimation.checks;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.DeltaMethod;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.scores.BalanceTest;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.trial.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tests the adjusted estimate against the unadjusted one. They differ by the arms' difference in
 * mean prediction, whose expectation is 0 if the covariates came before treatment.
 */
public final class ShiftCheck {
  /** A shift below this share of the effect's standard error is rounding. */
  private static final double ROUNDING = 1e-8;

  /** A covariate is named if it has this share of the leading one's part in the shift. */
  private static final double WORTH_NAMING = 0.25;

  private final CovariateBalance balance;
  private final DeltaMethod unadjusted;
  private final int tests;

  /** The tests of each repeat, one for each effect. */
  private final List<List<BalanceTest>> repeats;

  public ShiftCheck(
      List<List<BalanceTest>> repeats,
      CovariateBalance balance,
      DeltaMethod unadjusted,
      int outcomes) {
    this.repeats = repeats;
    this.balance = balance;
    this.unadjusted = unadjusted;
    tests = outcomes * unadjusted.inferences().size();
  }

  /**
   * One repeat's tests. The gradients of {@code effects} are among the means of these measurements.
   */
  public static List<BalanceTest> tests(Measurements fitted, List<Linearized> effects) {
    JointMeans shifts = JointMeans.of(fitted.adjustmentAlone());
    List<BalanceTest> found = new ArrayList<>();
    for (int k = 0; k < effects.size(); k++) {
      found.add(BalanceTest.of(shifts, fitted.layout(), k + 1, effects.get(k).gradient()));
    }
    return found;
  }

  /** Warns of a shift that is beyond chance. {@code importance} is by covariate. */
  public List<Adjustment.Shift> run(double[] importance, Notes notes) {
    List<Adjustment.Shift> shifts = new ArrayList<>();
    for (int k = 0; k < unadjusted.inferences().size(); k++) {
      BalanceTest test = averageOf(k);
      shifts.add(
          new Adjustment.Shift(
              unadjusted.inferences().get(k).label(),
              test.difference(),
              Math.sqrt(test.variance()),
              test.statistic(),
              test.df(),
              test.pValue(),
              test.isBeyondChance(tests)));
    }
    IntStream.range(0, shifts.size())
        .filter(k -> shifts.get(k).beyondChance())
        .boxed()
        .max(Comparator.comparingDouble(k -> Math.abs(shifts.get(k).statistic())))
        .ifPresent(k -> notes.warn(warning(shifts.get(k), movers(importance, k + 1))));
    return List.copyOf(shifts);
  }

  private BalanceTest averageOf(int effect) {
    BalanceTest test =
        BalanceTest.average(repeats.stream().map(repeat -> repeat.get(effect)).toList());
    double error = Math.sqrt(unadjusted.inferences().get(effect).variance());
    return error > 0 && Math.abs(test.difference()) > ROUNDING * error
        ? test
        : new BalanceTest(0, test.variance(), test.df());
  }

  /** The covariates that the fit used and that differ most between an arm and the control. */
  private List<String> movers(double[] importance, int arm) {
    boolean known = Arrays.stream(importance).anyMatch(share -> share > 0);
    double[] parts = balance.imbalances(arm);
    Arrays.setAll(parts, j -> parts[j] * (known ? importance[j] : 1));
    double most = Arrays.stream(parts).max().orElse(0);
    return IntStream.range(0, parts.length)
        .filter(j -> parts[j] > WORTH_NAMING * most)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -parts[j]))
        .map(balance.covariates()::get)
        .toList();
  }

  private static String warning(Adjustment.Shift shift, List<String> movers) {
    return "Adjustment moved the effect of arm \""
        + shift.arm()
        + "\" further than chance allows (t = "
        + Labels.number(Math.round(10 * shift.statistic()) / 10.0)
        + "), because the arms differ in "
        + (movers.isEmpty() ? "the covariates" : Labels.list(movers))
        + ". Either that was measured after treatment, or dropout differs between the arms, or the"
        + " randomization is broken. Leave out any covariate that treatment could have changed,"
        + " since adjusting for it removes part of the effect.";
  }
}
