package io.github.crossestimation.scores;

import static io.github.crossestimation.StoredTrial.PLAIN;

import io.github.crossestimation.Expected;
import io.github.crossestimation.Rows;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Study;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
}
