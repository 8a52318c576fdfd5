package io.github.crossestimation;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.learn.Learner;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Builds small studies for the tests, and reads their unadjusted effects. */
final class SmallTrials {
  static final CrossEstimation PLAIN = CrossEstimation.withDefaults().withLearner(Learner.none());
  static final double Z = 1.959963984540054;

  private SmallTrials() {}

  static Study study(int rows, IntUnaryOperator arm) {
    return Study.of(Covariates.none(rows), labels(rows, arm));
  }

  static int[] labels(int rows, IntUnaryOperator ofRow) {
    return IntStream.range(0, rows).map(ofRow).toArray();
  }

  static double[] values(int rows, IntToDoubleFunction ofRow) {
    return IntStream.range(0, rows).mapToDouble(ofRow).toArray();
  }

  /** From each arm's events and then its rows, the control first. */
  static Study counted(int... counts) {
    int[] arms =
        IntStream.range(0, counts.length / 2)
            .flatMap(arm -> IntStream.range(0, counts[2 * arm + 1]).map(row -> arm))
            .toArray();
    double[] events =
        IntStream.range(0, counts.length / 2)
            .flatMap(a -> IntStream.range(0, counts[2 * a + 1]).map(i -> i < counts[2 * a] ? 1 : 0))
            .asDoubleStream()
            .toArray();
    return study(arms.length, row -> arms[row]).withOutcome(Outcome.of("y", events));
  }

  static Effect effect(Study study) {
    return effect(PLAIN, study);
  }

  static Effect effect(CrossEstimation estimator, Study study) {
    return last(estimator.analyse(study).effects());
  }

  static Effect last(EffectTable table) {
    return table.rows().get(table.rows().size() - 1).effect();
  }

  static double[] limits(Effect effect) {
    return new double[] {effect.low(), effect.high()};
  }

  /** Where a function that falls crosses 0. */
  static double root(DoubleUnaryOperator falling, double from, double to) {
    double middle = (from + to) / 2;
    if (to - from < 1e-13) {
      return middle;
    }
    return falling.applyAsDouble(middle) > 0
        ? root(falling, middle, to)
        : root(falling, from, middle);
  }
}
