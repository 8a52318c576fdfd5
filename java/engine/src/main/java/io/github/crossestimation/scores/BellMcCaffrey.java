package io.github.crossestimation.scores;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.solvers.CommonSlopes;

/**
 * The degrees of freedom of a regression's HC2 or CR2 variance (Bell and McCaffrey 2002): tr(G)^2 /
 * tr(G^2), where G is the covariance of the units' deviations under independent errors.
 */
final class BellMcCaffrey {
  private BellMcCaffrey() {}

  /**
   * Off its diagonal G is S'V + V'S, where S and V have a row for each regressor, so no matrix of
   * the units is made. Several blocks' indicators are left out of those rows.
   *
   * @param weights the estimate's weights on the rows
   * @param adjusted those weights as {@link Leverages} adjusts them
   */
  static double degreesOfFreedom(
      CommonSlopes regression,
      Leverages leverages,
      int[] unitOfRow,
      double[] weights,
      double[] adjusted) {
    Design design = regression.design();
    int[] blocks = new int[design.blocks() == 1 ? 1 : 0];
    double[][] products = leverages.productsWith(blocks).getData();
    int units = Groups.countOf(unitOfRow);
    double[][] s = new double[products.length][units];
    double[][] v = new double[products.length][units];
    for (int j = 0; j < s.length; j++) {
      double[] regressor =
          j < regression.basis().size()
              ? regression.basis().vector(j)
              : PlainArrays.filled(design.rows(), leverages.height(0));
      for (int row = 0; row < regressor.length; row++) {
        s[j][unitOfRow[row]] += adjusted[row] * regressor[row];
        v[j][unitOfRow[row]] -= design.weight(row) * adjusted[row] * regressor[row];
      }
    }
    double[] halfOwn = new double[units];
    for (int j = 0; j < s.length; j++) {
      for (int k = 0; k < s.length; k++) {
        if (products[j][k] != 0) {
          Vectors.add(v[j], products[j][k] / 2, s[k], 0, units);
        }
      }
      Vectors.addProducts(halfOwn, s[j], v[j]);
    }
    double offDiagonal = -4 * Vectors.dot(halfOwn, halfOwn);
    for (int j = 0; j < s.length; j++) {
      for (int k = 0; k <= j; k++) {
        double both =
            Vectors.dot(s[j], s[k]) * Vectors.dot(v[j], v[k])
                + Vectors.dot(s[j], v[k]) * Vectors.dot(s[k], v[j]);
        offDiagonal += (k < j ? 4 : 2) * both;
      }
    }
    double[] diagonal = new double[units];
    for (int row = 0; row < weights.length; row++) {
      diagonal[unitOfRow[row]] += weights[row] * weights[row];
    }
    double trace = Vectors.sum(diagonal);
    return trace * trace / (Vectors.dot(diagonal, diagonal) + offDiagonal);
  }
}
