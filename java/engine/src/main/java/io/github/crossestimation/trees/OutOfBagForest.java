package io.github.crossestimation.trees;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;

/**
 * A regression forest (Breiman 2001) that predicts each row from the trees whose bootstrap sample
 * left out its whole sampling group. Each tree's predictions are added up as it grows.
 *
 * @param columnsPerSplit randomForest's mtry
 * @param nodeSize a node of this many rows or fewer is not split
 */
public record OutOfBagForest(int trees, int columnsPerSplit, int nodeSize) {
  /** Trees add up within a batch and batches in order, so no sum depends on the threads. */
  private static final int TREES_PER_BATCH = 10;

  /**
   * The out-of-bag predictions.
   *
   * @param predictions with one group of outcomes, on their scale; with more, less the group's
   *     level
   * @param gains the fall in squared error owed to each covariate
   * @param neverOutOfBag how many rows every tree sampled; they get no tree's prediction
   */
  public record OutOfBag(double[] predictions, double[] gains, int neverOutOfBag) {}

  public OutOfBag fit(
      Bins bins, Target target, int[] samplingGroupOfRow, long seed, Workers workers) {
    int batches = (trees + TREES_PER_BATCH - 1) / TREES_PER_BATCH;
    Bootstrap bootstrap = new Bootstrap(target, samplingGroupOfRow);
    int slots = Math.min(batches, workers.threads() == 1 ? 1 : 2 * workers.threads());
    Heap.require(
        bins.rows * (45.0 * slots + 9.0 * bins.width() * (bins.anyScattered ? 0 : 1)),
        "A forest on " + bins.rows + " rows and " + workers.threads() + " threads");
    Batch[] wave = new Batch[slots];
    Arrays.setAll(wave, slot -> new Batch(bins, target, bootstrap, workers));
    double[] totals = new double[2 * bins.rows];
    double[] gains = new double[bins.width()];
    for (int done = 0; done < batches; done += slots) {
      int first = done;
      int count = Math.min(slots, batches - done);
      workers.forEach(count, slot -> wave[slot].grow((first + slot) * TREES_PER_BATCH, seed));
      for (int slot = 0; slot < count; slot++) {
        Vectors.add(totals, 1, wave[slot].sums, 0, totals.length);
        Vectors.add(gains, 1, wave[slot].grower.gains, 0, gains.length);
      }
      workers.report((double) (first + count) / batches);
    }
    double[] predictions =
        target.groups() == 1 ? bootstrap.meansOfOtherGroups() : new double[bins.rows];
    int neverOutOfBag = 0;
    for (int row = 0; row < bins.rows; row++) {
      if (totals[2 * row + 1] > 0) {
        predictions[row] = totals[2 * row] / totals[2 * row + 1];
      } else {
        neverOutOfBag++;
      }
    }
    return new OutOfBag(predictions, bins.byCovariate(gains), neverOutOfBag);
  }

  private final class Batch {
    private final Target target;
    private final Bootstrap bootstrap;
    private final Sample sample;
    private final TreeGrower grower;
    private final int[] draws;

    /** Each row's sum of predictions and their count, side by side. */
    private final double[] sums;

    Batch(Bins bins, Target target, Bootstrap bootstrap, Workers workers) {
      this.target = target;
      this.bootstrap = bootstrap;
      sample = new Sample(bins, bootstrap.rowsToLearnFrom());
      grower =
          new TreeGrower(
              bins,
              sample,
              new TreeGrower.Shape(columnsPerSplit, nodeSize, Integer.MAX_VALUE, 0, 0),
              workers);
      draws = new int[bootstrap.groups()];
      sums = new double[2 * bins.rows];
    }

    void grow(int firstTree, long seed) {
      Arrays.fill(sums, 0);
      Arrays.fill(grower.gains, 0);
      for (int tree = firstTree; tree < Math.min(trees, firstTree + TREES_PER_BATCH); tree++) {
        Rng rng = new Rng(Rng.derive(seed, tree));
        bootstrap.draw(rng, draws, sample);
        double[] levels = target.levels(sample.rows, sample.copies, sample.size);
        sample.setResponses(target, target.outcome(), levels);
        double level = levels.length == 1 ? levels[0] : 0;
        grower.grow(
            rng,
            (leaf, value) -> {
              for (int k = leaf.otherFrom(); k < leaf.otherTo(); k++) {
                sums[2 * sample.others[k]] += level + value;
                sums[2 * sample.others[k] + 1]++;
              }
            });
      }
    }
  }
}
