package io.github.crossestimation.solvers;

import io.github.crossestimation.run.Workers;

/** glmnet's limit for one path, which has failed after too many passes in all. */
final class Convergence {
  private final Workers workers;
  private long passesLeft;

  Convergence(int mostPasses, Workers workers) {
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
