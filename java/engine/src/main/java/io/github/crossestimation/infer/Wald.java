package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;

/** The t test and interval, of an estimate over its standard error. */
@Internal
public record Wald(double value, double error, double df) implements Pivot {
  @Override
  public String method() {
    return "wald";
  }

  @Override
  public double statistic(double nullValue) {
    return error > 0 ? (value - nullValue) / error : Double.NaN;
  }

  /** An outcome that has not varied rules nothing out. */
  @Override
  public double limit(int side, double critical) {
    return value + side * (error == 0 ? Double.POSITIVE_INFINITY : critical * error);
  }

  @Override
  public boolean followsCovariance() {
    return true;
  }
}
