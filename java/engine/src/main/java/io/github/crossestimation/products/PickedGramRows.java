package io.github.crossestimation.products;

import io.github.crossestimation.linalg.Dots;
import io.github.crossestimation.linalg.Matrices;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;

/** Picks a working set's Gram matrix out of each arm's full one, less the products of some rows. */
final class PickedGramRows implements GramRows {
  private final Scaling scaling;
  private final double[][][] matrices;
  private final double[][][] removed;
  private final boolean centred;
  private final int removedRows;
  private final int[] columns;

  /** By arm and slot: what turns the column into the scaled feature. */
  private final double[][] factors;

  /** By slot: the scaled feature in the removed rows. */
  private final double[][] inRemoved;

  private int size;

  /** {@code matrices} and {@code removed} are by arm. */
  PickedGramRows(Scaling scaling, double[][][] matrices, double[][][] removed, boolean centred) {
    this.scaling = scaling;
    this.matrices = matrices;
    this.removed = removed;
    this.centred = centred;
    int rows = 0;
    for (int arm = 0; arm < matrices.length; arm++) {
      rows += scaling.terms.covers(arm) ? removed[arm].length : 0;
    }
    removedRows = rows;
    columns = new int[scaling.features];
    factors = new double[matrices.length][];
    for (int arm = 0; arm < matrices.length; arm++) {
      factors[arm] = new double[scaling.terms.covers(arm) ? scaling.features : 0];
    }
    inRemoved = new double[scaling.features][];
  }

  @Override
  public void add(int feature) {
    int column = scaling.terms.column(feature);
    double[] values = new double[removedRows];
    int at = 0;
    for (int arm = 0; arm < matrices.length; arm++) {
      if (scaling.terms.covers(arm)) {
        // A column constant in this arm must give 0, not the rounding of a difference.
        boolean constant = centred && scaling.arms[arm].squares()[column] == 0;
        double factor =
            constant
                ? 0
                : scaling.terms.patternOf(feature)[arm]
                    * scaling.inverseScale[feature]
                    / Math.sqrt(scaling.weight);
        factors[arm][size] = factor;
        for (double[] row : removed[arm]) {
          values[at++] = factor * row[column];
        }
      }
    }
    columns[size] = column;
    inRemoved[size++] = values;
  }

  @Override
  public void fill(int[] slots, double[][] rows, Workers workers) {
    if (removedRows > 0) {
      Dots dots =
          new Dots(
              PlainArrays.pick(inRemoved, slots), Arrays.copyOf(inRemoved, size), 0, removedRows);
      Matrices.addDots(dots, -1, rows, 0, workers);
    }
    for (int arm = 0; arm < matrices.length; arm++) {
      double[] factor = factors[arm];
      for (int w = 0; factor.length > 0 && w < slots.length; w++) {
        if (factor[slots[w]] != 0) {
          addPicked(rows[w], factor[slots[w]], factor, matrices[arm][columns[slots[w]]]);
        }
      }
    }
  }

  @Override
  public int mostWorthKeeping() {
    return 255;
  }

  private void addPicked(double[] row, double own, double[] factor, double[] products) {
    for (int k = 0; k < size; k++) {
      row[k] += own * factor[k] * products[columns[k]];
    }
  }
}
