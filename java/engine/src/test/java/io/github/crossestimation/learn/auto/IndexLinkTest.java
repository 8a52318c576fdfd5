package io.github.crossestimation.learn.auto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The second step of the single-index member. The values are from glm, in learners.R. */
class IndexLinkTest {
  private static final StoredTrial TRIAL = StoredTrial.of("simple");

  private static double[] predictions(double[] outcome, double sign) {
    IndexLink link =
        new IndexLink(
            Experiment.of(TRIAL.allCovariates(), outcome, TRIAL.codes("arm")),
            TRIAL.folds(),
            Workers.of(1));
    return Arrays.copyOf(link.apply(times(sign, TRIAL.column("x1"))), 12);
  }

  private static double[] times(double factor, double[] values) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"bought", "orders"})
  void itIsLogisticForABinaryOutcomeAndOtherwisePoissonFromEitherEnd(String outcome) {
    Expected expected = Expected.from("learners").within(1e-7);
    double[] y = TRIAL.column(outcome);
    expected.check("index link/" + outcome, predictions(y, 1));
    expected.check("index link/" + outcome, times(-1, predictions(times(-1, y), -1)));
  }

  @Test
  void anIndexThatLeansAgainstTheOutcomePredictsNothing() {
    assertArrayEquals(new double[12], predictions(TRIAL.column("orders"), -1), 1e-9);
  }
}
