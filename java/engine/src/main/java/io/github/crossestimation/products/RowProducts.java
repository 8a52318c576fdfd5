package io.github.crossestimation.products;

import io.github.crossestimation.linalg.Kernel;
import io.github.crossestimation.linalg.Matrices;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;

/**
 * Products of one training set's centred columns, from the rows. A centred vector is orthogonal to
 * every group's constant, so its product with a stored column needs no centring of that column.
 */
public final class RowProducts implements FoldedRegression.Products {
  private static final int FEWEST_COLUMNS_PER_TASK = 4;
  private static final double WORK_PER_TASK = 5e4;

  public final SortedColumns sorted;
  public final SortedColumns.Offsets offsets;
  private final Scaling scaling;
  private final Workers workers;
  private final double[] scratch;
  private final int columnsPerTask;

  RowProducts(SortedColumns sorted, Scaling scaling, Workers workers) {
    this.sorted = sorted;
    this.scaling = scaling;
    this.workers = workers;
    offsets = sorted.offsets(scaling);
    scratch = new double[sorted.parts.rows()];
    columnsPerTask = FEWEST_COLUMNS_PER_TASK * (1 + (int) (WORK_PER_TASK / 4 / sorted.columnWork));
  }

  /** The first of an arm's parts; the training ones lie on either side of {@link #gapStart}. */
  public int armStart(int arm) {
    return arm * sorted.parts.folds();
  }

  public int gapStart(int arm) {
    return scaling.heldOut < 0 ? armStart(arm + 1) : armStart(arm) + scaling.heldOut;
  }

  public int gapEnd(int arm) {
    return scaling.heldOut < 0 ? armStart(arm + 1) : gapStart(arm) + 1;
  }

  /** A centred combination on the training rows and 0 on the others, valid until the next call. */
  double[] evaluate(Combination combination) {
    for (int arm = 0; arm < scaling.terms.arms(); arm++) {
      if (scaling.terms.covers(arm)) {
        evaluate(combination, arm);
      }
    }
    return scratch;
  }

  /** A combination's values on one arm's rows. The other arms' entries mean nothing. */
  double[] evaluate(Combination combination, int arm) {
    Parts parts = sorted.parts;
    Arrays.fill(scratch, parts.start(armStart(arm)), parts.start(armStart(arm + 1)), 0);
    sorted.add(scratch, combination, arm, armStart(arm), armStart(arm + 1));
    int partsPerGroup = offsets.groupsPerArm() == 1 ? parts.folds() : 1;
    for (int group = arm * offsets.groupsPerArm();
        group < (arm + 1) * offsets.groupsPerArm();
        group++) {
      Vectors.add(
          scratch,
          -SortedColumns.offsetOf(combination, arm, offsets, group),
          sorted.rootWeights,
          parts.start(group * partsPerGroup),
          parts.start((group + 1) * partsPerGroup));
    }
    Arrays.fill(scratch, parts.start(gapStart(arm)), parts.start(gapEnd(arm)), 0);
    return scratch;
  }

  /** The sorted positions of an arm's training rows. */
  int[] trainingRows(int arm) {
    Parts parts = sorted.parts;
    int first = parts.start(armStart(arm));
    int gap = parts.start(gapStart(arm));
    int heldOut = parts.start(gapEnd(arm)) - gap;
    int[] positions = new int[parts.start(armStart(arm + 1)) - first - heldOut];
    for (int k = 0; k < positions.length; k++) {
      positions[k] = first + k + (first + k < gap ? 0 : heldOut);
    }
    return positions;
  }

  /** The mean products of the first {@code count} scaled features with a centred vector. */
  void featureProducts(int[] features, int count, double[] vector, double[] out) {
    Kernel kernel = Matrices.kernel(workers);
    overColumns(
        count,
        (from, to) -> {
          int[] columns = new int[to - from];
          Arrays.setAll(columns, k -> scaling.terms.column(features[from + k]));
          Arrays.fill(out, from, to, 0);
          for (int arm = 0; arm < scaling.terms.arms(); arm++) {
            if (scaling.terms.covers(arm)) {
              double[] dots = sorted.dots(columns, vector, arm, kernel);
              for (int k = from; k < to; k++) {
                out[k] += scaling.terms.patternOf(features[k])[arm] * dots[k - from];
              }
            }
          }
          for (int k = from; k < to; k++) {
            out[k] *= scaling.inverseScale[features[k]] / scaling.weight;
          }
        });
  }

  /** Adds the mean products of all the scaled features with a centred vector. */
  void addFeatureProducts(double[] vector, double[] out) {
    Kernel kernel = Matrices.kernel(workers);
    overColumns(
        scaling.columns,
        (from, to) -> {
          for (int arm = 0; arm < scaling.terms.arms(); arm++) {
            if (scaling.terms.covers(arm)) {
              double[] dots = sorted.dots(PlainArrays.range(from, to), vector, arm, kernel);
              scaling.addByFeature(out, dots, arm, from, to, 1);
            }
          }
        });
  }

  private void overColumns(int count, Workers.RangeTask task) {
    workers.forWork(count * sorted.columnWork).forRanges(count, columnsPerTask, task);
  }

  @Override
  public GramRows gramRows() {
    return new ComputedGramRows(this, scaling);
  }

  @Override
  public void multiply(Combination combination, int arm, double[] out) {
    evaluate(combination, arm);
    Kernel kernel = Matrices.kernel(workers);
    overColumns(
        out.length,
        (from, to) -> {
          double[] dots = sorted.dots(PlainArrays.range(from, to), scratch, arm, kernel);
          System.arraycopy(dots, 0, out, from, to - from);
        });
  }

  @Override
  public FoldedRegression.Loss heldOutLoss(Combination residual, int arm) {
    return sorted.loss(residual, arm, scaling.heldOut, offsets, scratch);
  }
}
