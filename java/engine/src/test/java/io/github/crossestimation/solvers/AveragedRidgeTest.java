package io.github.crossestimation.solvers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.products.Centring;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.products.TrainingSet;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

class AveragedRidgeTest {
  private static final int ROWS = 30;

  private static double[] standardized(double[] values) {
    double[] centred = Descriptives.centred(values);
    Vectors.scale(centred, Math.sqrt(ROWS / Vectors.dot(centred, centred)));
    return centred;
  }

  private static double[] noise(Random random) {
    return standardized(DoubleStream.generate(random::nextGaussian).limit(ROWS).toArray());
  }

  private static TrainingSet training(double[][] x, double[] y) {
    Workers workers = Workers.of(1);
    return FoldedRegression.of(
            Arrays.stream(x).<Column.Numeric>map(Column.Dense::new).toList(),
            List.of(y),
            new Parts(new int[ROWS], 1, new int[ROWS], 1, null),
            Centring.ACROSS_FOLDS,
            workers)
        .without(-1, Terms.shared(1), true, null, workers);
  }

  /**
   * The same model stated on the rows: y is normal with covariance I + X P X', for the slopes'
   * prior P.
   */
  @Test
  void averagedRidgeIsThePosteriorMean() {
    Random random = new Random(1);
    double[][] x = {noise(random), noise(random), noise(random), noise(random)};
    double[] y = noise(random);
    Vectors.add(y, 0.6, x[0], 0, ROWS);
    RealMatrix design = MatrixUtils.createRealMatrix(x).transpose();
    RealVector outcome = MatrixUtils.createRealVector(y);
    double[] expected = new double[4];
    double[] factors = {1, 10, 1, 10};
    double total = 0;
    for (int logOdds = -6; logOdds <= 5; logOdds++) {
      double variance = Math.exp(logOdds) / Arrays.stream(factors).map(own -> 1 / own).sum();
      RealMatrix prior =
          MatrixUtils.createRealDiagonalMatrix(
              Arrays.stream(factors).map(own -> variance / own).toArray());
      LUDecomposition covariance =
          new LUDecomposition(
              design
                  .multiply(prior)
                  .multiply(design.transpose())
                  .add(MatrixUtils.createRealIdentityMatrix(ROWS)));
      RealVector solved = covariance.getSolver().solve(outcome);
      double likelihood =
          Math.pow(solved.dotProduct(outcome), -ROWS / 2.0)
              / Math.sqrt(covariance.getDeterminant());
      Vectors.add(expected, likelihood, prior.operate(design.preMultiply(solved)).toArray(), 0, 4);
      total += likelihood;
    }
    Vectors.scale(expected, 1 / total);
    assertArrayEquals(
        expected, AveragedRidge.solve(training(x, y), ROWS, factors).toArray(4), 1e-10);
  }
}
