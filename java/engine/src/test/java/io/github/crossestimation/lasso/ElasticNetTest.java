package io.github.crossestimation.lasso;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ElasticNetTest {
  private static final Covariates ORTHOGONAL =
      Covariates.ofColumns(new double[][] {{1, 1, -1, -1}, {1, -1, 1, -1}});
  private static final double[] Y = {14, 12, 8, 6};

  @Test
  void orthogonalColumnsAreSoftThresholded() {
    // The least-squares slopes are 3 and 1, and the mean is 10.
    LassoPath path = ElasticNet.withDefaults().withLambdas(0.5, 2).path(ORTHOGONAL, Y);
    assertArrayEquals(new double[] {1, 0}, path.coefficients(0), 1e-12);
    assertArrayEquals(new double[] {2.5, 0.5}, path.coefficients(1), 1e-12);
    assertEquals(13, path.predict(1, new double[] {1, 1}), 1e-12);
    assertEquals(3, ElasticNet.withDefaults().path(ORTHOGONAL, Y).lambda(0), 1e-12);
  }

  @Test
  void noPenaltyWithMoreColumnsThanRowsInterpolates() {
    Random random = new Random(1);
    double[][] rows = new double[20][300];
    for (double[] row : rows) {
      Arrays.setAll(row, j -> random.nextGaussian());
    }
    double[] y = random.doubles(20).toArray();
    for (double alpha : new double[] {0, 0.5, 1}) {
      LassoPath path =
          ElasticNet.withDefaults()
              .withAlpha(alpha)
              .withLambdas(0)
              .path(Covariates.ofRows(rows), y);
      assertTrue(path.converged());
      assertEquals(y[3], path.predict(0, rows[3]), 1e-5);
    }
  }

  @Test
  void badOptionsAreRefused() {
    assertThrows(IllegalArgumentException.class, () -> ElasticNet.withDefaults().withAlpha(2));
    assertThrows(IllegalArgumentException.class, () -> ElasticNet.withDefaults().withLambdas(-1));
    assertThrows(
        IllegalArgumentException.class,
        () -> ElasticNet.withDefaults().withPenaltyFactors(new double[] {0, 0}));
    assertThrows(
        IllegalArgumentException.class,
        () -> ElasticNet.withDefaults().path(ORTHOGONAL, new double[] {1, 2, 3, Double.NaN}));
  }
}
