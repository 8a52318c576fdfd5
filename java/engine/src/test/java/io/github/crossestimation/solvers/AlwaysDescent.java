package io.github.crossestimation.solvers;

import io.github.crossestimation.products.TrainingSet;

/** Begins every lambda with descent, and goes over to Newton steps after so many sweeps. */
final class AlwaysDescent extends MethodChoice {
  private final double sweeps;

  AlwaysDescent(TrainingSet training, PathSettings settings, double sweeps) {
    super(training, settings);
    this.sweeps = sweeps;
  }

  @Override
  boolean choosesNewton(int active, int arrivals, boolean ridge) {
    return false;
  }

  @Override
  double mostSweeps() {
    return sweeps;
  }
}
