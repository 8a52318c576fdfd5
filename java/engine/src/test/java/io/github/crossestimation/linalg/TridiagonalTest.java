package io.github.crossestimation.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class TridiagonalTest {
  @Test
  void shiftedSystemsAreThoseOfAnLuDecompositionEvenIfTheMatrixIsSingular() {
    Random random = new Random(1);
    for (int size : new int[] {1, 2, 3, 9, 40}) {
      double[][] rows = new double[7][];
      Arrays.setAll(rows, i -> random.doubles(size).toArray());
      RealMatrix x = MatrixUtils.createRealMatrix(rows);
      RealMatrix identity = MatrixUtils.createRealIdentityMatrix(size);
      for (RealMatrix gram : List.of(x.transpose().multiply(x), identity)) {
        double[] b = random.doubles(size).toArray();
        LUDecomposition oracle = new LUDecomposition(gram.add(identity.scalarMultiply(0.3)));
        double[] expected = oracle.getSolver().solve(new ArrayRealVector(b)).toArray();
        Tridiagonal reduced = new Tridiagonal(gram.getData());
        reduced.rotate(b);
        assertEquals(Math.log(oracle.getDeterminant()), reduced.solve(0.3, b), 1e-10);
        reduced.rotateBack(b);
        assertArrayEquals(expected, b, 1e-10);
      }
    }
  }
}
