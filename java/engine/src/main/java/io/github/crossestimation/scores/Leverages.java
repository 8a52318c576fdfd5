package io.github.crossestimation.scores;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.OrthonormalBasis;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.solvers.CommonSlopes;
import java.util.Arrays;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * What HC2 and CR2 (Bell and McCaffrey 2002) do to a regression's residuals: each independent
 * unit's are multiplied by the inverse root of their covariance under independent errors.
 */
final class Leverages {
  /** With less variance than this, a residual is 0 whatever the outcomes are. */
  private static final double FITTED_EXACTLY = 1e-9;

  private final Design design;
  private final OrthonormalBasis basis;
  private final double[] weightOfBlock;

  /** The products, under squared weights, of the basis's vectors. */
  final double[][] products;

  /** By block, the sums under squared weights of each of those vectors, and last of 1. */
  final double[][] ofBlocks;

  Leverages(CommonSlopes regression) {
    design = regression.design();
    basis = regression.basis();
    int size = basis.size();
    weightOfBlock = new double[design.blocks()];
    ofBlocks = new double[design.blocks()][size + 1];
    products = new double[size][size];
    double[] squared = new double[design.rows()];
    for (int row = 0; row < squared.length; row++) {
      squared[row] = design.weight(row) * design.weight(row);
      weightOfBlock[design.blockOfRow()[row]] += design.weight(row);
      ofBlocks[design.blockOfRow()[row]][size] += squared[row];
    }
    for (int j = 0; j < size; j++) {
      products[j][j] = 1;
      if (design.weights() != null) {
        double[] weighted = new double[squared.length];
        Vectors.addProducts(weighted, squared, basis.vector(j));
        Arrays.setAll(products[j], k -> Vectors.dot(weighted, basis.vector(k)));
        for (int row = 0; row < squared.length; row++) {
          ofBlocks[design.blockOfRow()[row]][j] += weighted[row];
        }
      }
    }
  }

  /**
   * Adjusts some weights on the rows in place, which is the same as adjusting the residuals. It
   * returns the part of each that the residuals can tell of.
   */
  double[][] adjust(double[][] weights, Groups units, Workers workers) {
    double[][] visible = Arrays.stream(weights).map(double[]::clone).toArray(double[][]::new);
    if (design.isClustered()) {
      workers.forEach(units.count(), unit -> adjustCluster(units.members(unit), weights, visible));
      return visible;
    }
    double[] leverages = new double[design.rows()];
    for (int j = 0; j < basis.size(); j++) {
      Vectors.addProducts(leverages, basis.vector(j), basis.vector(j));
    }
    for (int row = 0; row < leverages.length; row++) {
      double left =
          1 - design.weight(row) * (leverages[row] + 1 / weightOfBlock[design.blockOfRow()[row]]);
      for (int k = 0; k < weights.length; k++) {
        weights[k][row] *= power(left, -0.5);
        visible[k][row] *= power(left, 0);
      }
    }
    return visible;
  }

  /**
   * The covariance differs from the identity only in the span of the regressors, and is found
   * there.
   */
  private void adjustCluster(int[] rows, double[][] weights, double[][] visible) {
    int[] blocks = Arrays.stream(rows).map(row -> design.blockOfRow()[row]).distinct().toArray();
    double[][] regressors = regressors(rows, blocks);
    double[] own = Arrays.stream(rows).mapToDouble(design::weight).toArray();
    double[][] weighted = new double[regressors.length][rows.length];
    OrthonormalBasis span = new OrthonormalBasis(null);
    for (int j = 0; j < regressors.length; j++) {
      Vectors.addProducts(weighted[j], own, regressors[j]);
      span.add(regressors[j].clone());
      span.add(weighted[j].clone());
    }
    RealMatrix plain = coordinates(span, regressors);
    RealMatrix hat = plain.transpose().multiply(coordinates(span, weighted));
    RealMatrix covariance =
        MatrixUtils.createRealIdentityMatrix(span.size())
            .subtract(hat.scalarMultiply(2))
            .add(plain.transpose().multiply(productsWith(blocks)).multiply(plain));
    EigenDecomposition axes =
        new EigenDecomposition(covariance.add(covariance.transpose()).scalarMultiply(0.5));
    for (int k = 0; k < weights.length; k++) {
      raise(axes, span, -0.5, rows, weights[k]);
      raise(axes, span, 0, rows, visible[k]);
    }
  }

  /** The basis's vectors on some rows, and then their blocks' indicators at unit length. */
  private double[][] regressors(int[] rows, int[] blocks) {
    double[][] regressors = new double[basis.size() + blocks.length][];
    for (int j = 0; j < basis.size(); j++) {
      regressors[j] = PlainArrays.pick(basis.vector(j), rows);
    }
    for (int b = 0; b < blocks.length; b++) {
      int block = blocks[b];
      regressors[basis.size() + b] =
          Arrays.stream(rows)
              .mapToDouble(row -> design.blockOfRow()[row] == block ? height(block) : 0)
              .toArray();
    }
    return regressors;
  }

  /** The value of a block's indicator at unit length. */
  double height(int block) {
    return 1 / Math.sqrt(weightOfBlock[block]);
  }

  /** The products under squared weights of the basis's vectors and some blocks' indicators. */
  RealMatrix productsWith(int[] blocks) {
    int size = basis.size();
    double[][] all = new double[size + blocks.length][];
    Arrays.setAll(
        all, j -> Arrays.copyOf(j < size ? products[j] : ofBlocks[blocks[j - size]], all.length));
    for (int b = 0; b < blocks.length; b++) {
      Arrays.fill(all[size + b], size, all.length, 0);
      Vectors.scale(all[size + b], height(blocks[b]));
      all[size + b][size + b] = ofBlocks[blocks[b]][size] / weightOfBlock[blocks[b]];
    }
    Vectors.mirror(all);
    return MatrixUtils.createRealMatrix(all);
  }

  private static RealMatrix coordinates(OrthonormalBasis span, double[][] columns) {
    return MatrixUtils.createRealMatrix(
        Arrays.stream(columns)
            .map(column -> span.removeFrom(column.clone()))
            .toArray(double[][]::new));
  }

  /** Multiplies some rows of a vector by a power of their residuals' covariance. */
  private static void raise(
      EigenDecomposition axes, OrthonormalBasis span, double exponent, int[] rows, double[] all) {
    double[] own = PlainArrays.pick(all, rows);
    double[] along = axes.getVT().operate(span.removeFrom(own));
    Arrays.setAll(along, k -> along[k] * power(axes.getRealEigenvalue(k), exponent));
    double[] coordinates = axes.getV().operate(along);
    for (int k = 0; k < coordinates.length; k++) {
      Vectors.add(own, coordinates[k], span.vector(k), 0, own.length);
    }
    for (int k = 0; k < rows.length; k++) {
      all[rows[k]] = own[k];
    }
  }

  private static double power(double variance, double exponent) {
    return variance > FITTED_EXACTLY ? Math.pow(variance, exponent) : 0;
  }
}
