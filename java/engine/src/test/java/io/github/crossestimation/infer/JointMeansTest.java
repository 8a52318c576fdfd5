package io.github.crossestimation.infer;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.scores.CrossCovariance;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RowCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class JointMeansTest {
  /** Units by block and arm, each of up to {@code largest} rows, with random predictions. */
  private static PlainOracle draw(Random random, int[][] units, int largest, boolean weighted) {
    List<int[]> rows = new ArrayList<>();
    int unit = 0;
    for (int block = 0; block < units.length; block++) {
      for (int arm = 0; arm < units[block].length; arm++) {
        for (int k = 0; k < units[block][arm]; k++) {
          rows.addAll(
              Collections.nCopies(1 + random.nextInt(largest), new int[] {arm, block, unit++}));
        }
      }
    }
    Collections.shuffle(rows, random);
    IntFunction<int[]> column = j -> rows.stream().mapToInt(row -> row[j]).toArray();
    double[][] m = new double[units[0].length][];
    Arrays.setAll(m, arm -> random.doubles(rows.size()).toArray());
    return new PlainOracle(
        random.doubles(rows.size()).map(value -> 5 + 3 * value).toArray(),
        m,
        column.apply(0),
        column.apply(1),
        column.apply(2),
        random.doubles(rows.size()).map(value -> weighted ? 0.1 + 5 * value : 1).toArray());
  }

  private static int[][] pairs(int count, int arms) {
    int[] ones = new int[arms];
    Arrays.fill(ones, 1);
    return Collections.nCopies(count, ones).toArray(new int[0][]);
  }

  private static RowCells cells(PlainOracle trial) {
    int rows = trial.y().length;
    Experiment blocked =
        Experiment.of(Covariates.none(rows), trial.y(), trial.arm()).withBlocks(trial.block());
    boolean clustered = Groups.countOf(trial.unit()) < rows;
    return new RowCells(
        (clustered ? blocked.withClusters(trial.unit()) : blocked)
            .design()
            .withWeights(trial.weight()),
        trial.block());
  }

  private static Measurements measure(RowCells cells, PlainOracle... columns) {
    return new Measurements(
        cells.layout(),
        Arrays.stream(columns).map(own -> cells.measure(cells.measure(own.y()), own.m())).toList());
  }

  private static JointMeans means(PlainOracle trial) {
    return JointMeans.of(measure(cells(trial), trial));
  }

  private static Effect effect(JointMeans means, int arm) {
    return DeltaMethod.infer(means, "", Scale.DIFFERENCE, Linearized.difference(means, 0, arm))
        .at(0.95);
  }

  @Property(tries = 40, seed = "1")
  void blocksClustersAndWeightsGiveThePlainFormula(
      @ForAll long seed, @ForAll boolean clustered, @ForAll boolean weighted) {
    Random random = new Random(seed);
    int[][] units = new int[1 + random.nextInt(3)][];
    Arrays.setAll(units, block -> random.ints(3, 2, 6).toArray());
    PlainOracle trial = draw(random, units, clustered ? 4 : 1, weighted);
    for (JointMeans means : List.of(means(trial), means(trial).compact())) {
      DeltaMethod found =
          new DeltaMethod(
              means,
              List.of(Linearized.difference(means, 0, 1), Linearized.difference(means, 0, 2)),
              Scale.DIFFERENCE,
              List.of("a", "b", "c"));
      double[][] covariance = Gradient.covariance(found.gradients(), means.covariance());
      for (int a = 1; a <= 2; a++) {
        assertEquals(trial.effect(a), found.inferences().get(a - 1).value(), 1e-12);
        assertEquals(trial.covariance(a, trial, 2), covariance[a - 1][1], 1e-12);
      }
    }
  }

  @Test
  void twoOutcomesHaveAJointCovariance() {
    Random random = new Random(2);
    PlainOracle one = draw(random, new int[][] {{4, 3}, {3, 5}}, 3, true);
    double[] y = Arrays.stream(one.y()).map(value -> 1e6 * (value + random.nextDouble())).toArray();
    PlainOracle two = new PlainOracle(y, one.m(), one.arm(), one.block(), one.unit(), one.weight());
    double[][] between =
        CrossCovariance.of(List.of(means(one)), Collections.nCopies(3, means(two)), true);
    assertEquals(
        one.covariance(1, two, 1),
        between[1][1] - between[1][0] - between[0][1] + between[0][0],
        1e-6);
    JointMeans together = JointMeans.of(measure(cells(one), one, two)).compact();
    assertEquals(
        one.covariance(1, two, 1),
        together.covariance(together.againstControl(0, 1), together.againstControl(1, 1)),
        1e-6);
  }

  @Test
  void adjustedPairsAreAPairedTestOfTheirEffects() {
    for (int arms = 2; arms <= 3; arms++) {
      PlainOracle trial = draw(new Random(arms), pairs(9, arms), 1, false);
      double mean = trial.effect(1);
      double squares =
          IntStream.range(0, 9)
              .mapToDouble(b -> Math.pow(trial.effectInBlock(b, 1) - mean, 2))
              .sum();
      Effect found = effect(means(trial), 1);
      assertEquals(mean, found.estimate(), 1e-12);
      assertEquals(Math.sqrt(squares / 8 / 9), found.standardError(), 1e-12);
      assertEquals(8, found.degreesOfFreedom(), 1e-12);
    }
  }

  @Test
  void adjustedPairsOfClustersAllowForARandomTotalOfRows() {
    PlainOracle trial = draw(new Random(4), pairs(7, 2), 12, false);
    double variance = 0;
    for (int b = 0; b < 7; b++) {
      double share = trial.shareOfBlock(b);
      variance += Math.pow(share * (trial.effectInBlock(b, 1) - trial.effect(1)), 2) / (1 - share);
    }
    Effect found = effect(means(trial), 1);
    assertEquals(trial.effect(1), found.estimate(), 1e-12);
    assertEquals(Math.sqrt(variance), found.standardError(), 1e-12);
  }

  @Test
  void blocksHaveSatterthwaitesDfOverTheirCells() {
    // Each block weighs a half, so the cells' variances go as 1/47 and 1/3.
    double expected = Math.pow(2 / 47.0 + 2 / 3.0, 2) / (2 / (47.0 * 47 * 46) + 2 / (9.0 * 2));
    Random random = new Random(5);
    assertEquals(
        expected,
        effect(means(draw(random, new int[][] {{47, 3}, {47, 3}}, 1, false)), 1).degreesOfFreedom(),
        1e-10);
    assertEquals(
        16,
        effect(means(draw(random, new int[][] {{5, 5}, {5, 5}}, 1, false)), 1).degreesOfFreedom(),
        1e-10);
  }

  @Test
  void repeatsAverageTheEstimatesAndTheVariances() {
    Random random = new Random(6);
    PlainOracle one = draw(random, new int[][] {{6, 7}}, 1, false);
    PlainOracle two = draw(random, new int[][] {{6, 7}}, 1, false);
    two = new PlainOracle(one.y(), two.m(), one.arm(), one.block(), one.unit(), one.weight());
    Effect found = effect(JointMeans.average(List.of(means(one), means(two))), 1);
    assertEquals((one.effect(1) + two.effect(1)) / 2, found.estimate(), 1e-12);
    assertEquals(
        Math.sqrt((one.covariance(1, one, 1) + two.covariance(1, two, 1)) / 2),
        found.standardError(),
        1e-12);
  }

  @Test
  void theDeviationsThatAStackMinimizesAddUpToEachDesignsVariance() {
    for (int[][] units :
        List.of(new int[][] {{5, 6}}, pairs(6, 2), new int[][] {{1, 3}, {4, 4}, {3, 5}})) {
      for (int largest : new int[] {1, 5}) {
        JointMeans means = means(draw(new Random(7), units, largest, false));
        double[] deviations = means.deviations(means.againstControl(0, 1));
        assertEquals(
            effect(means.compact(), 1).standardError(),
            Math.sqrt(Vectors.dot(deviations, deviations)),
            1e-12);
      }
    }
  }
}
