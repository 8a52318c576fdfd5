package io.github.crossestimation.trees;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TreeGrowerTest {
  private static final int NODE_SIZE = 6;
  private static final int LEVELS = 5;

  /** The first column holds categories, and the others numbers. */
  private record Rows(double[][] x, double[] y, int[] copies) {
    double weight(List<Integer> rows) {
      return rows.stream().mapToDouble(i -> copies[i]).sum();
    }

    double mean(List<Integer> rows) {
      return rows.stream().mapToDouble(i -> copies[i] * y[i]).sum() / weight(rows);
    }

    double squares(List<Integer> rows) {
      double mean = mean(rows);
      return rows.stream().mapToDouble(i -> copies[i] * (y[i] - mean) * (y[i] - mean)).sum();
    }

    /** Tries every subset of levels and every cut of every number. */
    void growExhaustively(List<Integer> rows, double[] fitted) {
      List<IntPredicate> splits = new ArrayList<>();
      IntStream.range(1, 1 << LEVELS)
          .forEach(subset -> splits.add(i -> (subset >> (int) x[0][i] & 1) == 1));
      for (double[] column : Arrays.copyOfRange(x, 1, x.length)) {
        rows.forEach(cut -> splits.add(i -> column[i] <= column[cut]));
      }
      Optional<List<List<Integer>>> best =
          splits.stream()
              .map(
                  left ->
                      List.of(
                          rows.stream().filter(left::test).toList(),
                          rows.stream().filter(left.negate()::test).toList()))
              .filter(
                  sides ->
                      weight(rows) > NODE_SIZE
                          && !sides.get(0).isEmpty()
                          && !sides.get(1).isEmpty())
              .min(
                  Comparator.comparingDouble(
                      sides -> squares(sides.get(0)) + squares(sides.get(1))));
      rows.forEach(i -> fitted[i] = mean(rows));
      best.ifPresent(sides -> sides.forEach(side -> growExhaustively(side, fitted)));
    }
  }

  private static double[] grow(Covariates covariates, double[] y, int[] copies, int nodeSize) {
    Workers workers = Workers.of(1);
    Bins bins = new Bins(covariates, new int[0], workers);
    Sample sample = new Sample(bins, y.length);
    for (int i = 0; i < y.length; i++) {
      sample.add(i, copies[i]);
    }
    double[] ones = PlainArrays.filled(y.length, 1);
    sample.setResponses(new Target(y, new int[y.length], 1, ones, ones), y, new double[1]);
    double[] fitted = new double[y.length];
    new TreeGrower(bins, sample, new TreeGrower.Shape(bins.width(), nodeSize, 100, 0, 0), workers)
        .grow(
            new Rng(1),
            (leaf, value) -> {
              IntStream.range(leaf.from(), leaf.to()).forEach(k -> fitted[sample.rows[k]] = value);
              IntStream.range(leaf.otherFrom(), leaf.otherTo())
                  .forEach(k -> fitted[sample.others[k]] = value);
            });
    return fitted;
  }

  @Test
  void splitsAreThoseOfExhaustiveSearch() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      int n = 50;
      double[][] x = {
        random.ints(n, 0, LEVELS).asDoubleStream().toArray(),
        random.doubles(n).toArray(),
        random.ints(n, -2, 3).asDoubleStream().toArray()
      };
      Rows rows = new Rows(x, random.doubles(n).toArray(), random.ints(n, 1, 4).toArray());
      double[] expected = new double[n];
      rows.growExhaustively(IntStream.range(0, n).boxed().toList(), expected);
      Covariates covariates =
          Covariates.ofColumns(new double[][] {x[1], x[2]})
              .withCategories(
                  "group", Arrays.stream(x[0]).mapToObj(Double::toString).toArray(String[]::new));
      assertArrayEquals(expected, grow(covariates, rows.y(), rows.copies(), NODE_SIZE), 1e-12);
    }
  }

  @Test
  void rowsBetweenTheSampledOnesSplitHalfway() {
    Covariates x = Covariates.ofColumns(new double[][] {{0, 1, 2, 4.9, 5.1, 10}});
    assertArrayEquals(
        new double[] {3, 3, 3, 3, 7, 7},
        grow(x, new double[] {3, 0, 0, 0, 0, 7}, new int[] {1, 0, 0, 0, 0, 1}, 1));
  }
}
