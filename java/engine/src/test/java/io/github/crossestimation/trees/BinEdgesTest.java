package io.github.crossestimation.trees;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BinEdgesTest {
  @Test
  void eachOfFewValuesHasItsOwnBin() {
    double[] values =
        IntStream.range(0, 10_000).mapToDouble(i -> i < 256 ? Math.pow(1.1, i) : 1).toArray();
    BinEdges edges = BinEdges.of(new Column.Dense(values));
    for (int i = 0; i < 256; i++) {
      assertEquals(i, edges.binOf(values[i]));
    }
  }

  @Test
  void aMostlyZeroSkewedColumnKeepsItsTail() {
    Random random = new Random(1);
    double[] values =
        IntStream.range(0, 200_000)
            .mapToDouble(i -> i % 50 == 0 ? Math.exp(2 * random.nextGaussian()) : 0)
            .sorted()
            .toArray();
    BinEdges edges = BinEdges.of(new Column.Dense(values));
    assertTrue(edges.count() > 200 && edges.count() <= 256);
    assertEquals(0, edges.largest()[0]);
    assertNotEquals(edges.binOf(values[values.length - 1]), edges.binOf(values[values.length - 2]));
    double lost =
        Arrays.stream(values)
            .map(value -> Math.pow(value - edges.centres()[edges.binOf(value)], 2))
            .sum();
    assertTrue(lost < 0.001 * Vectors.dot(values, values));
  }
}
