package io.github.crossestimation.data;

import static io.github.crossestimation.Expected.figures;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.learn.LeastSquares;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Chunks that differ in their levels and in what is missing. The reference is the same analysis of
 * columns that were encoded by hand: an indicator for each level, and the mean for a missing value.
 */
class MergedChunksTest {
  private static final StoredTrial TRIAL = StoredTrial.of("three arms");
  private static final Summarizer SUMMARIZER =
      Summarizer.withDefaults().withFolds(3).withThreads(1);
  private static final CrossEstimation OLS = PLAIN.withLearner(LeastSquares.separate());

  private final int[] site = TRIAL.codes("site");
  private final double[] x = TRIAL.column("x1");
  private final double[] y = TRIAL.column("y");
  private final String[] arm = TRIAL.labels("arm");
  private final String[] region = TRIAL.labels("site");

  /** Only the last site has missing values. */
  private final double[] holed =
      TRIAL.byRow(row -> site[row] == 3 && row % 4 == 0 ? Double.NaN : x[row]);

  private TrialMoments summaryOf(int own) {
    int[] rows = IntStream.range(0, site.length).filter(row -> site[row] == own).toArray();
    UnaryOperator<double[]> numbers =
        all -> Arrays.stream(rows).mapToDouble(row -> all[row]).toArray();
    UnaryOperator<String[]> labels =
        all -> Arrays.stream(rows).mapToObj(row -> all[row]).toArray(String[]::new);
    Covariates covariates =
        Covariates.none(rows.length)
            .withNumbers("x", numbers.apply(holed))
            .withCategories("region", labels.apply(region));
    return SUMMARIZER.summarize(
        covariates,
        numbers.apply(y),
        labels.apply(arm),
        Arrays.stream(rows).mapToObj(Integer::toString).toArray(String[]::new));
  }

  private List<Effect> byHand() {
    double mean =
        Arrays.stream(holed).filter(value -> !Double.isNaN(value)).average().orElseThrow();
    double[][] columns = {
      TRIAL.byRow(row -> Double.isNaN(holed[row]) ? mean : holed[row]),
      TRIAL.byRow(row -> Double.isNaN(holed[row]) ? 1 : 0),
      TRIAL.byRow(row -> site[row] == 2 ? 1 : 0),
      TRIAL.byRow(row -> site[row] == 3 ? 1 : 0)
    };
    return ofRows(Covariates.ofColumns(columns));
  }

  private List<Effect> ofRows(Covariates covariates) {
    Folds folds = Folds.of(IntStream.range(0, y.length).map(SUMMARIZER::foldOf).toArray());
    return OLS.withFolds(folds).estimate(Experiment.of(covariates, y, arm, "0")).effects();
  }

  private void assertAsByHand(List<Effect> found) {
    for (int k = 0; k < 2; k++) {
      assertArrayEquals(figures(byHand().get(k)), figures(found.get(k)), 1e-8);
    }
  }

  @Test
  void summariesMergeInEitherOrderAsIfTheirRowsWereEncodedTogether() {
    assertAsByHand(
        OLS.estimate(summaryOf(1).merge(summaryOf(2)).merge(summaryOf(3)), "0").effects());
    assertAsByHand(
        OLS.estimate(summaryOf(3).merge(summaryOf(2).merge(summaryOf(1))), "0").effects());
  }

  @Test
  void rowsAreEncodedInTheSameWay() {
    assertAsByHand(
        ofRows(Covariates.none(y.length).withNumbers("x", holed).withCategories("region", region)));
  }
}
