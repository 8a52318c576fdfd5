package io.github.crossestimation.linalg;

import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * Gaussian quadrature for matrices (Golub and Meurant 2010). Given the sums of x^k z z' over some
 * points, for k from 0 to 2m - 1, it finds at most m points for each entry of z that have the same
 * sums. Their sum of f(x) z z' is then that of the first points if f is a polynomial of such a
 * degree, and very close to it if f is smooth.
 *
 * @param entries by entry of z, and then by point
 */
public record GaussRule(double[] nodes, double[][] entries) {
  /** A direction that holds less than this share of a sum would have only rounding for its node. */
  private static final double NEGLIGIBLE = 1e-13;

  public static GaussRule of(List<double[][]> sums) {
    int size = sums.get(0).length;
    SquareRoot.Pivoted factor =
        SquareRoot.pivoted(
            hankel(sums, 0, PlainArrays.indices(size * sums.size() / 2)), NEGLIGIBLE);
    int rank = factor.pivots().length;
    double[][] triangle = PlainArrays.pick(factor.root(), factor.pivots());
    double[][] jacobi =
        solvedAndTransposed(
            triangle, solvedAndTransposed(triangle, hankel(sums, 1, factor.pivots())));
    Vectors.mirror(jacobi);
    EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(jacobi, false));
    double[][] directions = eigen.getVT().getData();
    double[][] entries = new double[size][rank];
    for (int j = 0; j < size; j++) {
      Vectors.dots(
          directions, PlainArrays.indices(rank), rank, factor.root()[j], 0, rank, entries[j]);
    }
    return new GaussRule(eigen.getRealEigenvalues(), entries);
  }

  /**
   * Some rows and columns of the matrix whose block i, j is the sum for the power i + j + shift.
   */
  private static double[][] hankel(List<double[][]> sums, int shift, int[] places) {
    int size = sums.get(0).length;
    double[][] matrix = new double[places.length][places.length];
    for (int i = 0; i < places.length; i++) {
      for (int j = 0; j < places.length; j++) {
        matrix[i][j] =
            sums.get(places[i] / size + places[j] / size + shift)[places[i] % size][
                places[j] % size];
      }
    }
    return matrix;
  }

  /** L^-1 A'. Overwrites A. */
  private static double[][] solvedAndTransposed(double[][] triangle, double[][] matrix) {
    double[][] transposed = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      double[] x = matrix[i];
      for (int k = 0; k < x.length; k++) {
        x[k] = (x[k] - Vectors.dot(triangle[k], x, 0, k)) / triangle[k][k];
        transposed[k][i] = x[k];
      }
    }
    return transposed;
  }
}
