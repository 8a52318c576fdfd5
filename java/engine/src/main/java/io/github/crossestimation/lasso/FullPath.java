package io.github.crossestimation.lasso;

import io.github.crossestimation.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The path on all the folds, which sets the grid and its end, and keeps every step. */
final class FullPath implements ModelPath {
  private final TrainingSet training;
  private final PathWalker walker;
  private final List<LassoPath.Step> steps = new ArrayList<>();

  FullPath(TrainingSet training, PathWalker walker) {
    this.training = training;
    this.walker = walker;
  }

  @Override
  public TrainingSet training() {
    return training;
  }

  @Override
  public @Nullable Coefficients at(int step) {
    if (!walker.advance()) {
      return null;
    }
    steps.add(
        new LassoPath.Step(walker.grid()[step], 0, walker.coefficients(), walker.explained()));
    return walker.coefficients();
  }

  @Override
  public boolean converged() {
    return walker.converged();
  }

  @Override
  public double trainingError(int step) {
    return Math.max(0, 1 - steps.get(step).devianceRatio())
        * training.scaling.outcomeScale
        * training.scaling.outcomeScale;
  }

  double[] grid() {
    return walker.grid();
  }

  /** The kept steps of a regression with one arm. */
  LassoPath toLassoPath(boolean intercept) {
    Scaling scaling = training.scaling;
    double[] means = scaling.arms[0].means();
    List<LassoPath.Step> finished = new ArrayList<>();
    for (LassoPath.Step step : steps) {
      Coefficients beta = step.coefficients();
      double constant =
          intercept
              ? means[scaling.columns]
                  - Vectors.sparseDot(beta.features(), beta.values(), 0, beta.size(), means)
              : 0;
      finished.add(new LassoPath.Step(step.lambda(), constant, beta, step.devianceRatio()));
    }
    return new LassoPath(
        scaling.columns,
        finished,
        scaling.outcomeScale * scaling.outcomeScale * scaling.weight,
        converged());
  }
}
