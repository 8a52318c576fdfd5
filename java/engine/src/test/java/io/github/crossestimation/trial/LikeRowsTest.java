package io.github.crossestimation.trial;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class LikeRowsTest {
  private static final Rows ROWS = new Rows(120);

  private static int @Nullable [] groups(IntUnaryOperator arm, double[]... columns) {
    Experiment trial =
        Experiment.of(Covariates.ofColumns(columns), new double[120], ROWS.codes(arm));
    return LikeRows.groups(trial.covariates(), trial.design());
  }

  @Test
  void rowsThatShareAValueAndAnArmAreOneGroup() {
    assertArrayEquals(
        ROWS.codes(row -> row / 2 * 2),
        groups(
            row -> row / 2 % 2, ROWS.numbers(row -> Math.sin(row >> 1)), ROWS.numbers(Math::cos)));
  }

  @Test
  void rowsThatShareAValueButNotTheirArmsAreNoGroup() {
    assertNull(groups(row -> row % 2, ROWS.numbers(row -> Math.sin(row >> 1))));
  }

  @Test
  void aCopyOfTheArmMakesNoGroups() {
    assertNull(groups(row -> row % 2, ROWS.numbers(row -> row % 2)));
  }
}
