package io.github.crossestimation.linear.solvers;

import io.github.crossestimation.run.Workers;

/**
 * glmnet's stopping rule and limit for one path: done when no coordinate's step changes the loss by
 * {@code threshold} times the null deviance, and failed after too many passes in all.
 */
final class Convergence {
  final double threshold;
  private final Workers workers;
  private long passesLeft;

  Convergence(double threshold, int mostPasses, Workers workers) {
    this.threshold = threshold;
    this.workers = workers;
    passesLeft = mostPasses;
  }

  /** Counts a pass, and says whether it may be made. */
  boolean allowsPass() {
    workers.stopIfCancelled();
    return --passesLeft >= 0;
  }

  boolean failed() {
    return passesLeft < 0;
  }
}
