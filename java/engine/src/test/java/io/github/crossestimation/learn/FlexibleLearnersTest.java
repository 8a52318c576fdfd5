package io.github.crossestimation.learn;

import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Forests, boosting and the default, which have no closed form. Their effects must be the paper's
 * formula on their own predictions, and those must come near a signal that is known.
 */
class FlexibleLearnersTest {
  private static final int ROWS = 400;
  private static final int[] ARM = IntStream.range(0, ROWS).map(row -> row / 4 % 2).toArray();
  private static final Folds FOLDS =
      Folds.of(IntStream.range(0, ROWS).map(row -> row / 8 % 5).toArray());

  private final Random random = new Random(1);
  private final double[][] x = {
    random.doubles(ROWS, -2, 2).toArray(),
    random.doubles(ROWS, -2, 2).toArray(),
    random.doubles(ROWS, -2, 2).toArray()
  };

  /** The noise has a variance of 1 / 4, and the signal one of 4 that no straight line explains. */
  private final double[] y =
      byRow(row -> (Math.abs(x[0][row]) > 1 ? 2 : -2) + ARM[row] + random.nextGaussian() / 2);

  private static double[] byRow(IntToDoubleFunction value) {
    return IntStream.range(0, ROWS).mapToDouble(value).toArray();
  }

  private Experiment experiment(double[] outcome) {
    return Experiment.of(Covariates.ofColumns(x), outcome, ARM);
  }

  private static Estimate estimate(Learner learner, Experiment experiment) {
    return PLAIN.withLearner(learner).withFolds(FOLDS).estimate(experiment);
  }

  private static double varianceRatio(Estimate estimate) {
    return estimate.adjustment().gains().get(0).varianceRatio();
  }

  static List<Learner> learners() {
    return List.of(
        Forest.withDefaults().withTrees(60).withMtry(2).withNodeSize(10),
        Forest.withDefaults().withTrees(60).withMtry(3).withPooled(true),
        Boosting.withDefaults().withDepth(2).withLearningRate(0.2).withMaxRounds(100),
        Stack.automatic());
  }

  /** Perfect predictions would leave 1 / 17 of the variance. */
  @ParameterizedTest
  @MethodSource("learners")
  void itLearnsAStepAndItsEffectIsTheFormulaOnItsPredictions(Learner learner) {
    AtomicReference<Predictions> seen = new AtomicReference<>();
    Learner watched =
        (experiment, folds, context) -> {
          seen.set(learner.predict(experiment, folds, context));
          return Objects.requireNonNull(seen.get());
        };
    Estimate found = estimate(watched, experiment(y));
    Predictions predictions = Objects.requireNonNull(seen.get());
    // Boosting has a model for each fold, so the folds act as blocks.
    int strata = learner instanceof Boosting ? FOLDS.count() : 1;
    double estimate = 0;
    double variance = 0;
    for (int cell = 0; cell < 2 * strata; cell++) {
      int own = cell;
      double[] left =
          IntStream.range(0, ROWS)
              .filter(row -> 2 * (FOLDS.foldOf(row) % strata) + ARM[row] == own)
              .mapToDouble(
                  row -> y[row] - (predictions.value(0, row) + predictions.value(1, row)) / 2)
              .toArray();
      double mean = Arrays.stream(left).sum() / left.length;
      estimate += (2 * (cell % 2) - 1) * mean / strata;
      variance +=
          Arrays.stream(left).map(value -> Math.pow((value - mean) / strata, 2)).sum()
              / left.length
              / (left.length - 1);
    }
    assertEquals(estimate, found.effect().estimate(), 1e-10);
    assertEquals(Math.sqrt(variance), found.effect().standardError(), 1e-10);
    assertEquals(1, estimate, 3 * Math.sqrt(variance));
    assertEquals(0.09, varianceRatio(found), 0.05);
    assertTrue(found.adjustment().importance().get(0).share() > 0.8);
  }

  /** A learner that saw its own rows would seem to explain much of this noise. */
  @ParameterizedTest
  @MethodSource("learners")
  void itGainsNothingFromUselessCovariates(Learner learner) {
    assertEquals(
        1.1,
        varianceRatio(estimate(learner, experiment(byRow(row -> random.nextGaussian())))),
        0.13);
  }

  /** Each arm has 50 equal clusters, so its variance is multiplied by 1 + 1 / 49. */
  @Test
  void withClustersTheDefaultAllowsForHavingMinimizedTheVariance() {
    Experiment clustered =
        experiment(y).withClusters(IntStream.range(0, ROWS).map(row -> row / 4).toArray());
    Effect own = estimate(Stack.automatic(), clustered).effect();
    // The same predictions from a user's learner get no such allowance.
    Learner wrapped = (rows, folds, context) -> Stack.automatic().predict(rows, folds, context);
    Effect plain = estimate(wrapped, clustered).effect();
    assertEquals(plain.estimate(), own.estimate(), 1e-12);
    assertEquals(50 / 49.0, Math.pow(own.standardError() / plain.standardError(), 2), 1e-3);
    assertEquals(98 * 49 / 50.0, own.degreesOfFreedom(), 1e-9);
  }

  /** A straight line leaves over half of this outcome's variance, and a code of 9999 ruins it. */
  @Test
  void theDefaultFindsALogLinkAndIsNotMisledByACodeForMissing() {
    double[] spend =
        byRow(row -> Math.exp(x[0][row] + x[1][row] + x[2][row]) + random.nextGaussian());
    x[0][7] = 9999;
    Estimate found = estimate(Stack.automatic(), experiment(spend));
    assertTrue(varianceRatio(found) < 0.3, found::toString);
    assertFalse(found.notes().isEmpty());
  }
}
