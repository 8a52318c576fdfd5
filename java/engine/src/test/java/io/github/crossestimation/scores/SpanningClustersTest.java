package io.github.crossestimation.scores;

import static io.github.crossestimation.Expected.assertSays;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Findings;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

class SpanningClustersTest {
  private final Random random = new Random(1);

  @Test
  void aCrossoverOfOneRowInEachArmIsThePairedTTest() {
    Rows rows = new Rows(30);
    double[] y = rows.numbers(row -> 3 * Math.sin(Math.floorDiv(row, 2)) + random.nextGaussian());
    double[] gaps = new Rows(15).numbers(patient -> y[2 * patient + 1] - y[2 * patient]);
    double mean = Arrays.stream(gaps).average().orElseThrow();
    double squares = Arrays.stream(gaps).map(gap -> (gap - mean) * (gap - mean)).sum();
    Findings findings =
        PLAIN.analyse(rows.study(row -> row % 2, y).withClusters(rows.codes(row -> row / 2)));
    Effect found = Rows.first(findings);
    assertArrayEquals(
        new double[] {mean, Math.sqrt(squares / 14 / 15), 14},
        new double[] {found.estimate(), found.standardError(), found.degreesOfFreedom()},
        1e-10);
    assertSays("several arms", findings.notes());
  }

  @Test
  void aSteppedWedgeWithATrendCovers() {
    Rows rows = new Rows(12 * 5 * 4);
    IntUnaryOperator ward = row -> row / 20;
    IntUnaryOperator period = row -> row % 5;
    IntUnaryOperator arm = row -> period.applyAsInt(row) > ward.applyAsInt(row) % 4 ? 1 : 0;
    int covered = 0;
    for (int trial = 0; trial < 600; trial++) {
      double[] levels = new Rows(12).numbers(unused -> random.nextGaussian());
      double[] y =
          rows.numbers(
              row ->
                  period.applyAsInt(row)
                      + levels[ward.applyAsInt(row)]
                      + arm.applyAsInt(row)
                      + random.nextGaussian());
      Effect found =
          Rows.first(
              PLAIN.analyse(
                  rows.study(arm, y)
                      .withClusters(rows.codes(ward))
                      .withBlocks(rows.codes(period))));
      covered += found.low() < 1 && 1 < found.high() ? 1 : 0;
    }
    assertTrue(covered >= 0.93 * 600 && covered <= 0.985 * 600, covered + " of 600");
  }

  @Test
  void manySubgroupsKeepTheCovarianceOfTheClustersThatTheyShare() {
    Rows rows = new Rows(1200);
    Study study =
        rows.study(
                row -> row / 10 % 2,
                rows.numbers(row -> Math.sin(Math.floorDiv(row, 10)) + random.nextGaussian()))
            .withClusters(rows.codes(row -> row / 10));
    IntUnaryOperator level = row -> row / 200 * 2 + row % 2;
    IntFunction<List<List<Double>>> covariance =
        levels ->
            PLAIN
                .analyse(
                    study.withSubgroups(
                        Factor.of(
                            "g",
                            rows.labels(row -> Math.min(levels - 1, level.applyAsInt(row))),
                            List.of(new Rows(levels).labels(k -> k)))))
                .effects()
                .covariance();
    List<List<Double>> many = covariance.apply(12);
    assertTrue(many.get(1).get(2) > 0);
    assertEquals(covariance.apply(3).get(1).get(2), many.get(1).get(2), 1e-14);
    assertEquals(0, many.get(1).get(3));
  }
}
