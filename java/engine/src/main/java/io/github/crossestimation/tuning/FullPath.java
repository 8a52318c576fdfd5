package io.github.crossestimation.tuning;

import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.TrainingSet;
import io.github.crossestimation.solvers.PathWalker;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The path on all the folds, which sets the grid and its end, and keeps every step. */
public final class FullPath implements ModelPath {
  private final TrainingSet training;
  private final PathWalker walker;
  private final List<Step> steps = new ArrayList<>();

  /** The solution at one lambda, its mean fitted value, and the share of deviance it explains. */
  public record Step(
      double lambda, Coefficients coefficients, double meanFit, double devianceRatio) {}

  public FullPath(TrainingSet training, PathWalker walker) {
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
        new Step(walker.grid()[step], walker.coefficients(), walker.meanFit(), walker.explained()));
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

  public double nullDeviance() {
    return walker.nullDeviance();
  }

  public double[] grid() {
    return walker.grid();
  }

  /** The steps reached so far. */
  public List<Step> steps() {
    return List.copyOf(steps);
  }
}
