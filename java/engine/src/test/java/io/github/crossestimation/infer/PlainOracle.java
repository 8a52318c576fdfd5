package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** The estimator written row by row, as the manual states it. */
record PlainOracle(double[] y, double[][] m, int[] arm, int[] block, int[] unit, double[] weight) {
  private double sum(IntPredicate rows, IntToDoubleFunction value) {
    return IntStream.range(0, y.length)
        .filter(rows)
        .mapToDouble(i -> weight[i] * value.applyAsDouble(i))
        .sum();
  }

  private double weightOf(IntPredicate rows) {
    return sum(rows, i -> 1);
  }

  private IntPredicate cellOf(int row) {
    return i -> block[i] == block[row] && arm[i] == arm[row];
  }

  /** A row's u for an arm, less its u for the control. */
  private double contrast(int i, int a) {
    double share = weightOf(cellOf(i)) / weightOf(k -> block[k] == block[i]);
    double residual = y[i] - m[arm[i]][i];
    return share * (m[a][i] - m[0][i]) + (arm[i] == a ? residual : arm[i] == 0 ? -residual : 0);
  }

  double shareOfBlock(int b) {
    return weightOf(i -> block[i] == b) / weightOf(i -> true);
  }

  /** The augmented estimator: the mean predicted effect, plus the difference in mean residuals. */
  double effectInBlock(int b, int a) {
    IntPredicate all = i -> block[i] == b;
    IntToDoubleFunction residual =
        z ->
            sum(all.and(i -> arm[i] == z), i -> y[i] - m[z][i])
                / weightOf(all.and(i -> arm[i] == z));
    return sum(all, i -> m[a][i] - m[0][i]) / weightOf(all)
        + residual.applyAsDouble(a)
        - residual.applyAsDouble(0);
  }

  double effect(int a) {
    return Arrays.stream(block)
        .distinct()
        .mapToDouble(b -> shareOfBlock(b) * effectInBlock(b, a))
        .sum();
  }

  /** A unit's part in an effect, scaled as CR2 does. */
  double influence(int id, int a) {
    int row = IntStream.range(0, y.length).filter(i -> unit[i] == id).findFirst().orElseThrow();
    double ofCell = weightOf(cellOf(row));
    double mean = sum(cellOf(row), i -> contrast(i, a)) / ofCell;
    double leverage = weightOf(i -> unit[i] == id) / ofCell;
    int[] rows = IntStream.range(0, y.length).filter(i -> unit[i] == id).toArray();
    if (Arrays.stream(unit).distinct().count() < y.length) {
      double[] shares = Arrays.stream(rows).mapToDouble(i -> weight[i] / ofCell).toArray();
      double[] residuals = Arrays.stream(rows).mapToDouble(i -> contrast(i, a) - mean).toArray();
      double squares = sum(cellOf(row), i -> weight[i]) / ofCell / ofCell;
      return shareOfBlock(block[row])
          * Vectors.dot(shares, inverseRoot(shares, squares).operate(residuals));
    }
    return shareOfBlock(block[row])
        * sum(i -> unit[i] == id, i -> contrast(i, a) - mean)
        / ofCell
        / Math.sqrt(1 - leverage);
  }

  /** Of the covariance of a cluster's residuals. */
  private static RealMatrix inverseRoot(double[] shares, double squares) {
    RealMatrix covariance = MatrixUtils.createRealIdentityMatrix(shares.length);
    for (int i = 0; i < shares.length; i++) {
      for (int j = 0; j < shares.length; j++) {
        covariance.addToEntry(i, j, squares - (shares[i] + shares[j]));
      }
    }
    return MatrixUtils.inverse(new EigenDecomposition(covariance).getSquareRoot());
  }

  double covariance(int a, PlainOracle other, int b) {
    return Arrays.stream(unit)
        .distinct()
        .mapToDouble(id -> influence(id, a) * other.influence(id, b))
        .sum();
  }
}
