package io.github.crossestimation.scores;

import io.github.crossestimation.data.Moments;
import io.github.crossestimation.linalg.SquareRoot;
import io.github.crossestimation.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Measures variables from the moments of a simple design's cells. A square root of a cell's scatter
 * stands in for its rows' deviations, as it has the same sums of products.
 */
public final class MomentCells {
  private MomentCells() {}

  /**
   * From moments by arm and stratum, of the outcome less {@code level} and then of each arm's
   * prediction, if there are any.
   */
  public static Measurements measure(Moments[][] cells, double level) {
    int arms = cells.length;
    int strata = cells[0].length;
    int width = cells[0][0].width();
    Layout layout = new Layout(strata, arms, false, false, false);
    double[][] means = new double[width][strata * arms];
    double[][][] deviations = new double[width][arms][strata * width];
    for (int arm = 0; arm < arms; arm++) {
      layout.stratumOfSlot[arm] = new int[strata * width];
      for (int stratum = 0; stratum < strata; stratum++) {
        Moments moments = cells[arm][stratum];
        int cell = layout.cell(stratum, arm);
        layout.units[cell] = moments.rows();
        layout.weights[cell] = moments.weight();
        layout.workingVariance[cell] = 1 / moments.weight();
        layout.freedom[cell] = (double) (moments.rows() - 1);
        Arrays.fill(layout.stratumOfSlot[arm], stratum * width, (stratum + 1) * width, stratum);
        double[][] root = SquareRoot.of(moments.matrix());
        for (int j = 0; j < width; j++) {
          means[j][cell] = moments.mean(j);
          Vectors.scale(root[j], 1 / Math.sqrt(moments.weight() * layout.freedom[cell]));
          System.arraycopy(root[j], 0, deviations[j][arm], stratum * width, width);
        }
      }
    }
    Variable outcome = new Variable(level, means[0], deviations[0]);
    List<Variable> predictions = new ArrayList<>();
    for (int j = 1; j < width; j++) {
      predictions.add(new Variable(0, means[j], deviations[j]));
    }
    return predictions.isEmpty()
        ? Measurements.unadjusted(layout, outcome)
        : new Measurements(layout, outcome, predictions);
  }
}
