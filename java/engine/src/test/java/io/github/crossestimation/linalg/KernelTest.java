package io.github.crossestimation.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.run.KernelUse;
import io.github.crossestimation.run.Workers;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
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

  private static final List<Kernel> KERNELS =
      List.of(Kernels.JAVA, Kernels.forLargeProblems(KernelUse.Wish.JBLAS).kernel());

  @Test
  void bothKernelsMultiplyRowsByRowsAndByColumns() {
    Random random = new Random(3);
    int[][] shapes = {
      {0, 5, 4},
      {3, 0, 4},
      {2, 3, 0},
      {1, 1, 1},
      {5, 43, 17},
      {6, 41, 16},
      {7, 642, 35},
      {131, 321, 9},
      {515, 50, 1160},
      {513, 514, 1153},
      {9, 520, 70}
    };
    for (Kernel kernel : KERNELS) {
      for (int[] shape : shapes) {
        double[][] a = wholeNumbers(random, shape[0], shape[2] + 3);
        double[][] b = wholeNumbers(random, shape[1], shape[2] + 4);
        double[][] dots = wholeNumbers(random, shape[0], shape[1] + 6);
        double[][] expected = Arrays.stream(dots).map(double[]::clone).toArray(double[][]::new);
        double[][] columns = wholeNumbers(random, shape[2], shape[1]);
        double[][] product = new double[shape[0]][shape[1]];
        double[][] expectedProduct = new double[shape[0]][shape[1]];
        for (int w = 0; w < shape[0]; w++) {
          for (int k = 0; k < shape[1]; k++) {
            for (int i = 0; i < shape[2]; i++) {
              expected[w][5 + k] -= 2 * a[w][2 + i] * b[k][2 + i];
              expectedProduct[w][k] += a[w][i] * columns[i][k];
            }
          }
        }
        kernel.addDots(new Dots(a, b, 2, 2 + shape[2]), -2, dots, 5, Workers.of(3));
        Matrices.addProduct(a, columns, product);
        for (int w = 0; w < shape[0]; w++) {
          assertArrayEquals(expected[w], dots[w], 0);
          assertArrayEquals(expectedProduct[w], product[w], 0);
        }
      }
    }
  }

  /** Small whole numbers multiply and add exactly, in any order. */
  private static void assertExactProduct(Kernel kernel, double[][] rows, int columns, int threads) {
    double[][] lower = new double[columns][columns];
    kernel.addCrossProducts(List.of(new CrossProduct(rows, lower)), Workers.of(threads));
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
    for (Kernel kernel : KERNELS) {
      for (int[] shape :
          new int[][] {{0, 3}, {1, 1}, {7, 33}, {49, 513}, {2049, 40}, {101, 1100}}) {
        assertExactProduct(kernel, wholeNumbers(random, shape[0], shape[1]), shape[1], 3);
      }
    }
  }

  @Test
  void concurrentCallsFindNoWrongProduct() {
    for (Kernel kernel : KERNELS) {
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
    Kernels.Choice choice = Kernels.load(JblasKernel::load);
    assertEquals("jblas", choice.name(), choice.reason());
  }

  /** Java's own products, each done many times over. */
  @Test
  void aSlowLibraryIsNotChosen() {
    Kernel slow =
        (Kernel)
            Proxy.newProxyInstance(
                Kernel.class.getClassLoader(),
                new Class<?>[] {Kernel.class},
                (proxy, method, arguments) -> {
                  for (int again = 0; again < 50; again++) {
                    method.invoke(Kernels.JAVA, arguments);
                  }
                  return null;
                });
    assertFalse(KernelTrial.of(slow, 1).passed());
  }

  @Test
  void javaTakesOverWhereJblasDoesNotLoad() {
    Kernels.Choice choice =
        Kernels.load(
            () -> {
              throw new UnsatisfiedLinkError("no libgfortran");
            });
    assertEquals("java", choice.name());
    assertTrue(choice.reason().contains("no libgfortran"));
    assertExactProduct(choice.kernel(), wholeNumbers(new Random(2), 9, 5), 5, 1);
  }
}
