package io.github.crossestimation.linear.products;

import io.github.crossestimation.run.Workers;

/** Picks a working set's Gram matrix out of each arm's full one, less the products of some rows. */
final class PickedGramRows implements GramRows {
  private final Scaling scaling;
  private final double[][][] matrices;
  private final double[][][] removed;
  private final boolean centred;
  private final FeaturePanel panel;
  private final int[] columns;

  /** By arm and slot: what turns the column into the scaled feature. */
  private final double[][] factors;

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
    panel = new FeaturePanel(rows, scaling.features);
    columns = new int[scaling.features];
    factors = new double[matrices.length][scaling.features];
  }

  @Override
  public void extend(int[] features, int from, int to, double[][] gram, Workers workers) {
    panel.makeRoom(to);
    for (int slot = from; slot < to; slot++) {
      columns[slot] = scaling.terms.column(features[slot]);
    }
    int panelRow = 0;
    for (int arm = 0; arm < matrices.length; arm++) {
      if (!scaling.terms.covers(arm)) {
        continue;
      }
      double[] factor = factors[arm];
      for (int slot = from; slot < to; slot++) {
        // A column constant in this arm must give 0, not the rounding of a difference.
        boolean constant = centred && scaling.arms[arm].squares()[columns[slot]] == 0;
        factor[slot] =
            constant
                ? 0
                : scaling.terms.patternOf(features[slot])[arm]
                    * scaling.inverseScale[features[slot]]
                    / Math.sqrt(scaling.weight);
      }
      for (double[] row : removed[arm]) {
        double[] target = panel.rows[panelRow++];
        for (int slot = from; slot < to; slot++) {
          target[slot] = factor[slot] * row[columns[slot]];
        }
      }
    }
    panel.addProducts(from, to, gram, workers);
    for (int slot = from; slot < to; slot++) {
      double[] row = gram[slot];
      for (int k = 0; k <= slot; k++) {
        row[k] = -row[k];
      }
      for (int arm = 0; arm < matrices.length; arm++) {
        if (factors[arm][slot] != 0) {
          addPicked(row, slot, factors[arm], matrices[arm][columns[slot]]);
        }
      }
    }
  }

  private void addPicked(double[] row, int slot, double[] factor, double[] products) {
    double own = factor[slot];
    for (int k = 0; k <= slot; k++) {
      row[k] += own * factor[k] * products[columns[k]];
    }
  }
}
