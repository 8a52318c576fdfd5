package io.github.crossestimation.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

/** Expected solutions are Commons Math's, by LU decomposition. */
class CholeskyTest {
  private static final int SIZE = 260;

  private final Random random = new Random(1);
  private final double[] side = random.doubles(SIZE).toArray();
  private final Cholesky factor = new Cholesky(1e-10);
  private final List<Integer> members = new ArrayList<>();

  private RealMatrix gram(int copy, int original) {
    double[][] rows = new double[SIZE][];
    Arrays.setAll(rows, j -> random.doubles(2L * SIZE, -1, 1).toArray());
    rows[copy] = rows[original];
    RealMatrix x = new Array2DRowRealMatrix(rows);
    return x.multiply(x.transpose());
  }

  private int appendAll(RealMatrix gram, int from, int to) {
    int[] all =
        IntStream.concat(members.stream().mapToInt(j -> j), IntStream.range(from, to)).toArray();
    double[][] block = gram.getSubMatrix(IntStream.range(from, to).toArray(), all).getData();
    int appended =
        factor.appendAll(
            block,
            Arrays.copyOfRange(side, from, to),
            PlainArrays.filled(to - from, 1),
            Workers.of(2));
    IntStream.range(from, from + appended).forEach(members::add);
    return appended;
  }

  private void assertSolves(RealMatrix gram) {
    int[] kept = members.stream().mapToInt(j -> j).toArray();
    double[] expected =
        new LUDecomposition(gram.getSubMatrix(kept, kept))
            .getSolver()
            .solve(new ArrayRealVector(PlainArrays.pick(side, kept)).mapAdd(-3))
            .toArray();
    double[] found = new double[kept.length];
    factor.solve(-3, found);
    assertArrayEquals(expected, found, 1e-12);
  }

  @Test
  void solvesAsBlocksComeAndRowsGo() {
    RealMatrix gram = gram(0, 0);
    int[] ends = {0, 1, 3, 70, 77, 205, SIZE};
    for (int k = 1; k < ends.length; k++) {
      assertEquals(ends[k] - ends[k - 1], appendAll(gram, ends[k - 1], ends[k]));
      assertSolves(gram);
      for (int drop = 0; k > 2 && drop < 4; drop++) {
        int row = drop == 0 ? members.size() - 1 : random.nextInt(members.size());
        factor.remove(row);
        members.remove(row);
        assertSolves(gram);
      }
    }
  }

  @Test
  void aBlockEndsAtItsFirstDependentRow() {
    RealMatrix gram = gram(130, 110);
    appendAll(gram, 0, 100);
    assertEquals(30, appendAll(gram, 100, 200));
    assertSolves(gram);
  }
}
