package io.github.crossestimation.lasso;

/** A cross-validation with its held-out predictions: glmnet's keep. Immutable. */
public final class Prevalidation {
  private final LassoCrossValidation curves;
  private final double[][] predictions;

  Prevalidation(LassoCrossValidation curves, double[][] predictions) {
    this.curves = curves;
    this.predictions = predictions;
  }

  /** The path and its held-out errors, whose steps are those of {@link #predictions}. */
  public LassoCrossValidation curves() {
    return curves;
  }

  /**
   * Each row's prediction by the fit without its fold, with any offset: if binomial, log odds.
   *
   * @throws IndexOutOfBoundsException if the path has no such step
   */
  public double[] predictions(int step) {
    return predictions[step].clone();
  }
}
