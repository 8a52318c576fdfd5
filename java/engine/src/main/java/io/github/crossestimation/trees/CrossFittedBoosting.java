package io.github.crossestimation.trees;

import io.github.crossestimation.data.Folds;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Stochastic gradient boosting for squared error (Friedman 2002), fitted without each fold. The
 * folds move in step, and the number of rounds is the one with the least held-out error.
 *
 * @param leastProgress a step counts as progress only if it takes this share off the error
 * @param mostRows a fold with more rows to learn from takes a random sample of this many
 */
public record CrossFittedBoosting(
    double learningRate, int depth, int mostRounds, double leastProgress, int mostRows) {
  private static final int ROUNDS_PER_STEP = 5;
  private static final int LEAST_PATIENCE = 20;

  private static final double SHARE_OF_COLUMNS = 0.5;
  private static final double PRIOR_ROWS = 5;
  private static final double LEAST_LEAF_ROWS = 5;

  /**
   * The held-out predictions and how they were tuned.
   *
   * @param predictions less the level of the row's group
   * @param rounds the number of rounds at each step, from 0
   * @param errors the held-out mean squared error at each step
   */
  public record Boosted(
      double[] predictions, double[] gains, double[] rounds, double[] errors, int bestStep) {}

  public Boosted fit(Bins bins, Target target, Folds folds, long seed, Workers workers) {
    Heap.require(
        45.0 * bins.rows * folds.count(),
        "Boosting on " + bins.rows + " rows and " + folds.count() + " folds");
    FoldModel[] models = new FoldModel[folds.count()];
    workers.forEach(
        models.length,
        fold ->
            models[fold] =
                new FoldModel(bins, target, folds, fold, Rng.derive(seed, fold), workers));
    double[] predictions = new double[bins.rows];
    double[] gains = new double[bins.width()];
    double[] errors = new double[(mostRounds + ROUNDS_PER_STEP - 1) / ROUNDS_PER_STEP + 1];
    double[] rounds = new double[errors.length];
    errors[0] = error(models);
    int best = 0;
    int lastProgress = 0;
    int steps = 1;
    while (steps < errors.length
        && rounds[steps - 1] - rounds[lastProgress]
            < Math.max(LEAST_PATIENCE, rounds[lastProgress] / 5)) {
      int count = Math.min(ROUNDS_PER_STEP, mostRounds - (int) rounds[steps - 1]);
      workers.forEach(models.length, fold -> models[fold].boost(count));
      rounds[steps] = rounds[steps - 1] + count;
      errors[steps] = error(models);
      lastProgress =
          errors[steps] < (1 - leastProgress) * errors[lastProgress] ? steps : lastProgress;
      if (errors[steps] < errors[best]) {
        best = steps;
        Arrays.fill(gains, 0);
        for (FoldModel model : models) {
          model.publish(predictions, gains);
        }
      }
      workers.report(rounds[steps] / (rounds[steps] + 100));
      steps++;
    }
    return new Boosted(
        predictions,
        bins.byCovariate(gains),
        Arrays.copyOf(rounds, steps),
        Arrays.copyOf(errors, steps),
        best);
  }

  private int[] sampled(int[] rows, Rng rng) {
    if (rows.length <= mostRows) {
      return rows;
    }
    rng.shuffle(rows, mostRows);
    int[] sample = Arrays.copyOf(rows, mostRows);
    Arrays.sort(sample);
    return sample;
  }

  private static double error(FoldModel[] models) {
    double squares = 0;
    double weight = 0;
    for (FoldModel model : models) {
      squares += model.heldOutSquares;
      weight += model.heldOutWeight;
    }
    return weight > 0 ? squares / weight : 0;
  }

  private final class FoldModel {
    private final Target target;
    private final int[] training;
    private final int[] heldOut;
    private final double[] levels;
    private final double[] noLevels;

    /** A training row's outcome less its level and fit; a held-out row's fit alone, negated. */
    private final double[] residuals;

    private final Sample sample;
    private final TreeGrower grower;
    private final Rng rng;
    private double heldOutSquares;
    private double heldOutWeight;

    FoldModel(Bins bins, Target target, Folds folds, int fold, long seed, Workers workers) {
      this.target = target;
      rng = new Rng(seed);
      training =
          sampled(
              IntStream.range(0, bins.rows)
                  .filter(row -> folds.foldOf(row) != fold && target.groupOfRow()[row] >= 0)
                  .toArray(),
              rng);
      heldOut = IntStream.range(0, bins.rows).filter(row -> folds.foldOf(row) == fold).toArray();
      int[] once = new int[training.length];
      Arrays.fill(once, 1);
      levels = target.levels(training, once, training.length);
      noLevels = new double[levels.length];
      residuals = new double[bins.rows];
      for (int row : training) {
        residuals[row] = target.outcome()[row] - levels[target.groupOfRow()[row]];
      }
      sample = new Sample(bins, training.length);
      int columns =
          Math.max(Math.min(bins.width(), 4), (int) Math.ceil(SHARE_OF_COLUMNS * bins.width()));
      grower =
          new TreeGrower(
              bins,
              sample,
              new TreeGrower.Shape(columns, 1, depth, PRIOR_ROWS, LEAST_LEAF_ROWS),
              workers);
      measure();
    }

    void boost(int rounds) {
      for (int round = 0; round < rounds; round++) {
        sample.clear();
        for (int row : training) {
          sample.add(row, rng.nextInt(2));
        }
        for (int row : heldOut) {
          sample.add(row, 0);
        }
        sample.setResponses(target, residuals, noLevels);
        grower.grow(
            rng,
            (leaf, value) -> {
              for (int k = leaf.from(); k < leaf.to(); k++) {
                residuals[sample.rows[k]] -= learningRate * value;
              }
              for (int k = leaf.otherFrom(); k < leaf.otherTo(); k++) {
                residuals[sample.others[k]] -= learningRate * value;
              }
            });
      }
      measure();
    }

    private void measure() {
      heldOutSquares = 0;
      heldOutWeight = 0;
      for (int row : heldOut) {
        int group = target.groupOfRow()[row];
        if (group >= 0 && !Double.isNaN(levels[group])) {
          double error = target.outcome()[row] - levels[group] + residuals[row];
          heldOutSquares += target.fitWeights()[row] * error * error;
          heldOutWeight += target.fitWeights()[row];
        }
      }
    }

    void publish(double[] predictions, double[] gains) {
      for (int row : heldOut) {
        predictions[row] = -residuals[row];
      }
      Vectors.add(gains, 1, grower.gains, 0, gains.length);
    }
  }
}
