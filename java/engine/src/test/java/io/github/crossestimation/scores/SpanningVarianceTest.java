package io.github.crossestimation.scores;

import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.Rows;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Effect;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Clusters in several arms or blocks. The values are from estimatr and from matrices, in
 * spanning.R.
 */
class SpanningVarianceTest {
  private static final Expected EXPECTED = Expected.from("spanning");

  /**
   * With many clusters in few cells, and with few in many, the sums are formed in different ways.
   */
  @ParameterizedTest
  @CsvSource({"three arms, 25", "blocks, 25", "blocks, 4"})
  void aClustersPartsAddUpToItsCr2Deviation(String design, int count) {
    StoredTrial trial = StoredTrial.of(design);
    Study study = trial.study().withClusters(new Rows(trial.rows()).codes(row -> row % count));
    EXPECTED.check(design + "/" + count, PLAIN.analyse(study.withOutcome(trial.mean("y"))));
  }

  /** Each of 9 patients has one row of each arm in each of its own blocks. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void clustersThatAreAloneInTheirBlocksGetThePairedTestOfTheirAverages(int blocksEach) {
    Rows rows = new Rows(18 * blocksEach);
    double[] y = rows.numbers(row -> Math.sin(row * row) + row % 2);
    double[] gaps = new double[9];
    for (int row = 0; row < y.length; row++) {
      gaps[row / 2 % 9] += (2 * (row % 2) - 1) * y[row] / blocksEach;
    }
    double mean = Arrays.stream(gaps).sum() / 9;
    double squares = Arrays.stream(gaps).map(gap -> (gap - mean) * (gap - mean)).sum();
    Effect found =
        Rows.first(
            PLAIN.analyse(
                rows.study(row -> row % 2, y)
                    .withBlocks(rows.codes(row -> row / 2))
                    .withClusters(rows.codes(row -> row / 2 % 9))));
    assertArrayEquals(
        new double[] {mean, Math.sqrt(squares / 8 / 9), 8},
        new double[] {found.estimate(), found.standardError(), found.degreesOfFreedom()},
        1e-12);
  }
}
