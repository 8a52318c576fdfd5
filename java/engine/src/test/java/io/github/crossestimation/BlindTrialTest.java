package io.github.crossestimation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Blinded data, worked by hand. */
class BlindTrialTest {
  @Test
  void theOutcomeAndEachEncodedColumnAreCentredWithinTheArms() {
    Covariates covariates =
        Covariates.none(6)
            .withNumbers("age", new double[] {1, 10, 2, 20, 6, 60})
            .withCategories("site", new String[] {"a", "b", "b", "c", "c", "c"});
    BlindTrial blind =
        BlindTrial.of(
            Experiment.of(
                covariates, new double[] {3, 101, 5, 102, 10, 106}, new int[] {0, 1, 0, 1, 0, 1}));
    assertArrayEquals(new double[] {-3, -2, -1, -1, 4, 3}, blind.outcome(), 1e-12);
    assertEquals(List.of("age", "sitea", "siteb", "sitec"), blind.names());
    assertArrayEquals(new double[] {-2, -20, -1, -10, 3, 30}, blind.column(0), 1e-12);
    assertArrayEquals(new double[] {2 / 3.0, 0, -1 / 3.0, 0, -1 / 3.0, 0}, blind.column(1), 1e-12);
  }
}
