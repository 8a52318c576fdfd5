package io.github.crossestimation.scores;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;

/**
 * CR2 for a weighted mean, and its degrees of freedom, if rows are independent and vary alike
 * (Pustejovsky and Tipton 2018). With w the rows' shares of their cell's weight and s the sum of
 * all their squares, a unit's residuals have the covariance B = I - 1 w' - w 1' + s 1 1', and are
 * weighed by B^(-1/2) w. That lies in the plane of 1 and w, so it has a closed form.
 */
final class WeightedCr2 {
  /** By unit: a row weighs {@code constant + slope * w}. */
  private final double[] constants;

  private final double[] slopes;

  /** The degrees of freedom in each cell. */
  final double[] df;

  /** {@code cellOfUnit} is -1 for a unit that is left out. */
  WeightedCr2(Design design, Layout layout, int[] cellOfRow, int[] cellOfUnit) {
    double[] rows = new double[cellOfUnit.length];
    double[] sums = new double[rows.length];
    double[] squares = new double[rows.length];
    for (int i = 0; i < cellOfRow.length; i++) {
      if (cellOfRow[i] >= 0) {
        double share = design.weight(i) / layout.weights[cellOfRow[i]];
        rows[design.unitOfRow()[i]]++;
        sums[design.unitOfRow()[i]] += share;
        squares[design.unitOfRow()[i]] += share * share;
      }
    }
    constants = new double[rows.length];
    slopes = new double[rows.length];
    df = new double[layout.units.length];
    Groups cells = Groups.of(cellOfUnit, df.length);
    for (int cell = 0; cell < df.length; cell++) {
      if (cells.size(cell) > 1) {
        int[] units = cells.members(cell);
        for (int unit : units) {
          solve(unit, rows[unit], sums[unit], squares[unit], layout.workingVariance[cell]);
        }
        df[cell] = df(units, rows, sums, squares, layout.workingVariance[cell]);
      }
    }
  }

  /** What a row's residual is multiplied by, given its share of its cell's weight. */
  double adjust(int unit, double share) {
    return constants[unit] + slopes[unit] * share;
  }

  private void solve(int unit, double rows, double sum, double square, double allSquares) {
    double mean = sum / rows;
    double spread = Math.max(0, square - sum * mean);
    double corner = 1 - 2 * sum + allSquares * rows;
    // The determinant of B in that plane, written so that nothing cancels.
    double root = Math.sqrt((1 - sum) * (1 - sum) + rows * Math.max(0, allSquares - square));
    double divisor = root * Math.sqrt(corner + 1 + 2 * root);
    if (divisor > 0) {
      slopes[unit] = (sum + corner + root) / divisor;
      constants[unit] = ((1 + root) * mean + spread) / divisor - slopes[unit] * mean;
    }
  }

  /** tr(G)^2 / tr(G^2), where G is the covariance of the units' deviations. */
  private double df(
      int[] units, double[] rows, double[] sums, double[] squares, double allSquares) {
    double traceOfSquare = 0;
    double earlierCc = 0;
    double earlierCe = 0;
    double earlierEe = 0;
    for (int unit : units) {
      // Off the diagonal, G[j][k] is c[j] e[k] + e[j] c[k].
      double c = constants[unit] * rows[unit] + slopes[unit] * sums[unit];
      double e = c * allSquares / 2 - constants[unit] * sums[unit] - slopes[unit] * squares[unit];
      traceOfSquare +=
          squares[unit] * squares[unit]
              + 2 * (c * c * earlierEe + 2 * c * e * earlierCe + e * e * earlierCc);
      earlierCc += c * c;
      earlierCe += c * e;
      earlierEe += e * e;
    }
    return Math.max(1, Math.min(units.length - 1, allSquares * allSquares / traceOfSquare));
  }
}
