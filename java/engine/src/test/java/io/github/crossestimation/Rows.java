package io.github.crossestimation;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Findings;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Makes the columns of a small trial from functions of the row's number. */
public record Rows(int count) {
  public double[] numbers(IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }

  public int[] codes(IntUnaryOperator code) {
    return IntStream.range(0, count).map(code).toArray();
  }

  public String[] labels(IntFunction<Object> label) {
    return IntStream.range(0, count).mapToObj(label).map(String::valueOf).toArray(String[]::new);
  }

  /** The control is arm 0. */
  public Study study(Covariates covariates, IntUnaryOperator arm) {
    return Study.of(covariates, labels(arm::applyAsInt), "0");
  }

  public Study study(IntUnaryOperator arm, double[] outcome) {
    return study(Covariates.none(count), arm).withOutcome(Outcome.of("y", outcome));
  }

  public static Effect first(Findings findings) {
    return findings.effects().rows().get(0).effect();
  }
}
