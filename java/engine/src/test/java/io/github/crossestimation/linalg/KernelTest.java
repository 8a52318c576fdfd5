package io.github.crossestimation.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class KernelTest {
  private static double[][] wholeNumbers(Random random, int rows, int columns) {
    double[][] matrix = new double[rows][columns];
    for (double[] row : matrix) {
      Arrays.setAll(row, j -> random.nextInt(19) - 9);
    }
    return matrix;
  }

  /** Small whole numbers multiply and add exactly, in any order. */
  private static void assertExactProduct(Kernel kernel, double[][] rows, int columns, int threads) {
    double[][] lower = new double[columns][columns];
    kernel.addCrossProducts(rows, lower, Workers.of(threads));
    double[][] expected = new double[columns][columns];
    for (double[] row : rows) {
      for (int j = 0; j < columns; j++) {
        for (int k = 0; k <= j; k++) {
          expected[j][k] += row[j] * row[k];
        }
      }
    }
    assertArrayEquals(expected, lower);
  }

  @Test
  void bothKernelsGiveThePlainProductAtEveryEdgeOfTheirBlocks() {
    Random random = new Random(1);
    for (Kernel kernel : Kernels.available()) {
      for (int[] shape :
          new int[][] {{0, 3}, {1, 1}, {7, 33}, {49, 513}, {2049, 40}, {101, 1100}}) {
        assertExactProduct(kernel, wholeNumbers(random, shape[0], shape[1]), shape[1], 3);
      }
    }
  }

  @Test
  void concurrentCallsFindNoWrongProduct() {
    for (Kernel kernel : Kernels.available()) {
      Workers.of(8)
          .forEach(
              8,
              thread -> {
                Random random = new Random(thread);
                for (int call = 0; call < 4000; call++) {
                  assertExactProduct(kernel, wholeNumbers(random, 30, 30), 30, 1);
                }
              });
    }
  }

  /** Elsewhere jblas may have no library, and the tests above then try Java's kernel twice. */
  @Test
  @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
  void jblasLoadsWhereItShould() {
    Kernels.Choice choice = Kernels.choose("jblas", JblasKernel::load, 1);
    assertEquals("jblas", choice.name(), choice.reason());
  }

  @Test
  void javaTakesOverWhereJblasDoesNotLoad() {
    Kernels.Choice choice =
        Kernels.choose(
            "jblas",
            () -> {
              throw new UnsatisfiedLinkError("no libgfortran");
            },
            1);
    assertEquals("java", choice.name());
    assertTrue(choice.reason().contains("no libgfortran"));
    assertExactProduct(choice.kernel(), wholeNumbers(new Random(2), 9, 5), 5, 1);
  }
}
