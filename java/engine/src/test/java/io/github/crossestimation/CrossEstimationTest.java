package io.github.crossestimation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.linalg.Kernels;
import io.github.crossestimation.run.KernelUse;
import io.github.crossestimation.run.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CrossEstimationTest {
  private static final CrossEstimation DEFAULTS = CrossEstimation.withDefaults();

  @Test
  void withoutCovariatesItIsWelchsTest() {
    // Means 2 and 6, variances 1 and 4: df = (5/3)^2 / ((1/9 + 16/9) / 2) = 50 / 17.
    Effect effect =
        DEFAULTS
            .estimate(
                Experiment.of(
                    Covariates.none(6),
                    new double[] {1, 2, 3, 4, 6, 8},
                    new int[] {0, 0, 0, 1, 1, 1}))
            .effect();
    assertEquals(4, effect.estimate(), 1e-12);
    assertEquals(Math.sqrt(5.0 / 3), effect.standardError(), 1e-12);
    assertEquals(50.0 / 17, effect.degreesOfFreedom(), 1e-12);
  }

  @Test
  void aUsersLearnerIsAppliedWithinEachFold() {
    // Less the predictions the outcomes are 0, 2, 4, 6 and 1, 1, 2, 4: effects 4 and 2, variances 2
    // and 1.
    double[] m = {1, 5, 2, 7, 3, 0, 4, 4};
    Experiment trial =
        Experiment.of(
            Covariates.ofColumns(new double[][] {m}),
            new double[] {1, 7, 6, 13, 4, 1, 6, 8},
            new int[] {0, 0, 1, 1, 0, 0, 1, 1});
    Effect effect =
        DEFAULTS
            .withLearner((experiment, folds, context) -> Predictions.of(new double[][] {m, m}))
            .withFolds(Folds.of(new int[] {1, 1, 1, 1, 2, 2, 2, 2}))
            .estimate(trial)
            .effect();
    assertEquals(3, effect.estimate(), 1e-12);
    assertEquals(Math.sqrt(0.75), effect.standardError(), 1e-12);
  }

  @Test
  void resultsAreIdenticalOnAnyNumberOfThreads() {
    for (Experiment trial : List.of(Trials.simple(3000, 10, 1), Trials.simple(120, 700, 2))) {
      Estimate alone = DEFAULTS.withRepeats(1).withThreads(1).estimate(trial);
      assertEquals(alone, DEFAULTS.withRepeats(1).withThreads(2).estimate(trial));
      assertEquals(alone, DEFAULTS.withRepeats(1).withThreads(7).estimate(trial));
      assertNotEquals(alone.effect(), DEFAULTS.withRepeats(1).withSeed(2).estimate(trial).effect());
    }
  }

  @Test
  void manyCallersAtOnceGetWhatOneWould() throws InterruptedException, ExecutionException {
    List<Experiment> trials =
        List.of(
            Trials.simple(3000, 200, 1),
            Trials.simple(200, 300, 2),
            Trials.simple(80, 900, 3),
            Trials.simple(2000, 20, 4));
    CrossEstimation estimator = DEFAULTS.withLearner(Lasso.joint()).withFolds(3).withRepeats(1);
    List<Estimate> expected = trials.stream().map(trial -> onJblas(estimator, trial)).toList();
    ExecutorService callers = Executors.newFixedThreadPool(8);
    List<Future<Estimate>> found =
        IntStream.range(0, 24)
            .mapToObj(k -> callers.submit(() -> onJblas(estimator, trials.get(k % 4))))
            .toList();
    callers.shutdown();
    for (int k = 0; k < found.size(); k++) {
      assertEquals(expected.get(k % 4), found.get(k).get());
    }
    assertEquals(
        Kernels.forLargeProblems(KernelUse.Wish.JBLAS).name(), expected.get(0).settings().kernel());
  }

  private static Estimate onJblas(CrossEstimation estimator, Experiment trial) {
    List<Estimate> found = new ArrayList<>();
    new KernelUse(KernelUse.Wish.JBLAS).over(() -> found.add(estimator.estimate(trial)));
    return found.get(0);
  }

  @Test
  void badInputIsAnIllegalArgumentThatNamesIt() {
    Covariates x = Covariates.none(4);
    double[] y = {1, 2, 3, 4};
    Map<String, Runnable> cases =
        Map.of(
            "outcome has 3 values", () -> Experiment.of(x, new double[3], new int[4]),
            "value 2 of 4 is NaN",
                () -> Experiment.of(x, new double[] {1, Double.NaN, 3, 4}, new int[4]),
            "single arm", () -> Experiment.of(x, y, new int[4]),
            "only one unit", () -> Experiment.of(x, y, new int[] {0, 0, 0, 1}),
            "case or spaces", () -> Experiment.of(x, y, new String[] {"a", "a", "A ", "A "}, "a"),
            "control is \"c\"", () -> Experiment.of(x, y, new String[] {"a", "a", "b", "b"}, "c"),
            "`dose` is infinite in row 1",
                () -> x.withNumbers("dose", new double[] {Double.POSITIVE_INFINITY, 0, 0, 0}),
            "must ascend",
                () ->
                    Covariates.ofCompressedColumns(
                        4, new int[] {0, 2}, new int[] {2, 1}, new double[2]),
            "confidence level", () -> DEFAULTS.withConfidenceLevel(95),
            "one for each arm",
                () ->
                    DEFAULTS
                        .withLearner((e, f, c) -> Predictions.of(new double[1][40]))
                        .estimate(Trials.simple(40, 2, 1)));
    cases.forEach(
        (expected, action) -> {
          String message = assertThrows(IllegalArgumentException.class, action::run).toString();
          assertTrue(message.contains(expected), message);
        });
  }

  @Test
  void theVersionIsTheSameEverywhere() throws IOException {
    assertTrue(
        Files.readString(Path.of("../../DESCRIPTION"))
            .contains("Version: " + Version.CURRENT + "\n"));
    assertTrue(
        Files.readString(Path.of("pom.xml"))
            .contains("<version>" + Version.CURRENT + "</version>"));
  }
}
